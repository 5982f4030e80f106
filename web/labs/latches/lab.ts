import { LATCH_PRESETS } from './presets';
import { createSteppingLab } from './stepping/stepping-lab';

export const lab = createSteppingLab({ kind: 'latches', presets: LATCH_PRESETS });

export const { adapter } = lab;
