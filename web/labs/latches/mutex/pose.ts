/** A pose is all that varies in the picture of the mutex, as numbers. This file gives the one that a state has at rest. */
import type { Point } from '../../kit/motion';
import type { Route } from '../stepping/routes';
import type { StageView } from '../worker';
import type { Layout } from './layout';
import { type Place, placeOf } from './places';

export interface ThreadPose {
  readonly at: Point;
  readonly area: Place['area'];
  readonly sleep: number;
  readonly done: number;
}

export interface CellPose {
  readonly owner: number | null;
  /** From 0 to 1: how dark it is with a sleeper, and how bright with its event set. */
  readonly dark: number;
  readonly lit: number;
}

/** What is drawn only during a step, or as its trace. Each `share` goes from 0 to 1. */
export type Effect =
  | { readonly kind: 'trail' | 'reach'; readonly thread: number; readonly route: Route; readonly share: number }
  | { readonly kind: 'look'; readonly thread: number; readonly from: Point; readonly to: Point; readonly share: number }
  | { readonly kind: 'tag' | 'work'; readonly thread: number; readonly at: Point; readonly share: number }
  | { readonly kind: 'signal' | 'miss'; readonly route: Route; readonly share: number }
  | { readonly kind: 'knock' | 'cross' | 'clock'; readonly at: Point; readonly share: number };

export interface Pose {
  /** The state that the words in the picture tell of. It changes when the thing that changes it arrives. */
  readonly view: StageView;
  readonly threads: readonly ThreadPose[];
  readonly cells: readonly CellPose[];
  /** From 0, shut or down, to 1. */
  readonly door: number;
  readonly exit: number;
  readonly flag: number;
  readonly effects: readonly Effect[];
}

export const fieldOf = ({ latches }: StageView, field: 'lock word' | 'waiters'): number =>
  Number(latches[0].fields.find(([name]) => name === field)?.[1]);

export function poseAtRest(layout: Layout, view: StageView): Pose {
  const threads = view.threads.map((thread): ThreadPose => {
    const { area, x, y } = placeOf(layout, view, thread);
    const sleep = Number(area === 'cell' && thread.status === 'asleep');
    return { at: { x, y }, area, sleep, done: Number(thread.status === 'finished') };
  });
  const cells = layout.cells.map((_, index): CellPose => {
    const cell = view.cells.find((each) => each.index === index);
    if (!cell) return { owner: null, dark: 0, lit: 0 };
    return { owner: cell.thread, dark: threads[cell.thread].sleep, lit: Number(cell.state === 'signalled') };
  });
  return {
    view,
    threads,
    cells,
    door: 1 - fieldOf(view, 'lock word'),
    exit: 0,
    flag: fieldOf(view, 'waiters'),
    effects: [],
  };
}

export const placeIn = ({ threads }: Pose, id: number): Place => ({ area: threads[id].area, ...threads[id].at });
