/**
 * A thread is a generator. Where it touches what other threads can see, it yields a description of that step, and a
 * driver performs it and sends back the result. The driver alone decides when that happens.
 */

import { assert } from './assert';
import { idOfName, type Memory, type RegionSizes, THREADS_MAX } from './memory';
import type { Trace } from './trace';

const THREAD_WORDS = 32;

export const THREAD_REGIONS: RegionSizes = { threads: THREADS_MAX * THREAD_WORDS };

declare module './memory' {
  interface Regions {
    threads: number;
  }
}

export interface Thread {
  readonly id: number;
  readonly memory: Memory;
  readonly words: Int32Array;
  /** The address of this thread's own record in shared memory. */
  readonly slot: number;
  trace: Trace | null;
  /** Whether plain calls may stand in for yielded steps. Off while a driver wants to see each one. */
  fastPaths: boolean;
  spinRoundsMax: number;
  /** The deliberate faults that are switched on. */
  faults: ReadonlySet<string>;
  /**
   * What a debug build would do. From `record` on, a thread lists the latches that it holds. `report` also checks the
   * latch order and looks for deadlocks, and traces what it finds; `fatal` throws instead.
   */
  debug: 'off' | 'record' | 'report' | 'fatal';
  /** The results that have brought the thread to where it is, while the explorer is learning its program. */
  path: number[] | null;
  /** Where in the program the latch now being asked for is taken. */
  site: number;
  /** The level at which it is being asked for, or 0 for the level that it was created with. */
  level: number;
  /** Idles for a moment between two looks at a busy latch. Only real threads have time to pass. */
  delay: () => void;
  yieldProcessor: () => void;
  /** Passes the time that a scenario's thread spends inside a latch. */
  work: () => void;
  /** Passes the time between two rounds of a background thread. */
  sleep: (milliseconds: number) => void;
}

export interface StepKind {
  readonly name: string;
  readonly id: number;
  /** Whether the thread goes one of two ways by the result, which is then 0 or 1. */
  readonly decides: boolean;
  /** On a real thread this blocks until the step is possible. */
  readonly perform: (thread: Thread, target: number, argument: number) => number;
  /** Whether `perform` would return without blocking. Absent if it always does. */
  readonly ready?: (thread: Thread, target: number) => boolean;
}

export interface Step {
  readonly kind: StepKind;
  /** The address of the latch or word that the step works on. */
  readonly target: number;
  readonly argument: number;
}

export type Task<Result = void> = Generator<Step, Result, number>;

/** The words of a thread's slot. `counters` is the first of many. */
export const SLOT = {
  cell: 0,
  condition: 1,
  placeInQueue: 2,
  holdCount: 3,
  pendingStep: 4,
  pendingTarget: 5,
  pendingSite: 6,
  counters: 8,
} as const;

/** MariaDB: `innodb_sync_spin_loops`. */
const SPIN_ROUNDS_DEFAULT = 20;

export function createThread(memory: Memory, id: number): Thread {
  assert(id >= 0 && id < THREADS_MAX, `thread ${id} has no slot`);
  return {
    id,
    memory,
    words: memory.words,
    slot: threadSlot(memory, id),
    trace: null,
    fastPaths: true,
    spinRoundsMax: SPIN_ROUNDS_DEFAULT,
    faults: new Set(),
    debug: 'off',
    path: null,
    site: 0,
    level: 0,
    delay: () => {},
    yieldProcessor: () => {},
    work: () => {},
    sleep: () => {},
  };
}

export function threadSlot(memory: Memory, id: number): number {
  return memory.at.threads + id * THREAD_WORDS;
}

type Describe = (target: number, argument?: number) => Step;
export type Action = (thread: Thread, target: number, argument: number) => unknown;

const kinds = new Map<number, StepKind>();

function define(kind: Omit<StepKind, 'id'>): Describe {
  // Steps of two protocols may share a name, and so an id. Only steps that never block do, so either serves a lookup.
  const defined = { ...kind, id: idOfName(kind.name) };
  kinds.set(defined.id, defined);
  return (target, argument = 0) => ({ kind: defined, target, argument });
}

/** Names a step that has no result, and returns the function that describes one use of it. */
export function defineStep(name: string, act: Action, ready?: StepKind['ready']): Describe {
  const perform: StepKind['perform'] = (thread, target, argument) => {
    act(thread, target, argument);
    return 0;
  };
  return define({ name, decides: false, perform, ready });
}

/** The same for a step whose result the thread acts on. */
export function defineTest(name: string, perform: StepKind['perform'], ready?: StepKind['ready']): Describe {
  return define({ name, decides: true, perform, ready });
}

export function stepKindOf(id: number): StepKind | undefined {
  return kinds.get(id);
}

/** Where a loop begins, for `rejoin`. */
export function pathLength(thread: Thread): number {
  return thread.path?.length ?? 0;
}

/**
 * Tells the explorer that nothing since a point on the path matters any more, except the values given. Without this
 * at its head, every turn of a loop would look like a new place, and there would be no end to them.
 */
export function rejoin(thread: Thread, since: number, ...kept: number[]): void {
  thread.path?.splice(since, Number.POSITIVE_INFINITY, ...kept);
}

export function isReady(thread: Thread, step: Step): boolean {
  return step.kind.ready?.(thread, step.target) ?? true;
}

export function performStep(thread: Thread, step: Step): number {
  return step.kind.perform(thread, step.target, step.argument);
}

/** Performs a task's steps back to back, which makes the whole task one step to whoever called. */
export function runToEnd<Result>(thread: Thread, task: Task<Result>, perform = performStep): Result {
  let next = task.next(0);
  while (!next.done) next = task.next(perform(thread, next.value));
  return next.value;
}

/** A task has ended, or stands before a step that would block. It can be resumed once another thread has done its part. */
type Progress<Result> =
  { readonly result: Result } | { readonly waitsAt: Step; readonly resume: () => Progress<Result> };

/**
 * Runs a task for as long as it need not wait, so that one worker can take turns at several connections.
 * @internal A script's statements cannot wait for each other, so only tests resume a task.
 */
export function runUntilBlocked<Result>(thread: Thread, task: Task<Result>, from = task.next(0)): Progress<Result> {
  let next = from;
  while (!next.done && isReady(thread, next.value)) next = task.next(performStep(thread, next.value));
  return next.done
    ? { result: next.value }
    : { waitsAt: next.value, resume: () => runUntilBlocked(thread, task, next) };
}

/** Runs a task while no other thread runs, so any wait is a bug and is reported instead of hanging. */
export function runAlone<Result>(thread: Thread, task: Task<Result>): Result {
  const progress = runUntilBlocked(thread, task);
  if ('result' in progress) return progress.result;
  assert(false, `the only running thread would wait for ever at ${progress.waitsAt.kind.name}`);
}
