/**
 * A step of the latch order as a function of its progress. A thread walks from latch to latch, leaves a mark in each that
 * it holds, and trails a rope through them in the order in which it took them.
 */
import { mix, type Point, phase } from '../../kit/motion';
import type { SteppingStep } from '../stepping/beats';
import { type Route, towards } from '../stepping/routes';
import type { LatchTimeline, SteppingFrame, ThreadView } from '../worker';
import { doorstepOf, type Layout, seatIn } from './layout';

interface Hold {
  readonly latch: string;
  readonly at: Point;
  readonly isShared: boolean;
  /** It was taken against the latch order. */
  readonly isRefused: boolean;
  /** Less than 1 while it is being let go. */
  readonly size: number;
}

export interface Walker {
  readonly id: number;
  readonly at: Point;
  readonly isShared: boolean;
  readonly isWaiting: boolean;
  readonly done: number;
  readonly holds: readonly Hold[];
  /** Through its holds to itself. */
  readonly rope: Route;
}

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly route: Route;
  readonly share: number;
}

export interface Moment {
  /** The frame that the words in the picture tell of. */
  readonly frame: SteppingFrame;
  readonly walkers: readonly Walker[];
  readonly arrows: readonly Arrow[];
  readonly ring: { readonly route: Route; readonly share: number } | null;
}

/** The thread that moves gets to its latch by then. Waiting, which may follow from that, is shown afterwards. */
export const ARRIVAL = 0.45;

/** A thread that has had to wait stays at the latch when that comes free, until it takes its next step. */
function hasWaited({ steps, lanes }: LatchTimeline, id: number, position: number): boolean {
  const since = steps.slice(0, position).findLastIndex(({ thread }) => thread === id) + 1;
  return lanes[id].some(({ from, to, status }) => status === 'blocked' && from <= position && to > since);
}

function walkerOf(layout: Layout, timeline: LatchTimeline, frame: SteppingFrame, thread: ThreadView): Walker {
  const { id, latch, wait, status } = thread;
  const own = frame.sample ? [] : timeline.steps.slice(0, frame.position).filter((step) => step.thread === id);
  const holds = thread.holds.map(
    (hold): Hold => ({
      latch: hold.latch,
      at: seatIn(layout, hold.latch, id),
      isShared: hold.mode === 'S',
      isRefused: own.findLast(({ name }) => name.endsWith(`-${hold.latch}`))?.isRefused ?? false,
      size: 1,
    }),
  );
  const last = holds.at(-1);
  const isWaiting = latch !== null && (wait !== null || (!frame.sample && hasWaited(timeline, id, frame.position)));
  const resting = last?.at ?? (status === 'finished' ? layout.ends : layout.homes)[id];
  const at = isWaiting ? doorstepOf(layout, latch, id, last?.latch) : resting;
  const isShared = isWaiting || !last ? status === 'finished' || thread.mode === 'S' : last.isShared;
  return {
    id,
    at,
    isShared,
    isWaiting,
    holds,
    done: Number(status === 'finished'),
    rope: [...holds.map((hold) => hold.at), at],
  };
}

const between = (from: Point, to: Point, share: number): Point => ({
  x: mix(from.x, to.x, share),
  y: mix(from.y, to.y, share),
});

function walk(from: Walker, to: Walker, progress: number): Walker {
  const [first, second] = [phase(progress, 0, ARRIVAL), phase(progress, ARRIVAL, 0.8)];
  if (second === 1) return to;
  const isIn = ({ holds }: Walker, { latch }: Hold): boolean => holds.some((hold) => hold.latch === latch);
  const taken = to.holds.filter((hold) => !isIn(from, hold));
  const via = taken.at(-1)?.at ?? from.at;
  const at = second > 0 ? between(via, to.at, second) : between(from.at, via, first);
  const kept = from.holds.map((hold) => (isIn(to, hold) ? hold : { ...hold, size: 1 - first }));
  const holds = first === 1 ? [...kept, ...taken] : kept;
  // Where a latch is let go, the rope is drawn in to its next knot.
  const rope = holds.map((hold, i) => between(holds[i + 1]?.at ?? at, hold.at, hold.size));
  const looks = second > 0.5 ? to : taken.length > 0 ? { isShared: taken[0].isShared, isWaiting: false } : from;
  return {
    ...to,
    at,
    holds,
    rope: [...rope, at],
    isShared: looks.isShared,
    isWaiting: looks.isWaiting,
    done: mix(from.done, to.done, second),
  };
}

/** To the holder's mark in the latch, or to the holder itself if it has only claimed the latch. */
const targetOf = (walkers: readonly Walker[], { wait }: ThreadView, blocker: number): Point =>
  walkers[blocker].holds.find(({ latch }) => latch === wait?.latch)?.at ?? walkers[blocker].at;

function arrowsOf({ radius }: Layout, { view }: SteppingFrame, walkers: readonly Walker[]): Omit<Arrow, 'share'>[] {
  return view.threads.flatMap((thread) =>
    (thread.wait?.blockers ?? []).map((to) => {
      const [start, end] = [walkers[thread.id].at, targetOf(walkers, thread, to)];
      return { from: thread.id, to, route: [towards(start, end, radius + 2), towards(end, start, radius * 0.95)] };
    }),
  );
}

/** From each waiting thread to the mark in its way, and on to the thread whose mark that is. */
function ringOf({ view: { cycle, threads } }: SteppingFrame, walkers: readonly Walker[]): Route | null {
  if (!cycle) return null;
  const legs = cycle.flatMap((id, i) => {
    const next = cycle[(i + 1) % cycle.length];
    return [targetOf(walkers, threads[id], next), walkers[next].at];
  });
  return [walkers[cycle[0]].at, ...legs];
}

export function scriptOf(layout: Layout, { before, after, timeline }: SteppingStep): (progress: number) => Moment {
  const [from, to] = [before, after].map((frame) =>
    frame.view.threads.map((thread) => walkerOf(layout, timeline, frame, thread)),
  );
  const [old, fresh] = [arrowsOf(layout, before, from), arrowsOf(layout, after, to)];
  const isAmong = (arrows: typeof old, arrow: (typeof old)[number]): boolean =>
    arrows.some((each) => JSON.stringify(each) === JSON.stringify(arrow));
  const [gone, staying] = [old.filter((arrow) => !isAmong(fresh, arrow)), fresh.map((arrow) => isAmong(old, arrow))];
  const ring = ringOf(after, to);
  return (progress) => ({
    frame: progress < ARRIVAL ? before : after,
    walkers: from.map((walker, id) => walk(walker, to[id], progress)),
    arrows: [
      ...gone.map((arrow) => ({ ...arrow, share: 1 - phase(progress, 0, 0.25) })),
      ...fresh.map((arrow, i) => ({ ...arrow, share: staying[i] ? 1 : phase(progress, 0.75, 0.9) })),
    ],
    ring: ring && { route: ring, share: before.view.cycle ? 1 : phase(progress, 0.8, 1) },
  });
}
