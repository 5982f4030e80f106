import { assert } from './assert';
import { isReady, performStep, runToEnd, type Step, type Task, type Thread } from './thread';

function performUnblocked(thread: Thread, step: Step): number {
  assert(isReady(thread, step), `the only running thread would wait for ever at ${step.kind.name}`);
  return performStep(thread, step);
}

/** Runs a task while no other thread runs, so any wait is a bug and is reported instead of hanging. */
export function runAlone<Result>(thread: Thread, task: Task<Result>): Result {
  return runToEnd(thread, task, performUnblocked);
}
