/** The semaphore report on screen, if there is one. */
import { create } from 'zustand';
import type { Facts } from '../../../player/lab-adapter';
import type { SceneOf } from '../../../player/stored/scene-format';
import type { SemaphoreReport } from '../../../workers/files';

export interface OpenReport {
  readonly name: string;
  /** Null while a lesson shows only the text. */
  readonly report: SemaphoreReport | null;
  /** Null for the user's own report, which is never shared. */
  readonly scene: SceneOf<'report'> | null;
}

export const useReport = create<{ readonly opened: OpenReport | null }>(() => ({ opened: null }));

export const showReport = (opened: OpenReport | null): void => useReport.setState({ opened });

export function reportFacts({ waits, latches, roots, cycle }: SemaphoreReport): Facts {
  return {
    'threads waiting': waits.length,
    'latches waited for': latches.length,
    'longest wait in seconds': waits.reduce((longest, { seconds }) => Math.max(longest, seconds), 0),
    'root thread': roots[0] ? (roots[0].thread ?? 'not named') : 'none',
    'root latch': latches.find(({ address }) => address === roots[0]?.latch)?.name ?? roots[0]?.latch ?? 'none',
    'threads behind the root': roots[0]?.blocks ?? 0,
    deadlock: cycle !== null,
  };
}
