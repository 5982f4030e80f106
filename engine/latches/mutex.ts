/**
 * The spin mutex: test-and-set, spin for a while, then sleep in the wait array.
 *
 * No wake-up is lost because of four orders. A sleeper reserves its cell before it sets the waiters flag, and sets the
 * flag before its last tries; the holder releases before it reads the flag, and clears the flag before it signals.
 * Waking grants nothing: the thread starts over, and newcomers may overtake it.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, from `sync0sync.c`. The mutex is `mutex_t`.
 */
import { assert } from '../threads/assert';
import {
  defineStep,
  defineTest,
  pathLength,
  rejoin,
  runToEnd,
  type Step,
  type Task,
  type Thread,
} from '../threads/thread';
import { hasFault, mayTakeFastPath } from './faults';
import { noteGrant, noteRelease } from './holds';
import { COUNTER, count, MUTEX, REQUEST } from './layout';
import { cancelCell, reserveCell, signal, sleepInCell } from './wait-array';

const RETRIES = 4;

function becomeOwner(thread: Thread, mutex: number): void {
  const { words } = thread;
  noteGrant(thread, mutex, 'mutex', words[mutex + MUTEX.level]);
  words[mutex + MUTEX.grantSite] = thread.site;
  words[mutex + MUTEX.owner] = thread.id + 1;
}

/** InnoDB: `mutex_get_lock_word`. */
function loadWord({ words }: Thread, mutex: number): number {
  return Atomics.load(words, mutex + MUTEX.word);
}

/** InnoDB: `mutex_test_and_set`. */
function swapWord(thread: Thread, mutex: number): number {
  const old = Atomics.exchange(thread.words, mutex + MUTEX.word, 1);
  if (old === 0) becomeOwner(thread, mutex);
  return old;
}

/** With the fault it only tests, and the setting is a later step. */
function testAndSet(thread: Thread, mutex: number): number {
  return hasFault(thread, 'non-atomic-tas') ? loadWord(thread, mutex) : swapWord(thread, mutex);
}

function releaseWord(thread: Thread, mutex: number): void {
  assert(ownsMutex(thread, mutex) || hasFault(thread, 'non-atomic-tas'), 'a thread left a mutex that it does not own');
  count(thread, COUNTER.mutexExits);
  thread.words[mutex + MUTEX.owner] = 0;
  noteRelease(thread, mutex, 'mutex');
  Atomics.store(thread.words, mutex + MUTEX.word, 0);
}

/** InnoDB: `mutex_get_waiters`. */
function loadWaiters({ words }: Thread, mutex: number): number {
  return Atomics.load(words, mutex + MUTEX.waiters);
}

const tas = defineTest('tas', testAndSet);
const spinTas = defineTest('spin-tas', testAndSet);
const retry = defineTest('retry', testAndSet);
const tasWrite = defineStep('tas-write', (thread, mutex) => {
  Atomics.store(thread.words, mutex + MUTEX.word, 1);
  becomeOwner(thread, mutex);
});
const readSpin = defineTest('read-spin', loadWord);
const setWaiters = defineStep('set-waiters', ({ words }, mutex) => Atomics.store(words, mutex + MUTEX.waiters, 1));
const release = defineStep('release', releaseWord);
const readWaiters = defineTest('read-waiters', loadWaiters);
const clearWaiters = defineStep('clear-waiters', ({ words }, mutex) => Atomics.store(words, mutex + MUTEX.waiters, 0));

/** InnoDB: `mutex_own`. */
function ownsMutex({ words, id }: Thread, mutex: number): boolean {
  return words[mutex + MUTEX.word] === 1 && words[mutex + MUTEX.owner] === id + 1;
}

function ask(thread: Thread, site: number): void {
  thread.site = site;
  thread.level = 0;
}

/** One of the three test-and-set steps. Returns whether the mutex is now ours. */
function* wins(thread: Thread, step: Step): Task<boolean> {
  if ((yield step) === 1) return false;
  if (hasFault(thread, 'non-atomic-tas')) yield tasWrite(step.target);
  return true;
}

/** InnoDB: `mutex_enter`. The loop is `mutex_spin_wait`. */
export function* enterMutex(thread: Thread, mutex: number, site: number): Task {
  ask(thread, site);
  if (yield* wins(thread, tas(mutex))) return;
  for (const since = pathLength(thread); ; rejoin(thread, since)) {
    if (!hasFault(thread, 'no-spin') && (yield* spin(thread, mutex))) return;
    if (yield* announceAndRetry(thread, mutex)) return;
    count(thread, COUNTER.mutexOsWaits);
    count(thread, COUNTER.mutexSystemCalls);
    yield* sleepInCell(mutex);
  }
}

