/**
 * The spin mutex: test-and-set, spin for a while, then sleep in the wait array.
 *
 * No wake-up is lost because of four orders. A sleeper reserves its cell before it sets the waiters flag, and sets the
 * flag before its last tries; the holder releases before it reads the flag, and clears the flag before it signals.
 * Waking grants nothing: the thread starts over, and newcomers may overtake it.
 */
import { assert } from '../threads/assert';
import { defineStep, runToEnd, type Task, type Thread } from '../threads/thread';
import { COUNTER, count } from './counters';
import { cancelCell, REQUEST, reserveCell, signal, sleepInCell } from './wait-array';

/** `owner` is a thread id plus one, or 0. */
export const MUTEX = {
  word: 0,
  waiters: 1,
  owner: 2,
  grantSite: 3,
  createSite: 4,
  level: 5,
  magic: 6,
  links: 7,
} as const;

const RETRIES = 4;

function testAndSet(thread: Thread, mutex: number): number {
  const { words } = thread;
  const old = Atomics.exchange(words, mutex + MUTEX.word, 1);
  if (old === 0) {
    words[mutex + MUTEX.grantSite] = thread.site;
    words[mutex + MUTEX.owner] = thread.id + 1;
  }
  return old;
}

function releaseWord(thread: Thread, mutex: number): number {
  assert(ownsMutex(thread, mutex), 'a thread left a mutex that it does not own');
  count(thread, COUNTER.mutexExits);
  thread.words[mutex + MUTEX.owner] = 0;
  return Atomics.store(thread.words, mutex + MUTEX.word, 0);
}

function loadWaiters({ words }: Thread, mutex: number): number {
  return Atomics.load(words, mutex + MUTEX.waiters);
}

const tas = defineStep('tas', testAndSet);
const spinTas = defineStep('spin-tas', testAndSet);
const retry = defineStep('retry', testAndSet);
const readSpin = defineStep('read-spin', ({ words }, mutex) => Atomics.load(words, mutex + MUTEX.word));
const setWaiters = defineStep('set-waiters', ({ words }, mutex) => Atomics.store(words, mutex + MUTEX.waiters, 1));
const release = defineStep('release', releaseWord);
const readWaiters = defineStep('read-waiters', loadWaiters);
const clearWaiters = defineStep('clear-waiters', ({ words }, mutex) => Atomics.store(words, mutex + MUTEX.waiters, 0));

export function ownsMutex({ words, id }: Thread, mutex: number): boolean {
  return words[mutex + MUTEX.word] === 1 && words[mutex + MUTEX.owner] === id + 1;
}

export function* enterMutex(thread: Thread, mutex: number, site: number): Task {
  thread.site = site;
  if ((yield tas(mutex)) === 0) return;
  for (;;) {
    if (yield* spin(thread, mutex)) return;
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
    if ((yield spinTas(mutex)) === 0) return true;
    rounds++;
  } while (rounds < spinRoundsMax);
  return false;
}

function* announceAndRetry(thread: Thread, mutex: number): Task<boolean> {
  yield reserveCell(mutex, REQUEST.mutex);
  count(thread, COUNTER.mutexSystemCalls);
  yield setWaiters(mutex);
  for (let tries = 0; tries < RETRIES; tries++) {
    if ((yield retry(mutex)) === 0) {
      // The waiters flag stays set: others may be asleep.
      yield cancelCell(mutex);
      return true;
    }
  }
  return false;
}

export function* exitMutex(mutex: number): Task {
  yield release(mutex);
  if (yield readWaiters(mutex)) yield* wakeWaiters(mutex);
}

function* wakeWaiters(mutex: number): Task {
  yield clearWaiters(mutex);
  yield signal(mutex);
}

/** The fast path, used as `if (!enterAtOnce(...)) yield* enterMutex(...)`. It declines while a driver is stepping. */
export function enterAtOnce(thread: Thread, mutex: number, site: number): boolean {
  thread.site = site;
  return thread.fastPaths && testAndSet(thread, mutex) === 0;
}

export function exitAtOnce(thread: Thread, mutex: number): boolean {
  if (thread.fastPaths) exitAsOneStep(thread, mutex);
  return thread.fastPaths;
}

/** For a layer above that treats this mutex as ideal: a real thread blocks here, a stepped one comes only when it is free. */
export function enterAsOneStep(thread: Thread, mutex: number): number {
  if (testAndSet(thread, mutex) !== 0) runToEnd(thread, enterMutex(thread, mutex, thread.site));
  return 0;
}

export function exitAsOneStep(thread: Thread, mutex: number): number {
  releaseWord(thread, mutex);
  if (loadWaiters(thread, mutex)) runToEnd(thread, wakeWaiters(mutex));
  return 0;
}
