/** An ordinary operating-system mutex in one word. Drivers treat taking it, and giving it back, as single steps. */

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
