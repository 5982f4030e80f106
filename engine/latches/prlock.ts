/**
 * The reader-preferring lock of the server layer, built on a plain mutex and a condition.
 *
 * A reader holds the mutex only long enough to count itself. A writer keeps the mutex for as long as it holds the lock,
 * and gives it up while it waits for readers, so a waiting writer holds up nobody: read locks can nest, and writers can
 * starve. Unlocking the mutex is always the last access, so the lock may be destroyed as soon as it is free.
 *
 * MariaDB: `rw_pr_lock_t`, which guards the queues of each metadata lock.
 */
import {
  conditionOf,
  isPlainLockFree,
  joinQueue,
  releasePlainLock,
  sleepUntilWoken,
  takePlainLock,
  wake,
} from '../threads/os-sync';
import { defineStep, defineTest, pathLength, rejoin, type Task, type Thread } from '../threads/thread';
import { hasFault } from './faults';
import { noteGrant, noteRelease } from './holds';
import { COUNTER, count, PRLOCK, PRLOCK_WORDS } from './layout';
import { LEVEL } from './levels';

const { mutex, noActiveReaders, activeReaders, writersWaitingReaders, activeWriter, readersGate } = PRLOCK;

function takeMutex(thread: Thread, lock: number): void {
  takePlainLock(thread.words, lock + mutex);
  thread.words[lock + PRLOCK.mutexOwner] = thread.id + 1;
  count(thread, COUNTER.prlockMutexLocks);
}

function releaseMutex({ words }: Thread, lock: number): void {
  words[lock + PRLOCK.mutexOwner] = 0;
  releasePlainLock(words, lock + mutex);
}

const isMutexFree = ({ words }: Thread, lock: number): boolean => isPlainLockFree(words, lock + mutex);
const isAny =
  (field: number) =>
  ({ words }: Thread, lock: number): number =>
    Atomics.load(words, lock + field) > 0 ? 1 : 0;

const lockMutex = defineStep('lock', takeMutex, isMutexFree);
const unlockMutex = defineStep('unlock', releaseMutex);
const checkReaders = defineTest('check-readers', isAny(activeReaders));
const checkWriters = defineTest('check-writers', isAny(writersWaitingReaders));
const readWriter = defineTest('read-writer', isAny(activeWriter));
const addWaiter = defineStep('add-waiter', ({ words }, lock) => words[lock + writersWaitingReaders]++);
const removeWaiter = defineStep('remove-waiter', ({ words }, lock) => words[lock + writersWaitingReaders]--);
const touch = defineStep('read-waiters', isMutexFree);
/** MariaDB: `rw_pr_destroy`. */
export const destroy = defineStep('destroy', ({ words }, lock) => Atomics.store(words, lock + PRLOCK.destroyed, 1));

const addReader = defineStep('add-reader', (thread, lock) => {
  thread.words[lock + activeReaders]++;
  noteGrant(thread, lock, 'S', LEVEL.LEVEL_NONE);
});
/** Returns whether that was the last reader. */
const removeReader = defineTest('remove-reader', (thread, lock) => {
  noteRelease(thread, lock, 'S');
  return --thread.words[lock + activeReaders] === 0 ? 1 : 0;
});
const setWriter = defineStep('set-writer', (thread, lock) => {
  Atomics.store(thread.words, lock + activeWriter, 1);
  noteGrant(thread, lock, 'X', LEVEL.LEVEL_NONE);
});
const clearWriter = defineStep('clear-writer', (thread, lock) => {
  noteRelease(thread, lock, 'X');
  Atomics.store(thread.words, lock + activeWriter, 0);
});

const conditionWait = defineStep('cond-wait', (thread, lock, condition) => {
  count(thread, COUNTER.prlockWaits);
  joinQueue(thread, lock + condition);
  releaseMutex(thread, lock);
});
const relock = defineStep(
  'relock',
  (thread, lock) => {
    sleepUntilWoken(thread);
    takeMutex(thread, lock);
  },
  (thread, lock) => conditionOf(thread) === 0 && isMutexFree(thread, lock),
);
const conditionSignal = defineStep('cond-signal', (thread, lock) => {
  count(thread, COUNTER.prlockSignals);
  wake(thread, lock + noActiveReaders, hasFault(thread, 'broadcast') ? 'all' : 'first');
});
const wakeReaders = defineStep('wake-readers', (thread, lock) => wake(thread, lock + readersGate, 'all'));

/** MariaDB: `rw_pr_init`. */
export function createPrlock(words: Int32Array, lock: number): void {
  words.fill(0, lock, lock + PRLOCK_WORDS);
}

function* leaveMutex(thread: Thread, lock: number, signals: boolean): Task {
  const isLate = hasFault(thread, 'signal-after-release');
  if (signals && !isLate) yield conditionSignal(lock);
  yield unlockMutex(lock);
  if (signals && isLate) yield conditionSignal(lock);
  else if (hasFault(thread, 'mutex-touched-after-release')) yield touch(lock);
}

/** MariaDB: `rw_pr_rdlock`. */
export function* readLock(thread: Thread, lock: number): Task {
  yield lockMutex(lock);
  if (hasFault(thread, 'writer-preference')) {
    for (const since = pathLength(thread); yield checkWriters(lock); rejoin(thread, since)) {
      yield conditionWait(lock, readersGate);
      yield relock(lock);
    }
  }
  yield addReader(lock);
  yield* leaveMutex(thread, lock, false);
}

/** MariaDB: `rw_pr_wrlock`. */
export function* writeLock(thread: Thread, lock: number): Task {
  yield lockMutex(lock);
  if (yield checkReaders(lock)) {
    yield addWaiter(lock);
    // A woken writer must look again: a new reader may have reached the mutex first.
    for (const since = pathLength(thread); yield checkReaders(lock); rejoin(thread, since)) {
      yield conditionWait(lock, noActiveReaders);
      yield relock(lock);
      if (hasFault(thread, 'if-instead-of-while')) break;
    }
    yield removeWaiter(lock);
  }
  yield setWriter(lock);
}

/**
 * The flag can be read without the mutex: while the caller holds the lock, only the caller could have set it. MariaDB:
 * `rw_pr_unlock`.
 */
export function* unlockPrlock(thread: Thread, lock: number): Task {
  let signals = false;
  if (yield readWriter(lock)) {
    yield clearWriter(lock);
    if (!hasFault(thread, 'no-writer-handoff')) {
      signals = (yield checkWriters(lock)) === 1;
      if (!signals && hasFault(thread, 'writer-preference')) yield wakeReaders(lock);
    }
  } else {
    yield lockMutex(lock);
    const wasLast = yield removeReader(lock);
    if (wasLast && !hasFault(thread, 'last-reader-silent')) signals = (yield checkWriters(lock)) === 1;
  }
  yield* leaveMutex(thread, lock, signals);
}