function* spin(thread: Thread, mutex: number): Task<boolean> {
  const { spinRoundsMax } = thread;
  let rounds = 0;
  do {
    count(thread, COUNTER.mutexSpinWaits);
    while ((yield readSpin(mutex)) === 1 && rounds < spinRoundsMax) {
      thread.delay();
      rounds++;
    }
    if (rounds === spinRoundsMax) thread.yieldProcessor();
    count(thread, COUNTER.mutexSpinRounds, rounds);
    if (yield* wins(thread, spinTas(mutex))) return true;
    rounds++;
  } while (rounds < spinRoundsMax);
  return false;
}

function* announceAndRetry(thread: Thread, mutex: number): Task<boolean> {
  if (hasFault(thread, 'waiters-before-cell')) yield setWaiters(mutex);
  yield reserveCell(mutex, REQUEST.mutex);
  count(thread, COUNTER.mutexSystemCalls);
  if (!hasFault(thread, 'waiters-before-cell')) yield setWaiters(mutex);

  const retries = hasFault(thread, 'no-recheck') ? 0 : hasFault(thread, 'one-retry') ? 1 : RETRIES;
  for (let tries = 0; tries < retries; tries++) {
    if (!(yield* wins(thread, retry(mutex)))) continue;
    yield cancelCell(mutex);
    // The flag must stay set, since others may be asleep.
    if (hasFault(thread, 'clear-waiters-after-retry')) yield clearWaiters(mutex);
    return true;
  }
  return false;
}

/** InnoDB: `mutex_exit`. */
export function* exitMutex(thread: Thread, mutex: number): Task {
  // Without a fence, a processor may let the read overtake the store.
  const early = hasFault(thread, 'waiters-read-before-release') ? yield readWaiters(mutex) : null;
  yield release(mutex);
  if (early ?? (yield readWaiters(mutex))) yield* wakeWaiters(thread, mutex);
}

/** InnoDB: `mutex_signal_object`. */
function* wakeWaiters(thread: Thread, mutex: number): Task {
  if (hasFault(thread, 'signal-before-clear')) yield signal(mutex);
  if (!hasFault(thread, 'never-clear-waiters')) yield clearWaiters(mutex);
  if (!hasFault(thread, 'signal-before-clear')) yield signal(mutex);
}

/**
 * The fast path, used as `if (!enterAtOnce(...)) yield* enterMutex(...)`. It declines while a driver is stepping. It
 * is a single test-and-set. InnoDB: `mutex_enter_nowait`.
 */
export function enterAtOnce(thread: Thread, mutex: number, site: number): boolean {
  ask(thread, site);
  return mayTakeFastPath(thread) && swapWord(thread, mutex) === 0;
}

/** The fast path of `exitMutex`. It declines only while a driver is stepping or a fault is on. */
export function exitAtOnce(thread: Thread, mutex: number): boolean {
  if (!mayTakeFastPath(thread)) return false;
  releaseAndWake(thread, mutex);
  return true;
}

/** `exitMutex` as a plain call. The explorer never runs it, so fast-paths.test.ts holds it to the same accesses. */
function releaseAndWake(thread: Thread, mutex: number): void {
  releaseWord(thread, mutex);
  if (loadWaiters(thread, mutex)) runToEnd(thread, wakeWaiters(thread, mutex));
}

const NO_FAULTS = new Set<string>();

/** An internal mutex is on no list of holds, and is spared the faults meant for the latch that it serves. */
function asInternal(thread: Thread): Thread {
  return thread.debug === 'off' && thread.faults.size === 0 ? thread : { ...thread, debug: 'off', faults: NO_FAULTS };
}

/** For a layer above that treats this mutex as ideal: a real thread blocks here, a stepped one comes only when it is free. */
export function enterAsOneStep(thread: Thread, mutex: number): void {
  const internal = asInternal(thread);
  if (swapWord(internal, mutex) === 0) return;
  const { level } = thread;
  runToEnd(internal, enterMutex(internal, mutex, thread.site));
  thread.level = level;
}

export function exitAsOneStep(thread: Thread, mutex: number): void {
  releaseAndWake(asInternal(thread), mutex);
}
