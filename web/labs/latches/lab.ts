/** The Latches lab: stepped scenarios, or a real server's semaphore report. */
import { combineLabs } from '../kit/combine-labs';
import { narrateMutex } from './mutex/narration';
import { folds } from './mutex/script';
import { LATCH_PRESETS } from './presets';
import { adapter as reportAdapter } from './report/lab';
import { isRepeat } from './stepping/beats';
import { narrateStep } from './stepping/narration';
import { createSteppingLab } from './stepping/stepping-lab';
import { narrateTree } from './tree/narration';
import type { LatchSetup } from './worker';

const NARRATORS: Partial<Record<LatchSetup['scenario'], typeof narrateStep>> = {
  mutex: narrateMutex,
  'latch-order': narrateTree,
};

export const lab = createSteppingLab({
  kind: 'latches',
  presets: LATCH_PRESETS,
  folds: (step, next, setup) => (setup.scenario === 'mutex' ? folds : isRepeat)(step, next, setup),
  narrate: (step) => (NARRATORS[step.scene.scenario] ?? narrateStep)(step),
});

/** @public The registry loads this by its path, which knip cannot follow. */
export const { adapter, useActive } = combineLabs(lab.adapter, reportAdapter);
