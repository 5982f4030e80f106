/** What the visits to one lock say about a tick. */
import type { Facts } from '../../../player/lab-adapter';
import { nameOfThread } from '../../kit/rooms/threads';
import type { ArrivalsTimeline, Visit } from '../worker';

/** In the order in which the engine gives them. */
export const LOCKS = [
  { name: 'prlock', title: 'The prlock', whose: 'the SQL layer’s', preference: 'prefers readers' },
  { name: 'rw-latch', title: 'The rw-latch', whose: 'InnoDB’s', preference: 'prefers writers' },
] as const;

export type Waits = Readonly<Record<'longestWriter' | 'longestReader' | 'readersInAll' | 'queueJumps', number>>;

export const leavesAt = ({ grantedAt, hold }: Visit): number => grantedAt + hold;

export const threadsWhere = (visits: readonly Visit[], test: (visit: Visit) => boolean): number[] =>
  visits.flatMap((visit, thread) => (test(visit) ? [thread] : []));

export const insideAt = (visits: readonly Visit[], tick: number): number[] =>
  threadsWhere(visits, (visit) => visit.grantedAt <= tick && tick < leavesAt(visit));

export const waitingAt = (visits: readonly Visit[], tick: number): number[] =>
  threadsWhere(visits, ({ at, grantedAt }) => at <= tick && tick < grantedAt);

/** How long threads have waited, in ticks, up to a tick. */
export function waitsBy(visits: readonly Visit[], tick: number): Waits {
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

/** The ticks in which somebody comes, goes in or leaves. The others are folded into the next of these. */
export function eventfulTicks({ visits }: ArrivalsTimeline): number[] {
  const ticks = visits.flat().flatMap((visit) => [visit.at, visit.grantedAt, leavesAt(visit)]);
  return [...new Set(ticks)].sort((a, b) => a - b);
}

function lockFacts(name: string, visits: readonly Visit[], tick: number): Facts {
  const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(visits, tick);
  const [inside, waiting] = [insideAt(visits, tick), waitingAt(visits, tick)];
  const readersAmong = (threads: number[]): number => threads.filter((thread) => visits[thread].mode === 'S').length;
  return {
    [`inside the ${name}`]: inside.map(nameOfThread),
    [`waiting for the ${name}`]: waiting.map(nameOfThread),
    [`readers inside the ${name}`]: readersAmong(inside),
    [`readers waiting for the ${name}`]: readersAmong(waiting),
    [`longest writer wait in the ${name}`]: longestWriter,
    [`longest reader wait in the ${name}`]: longestReader,
    [`all reader waits in the ${name}`]: readersInAll,
    [`queue jumps in the ${name}`]: queueJumps,
  };
}

export function factsOf({ visits }: ArrivalsTimeline, tick: number): Facts {
  const come = visits[0].filter(({ at }) => at <= tick);
  return {
    ...lockFacts(LOCKS[0].name, visits[0], tick),
    ...lockFacts(LOCKS[1].name, visits[1], tick),
    tick,
    readers: come.filter(({ mode }) => mode === 'S').length,
    writers: come.filter(({ mode }) => mode === 'X').length,
  };
}
