import type { ArrivalsSide } from '../../workers/latches';

export type Waits = Readonly<Record<'longestWriter' | 'longestReader' | 'readersInAll' | 'queueJumps', number>>;

/** How long threads have waited for one lock, in ticks, up to a tick. */
export function waitsBy({ visits }: ArrivalsSide, tick: number): Waits {
  const waitsOf = (mode: 'S' | 'X'): number[] =>
    visits
      .filter((visit) => visit.mode === mode)
      .map(({ at, grantedAt }) => Math.max(0, Math.min(tick, grantedAt) - at));
  return {
    longestWriter: Math.max(0, ...waitsOf('X')),
    longestReader: Math.max(0, ...waitsOf('S')),
    readersInAll: waitsOf('S').reduce((sum, each) => sum + each, 0),
    queueJumps: visits.filter(({ grantedAt, passed }) => grantedAt <= tick && passed.length > 0).length,
  };
}
