import { createSteppingLab } from '../../latches/stepping/stepping-lab';
import { folds } from './moves';
import { STEPPED_PRESETS } from './presets';
import { narrate } from './words';

export const lab = createSteppingLab({ kind: 'rwlocks', presets: STEPPED_PRESETS, folds, narrate });
