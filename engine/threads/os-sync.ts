/**
 * What an operating system would provide: a plain mutex and a condition variable, built here on `Atomics`.
 *
 * The plain lock is one word, which is free, taken, or taken with sleepers. Drivers treat taking it, and giving it back,
 * as single steps. A condition is named by a word that guards its queue. Each waiter keeps its place in the queue in its
 * own slot, 1 being the front. There are no spurious wake-ups, and a signal that finds nobody is forgotten.
 *
 * POSIX: `pthread_mutex_t` and `pthread_cond_t`.
 */
import { type Memory, THREADS_MAX } from './memory';
import { SLOT, type Thread, threadSlot } from './thread';

const FREE = 0;
const TAKEN = 1;
const CONTENDED = 2;

export function takePlainLock(words: Int32Array, lock: number): void {
  if (Atomics.compareExchange(words, lock, FREE, TAKEN) === FREE) return;
  while (Atomics.exchange(words, lock, CONTENDED) !== FREE) Atomics.wait(words, lock, CONTENDED);
}

export function releasePlainLock(words: Int32Array, lock: number): void {
  if (Atomics.exchange(words, lock, FREE) === CONTENDED) Atomics.notify(words, lock, 1);
}

export function isPlainLockFree(words: Int32Array, lock: number): boolean {
  return Atomics.load(words, lock) === FREE;
}

export function underPlainLock<Result>(words: Int32Array, lock: number, work: () => Result): Result {
  takePlainLock(words, lock);
  try {
    return work();
  } finally {
    releasePlainLock(words, lock);
  }
}

/** The ids of the threads on a condition, the longest waiter first. */
export function waitersOn(memory: Memory, condition: number): number[] {
  const queue: number[] = [];
  for (let id = 0; id < THREADS_MAX; id++) {
    const slot = threadSlot(memory, id);
    if (memory.words[slot + SLOT.condition] === condition) queue[memory.words[slot + SLOT.placeInQueue] - 1] = id;
  }
  // Without the guard, a queue that is moving up can have a hole.
  return queue.filter(Number.isInteger);
}

/** The first half of a wait, taken while the caller still holds its mutex. */
export function joinQueue({ memory, words, slot }: Thread, condition: number): void {
  underPlainLock(words, condition, () => {
    words[slot + SLOT.placeInQueue] = waitersOn(memory, condition).length + 1;
    Atomics.store(words, slot + SLOT.condition, condition);
  });
}

/** POSIX: `pthread_cond_signal` for the first, and `pthread_cond_broadcast` for all. */
export function wake({ memory, words }: Thread, condition: number, who: 'first' | 'all'): void {
  underPlainLock(words, condition, () => {
    waitersOn(memory, condition).forEach((id, place) => {
      const slot = threadSlot(memory, id);
      const isWoken = who === 'all' || place === 0;
      words[slot + SLOT.placeInQueue] = isWoken ? 0 : place;
      if (!isWoken) return;
      Atomics.store(words, slot + SLOT.condition, 0);
      Atomics.notify(words, slot + SLOT.condition);
    });
  });
}

/** The condition that a thread is queued on, or 0. */
export function conditionOf({ words, slot }: Thread): number {
  return Atomics.load(words, slot + SLOT.condition);
}

export function sleepUntilWoken(thread: Thread): void {
  for (let condition = conditionOf(thread); condition !== 0; condition = conditionOf(thread)) {
    Atomics.wait(thread.words, thread.slot + SLOT.condition, condition);
  }
}
