/**
 * A thread is a generator. Where it touches what other threads can see, it yields a description of that step, and a
 * driver performs it and sends back the result. The driver alone decides when that happens.
 */
import { assert } from './assert';
import { type Memory, THREAD_WORDS, THREADS_MAX } from './memory';
import { idOfName } from './names';
import type { Trace } from './trace';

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
  /** Where in the program the latch now being asked for is taken. */
  site: number;
  /** Idles for a moment between two looks at a busy latch. Only real threads have time to pass. */
  delay: () => void;
  yieldProcessor: () => void;
}

export interface StepKind {
  readonly name: string;
  readonly id: number;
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
    site: 0,
    delay: () => {},
    yieldProcessor: () => {},
  };
}

export function threadSlot(memory: Memory, id: number): number {
  return memory.at.threads + id * THREAD_WORDS;
}

/** Names a step, and returns the function that describes one use of it. */
export function defineStep(
  name: string,
  perform: StepKind['perform'],
  ready?: StepKind['ready'],
): (target: number, argument?: number) => Step {
  const kind: StepKind = { name, id: idOfName(name), perform, ready };
  return (target, argument = 0) => ({ kind, target, argument });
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
