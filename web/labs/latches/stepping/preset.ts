/** A ready scene of a stepped scenario, and short ways to write its schedule. */
import type { Preset } from '../../../player/lab-adapter';
import type { LatchSetup, Plan } from '../worker';

export interface SteppingPreset extends Preset {
  /** What one is looking at and what to watch for. It stands above the picture. */
  readonly note: string;
  readonly setup: LatchSetup;
  /** The schedule that it opens with: plans, or the explorer's shortest way to a failure. */
  readonly show: readonly Plan[] | 'explore';
}

export const until = (thread: number, before?: string): Plan => ({ thread, until: before ? { before } : 'blocked' });
export const once = (thread: number): Plan => ({ thread, until: 'operation-done' });
