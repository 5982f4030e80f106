/** What the visits to one lock say about a position. */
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

export function insideAt(visits: readonly Visit[], position: number): number[] {
  const tick = Math.ceil(position);
  return threadsWhere(visits, (visit) => visit.at <= position && visit.grantedAt <= tick && tick < leavesAt(visit));
}

export const waitingAt = (visits: readonly Visit[], position: number): number[] =>
  threadsWhere(visits, ({ at, grantedAt }) => at <= position && Math.ceil(position) < grantedAt);

/** How long threads have waited, in ticks, up to a position. */
export function waitsBy(visits: readonly Visit[], position: number): Waits {
  const tick = Math.ceil(position);
  const waitsOf = (mode: 'S' | 'X'): number[] =>
    visits
      .filter((visit) => visit.mode === mode)
      .map(({ at, grantedAt }) => Math.max(0, Math.min(tick, grantedAt) - at));
  return {
    longestWriter: Math.max(0, ...waitsOf('X')),
    longestReader: Math.max(0, ...waitsOf('S')),
    readersInAll: waitsOf('S').reduce((sum, each) => sum + each, 0),
    queueJumps: visits.filter(({ at, grantedAt, passed }) => at <= position && grantedAt <= tick && passed.length > 0)
      .length,
  };
}

/** A tick in which nobody comes or leaves is folded into the next, and one in which some do each is two steps. */
export function stopsOf({ visits }: ArrivalsTimeline): number[] {
  const arrivals = visits[0].map(({ at }) => at);
  const departures = visits
    .flat()
    .map(leavesAt)
    .map((tick) => (arrivals.includes(tick) ? tick - 0.5 : tick));
  return [...new Set([...arrivals, ...departures])].sort((a, b) => a - b);
}

function lockFacts(name: string, visits: readonly Visit[], position: number): Facts {
  const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(visits, position);
  const [inside, waiting] = [insideAt(visits, position), waitingAt(visits, position)];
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

export function factsOf({ visits }: ArrivalsTimeline, position: number): Facts {
  const come = visits[0].filter(({ at }) => at <= position);
  return {
    ...lockFacts(LOCKS[0].name, visits[0], position),
    ...lockFacts(LOCKS[1].name, visits[1], position),
    tick: Math.ceil(position),
    readers: come.filter(({ mode }) => mode === 'S').length,
    writers: come.filter(({ mode }) => mode === 'X').length,
  };
}
