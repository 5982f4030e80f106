/** The real rw-latch, with locking and unlocking each taken as a single step, for scenarios about the order of latches. */
import { type Mode, RW_LATCH, WRITER } from '../../latches/layout';
import { hasWaitExclusive, lockLatch, tryAsOneStep, unlockAsOneStep } from '../../latches/rw-latch';
import {
  defineStep,
  defineTest,
  pathLength,
  rejoin,
  runToEnd,
  type Step,
  type Task,
  type Thread,
} from '../../threads/thread';

const hasNoWriter = ({ words }: Thread, latch: number): boolean => words[latch + RW_LATCH.writer] === WRITER.none;

/** A stepped thread comes here only when it need not wait; a real one waits in the wait array. */
function lockWhole(thread: Thread, latch: number, mode: Mode): number {
  runToEnd(thread, lockLatch(thread, latch, mode, thread.site));
  return 1;
}

/** Returns 0 if it found readers, and so only claimed wait-ex. */
function claimOrLock(thread: Thread, latch: number): number {
  if (hasWaitExclusive(thread, latch)) return lockWhole(thread, latch, 'X');
  if (tryAsOneStep(thread, latch, 'X')) return 1;
  return hasWaitExclusive(thread, latch) ? 0 : lockWhole(thread, latch, 'X');
}

export interface IdealLatch {
  lock(thread: Thread, latch: number, mode: Mode): Task;
  unlock(latch: number, mode: Mode): Step;
}

/** The steps are named after the latch. */
export function idealLatch(name: string): IdealLatch {
  const share = defineStep(`s-${name}`, (thread, latch) => lockWhole(thread, latch, 'S'), hasNoWriter);
  const claim = defineTest(`x-${name}`, claimOrLock, (thread, latch) =>
    hasWaitExclusive(thread, latch) ? thread.words[latch + RW_LATCH.readers] === 0 : hasNoWriter(thread, latch),
  );
  const free = defineStep(`free-${name}`, (thread, latch, isShared) =>
    unlockAsOneStep(thread, latch, isShared ? 'S' : 'X'),
  );
  return {
    *lock(thread, latch, mode) {
      if (mode === 'S') yield share(latch);
      else for (const since = pathLength(thread); !(yield claim(latch)); ) rejoin(thread, since);
    },
    unlock: (latch, mode) => free(latch, mode === 'S' ? 1 : 0),
  };
}
