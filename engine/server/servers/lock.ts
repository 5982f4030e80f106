// THR_LOCK_servers, an ordinary read-write lock that lets readers pass a waiting writer. Its state is the number of
// readers, or the complement of the writer's id. The two masks have a bit for each thread.
import type { RegionSizes } from '../../threads/memory';
import { type Memory, THREADS_MAX } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { type Operation, pause } from './steps';

export const SERVER_LOCK_REGIONS: RegionSizes = { serverLock: 4 };

declare module '../../threads/memory' {
  interface Regions {
    serverLock: number;
  }
}

const LOCK = { state: 0, readers: 1, waiting: 2, changes: 3 } as const;
const READ = 0;
const WRITE = 1;

const admits = (state: number, mode: number): boolean => (mode === READ ? state >= 0 : state === 0);

/** Wakes every thread that waits for the lock or for a flush, so that it looks again. */
export function announceChange({ words, at }: Memory): void {
  Atomics.add(words, at.serverLock + LOCK.changes, 1);
  Atomics.notify(words, at.serverLock + LOCK.changes);
}

export function sleepUntil({ words, at }: Memory, isOver: () => boolean): void {
  for (;;) {
    const seen = Atomics.load(words, at.serverLock + LOCK.changes);
    if (isOver()) return;
    Atomics.wait(words, at.serverLock + LOCK.changes, seen);
  }
}

function tryLock({ words, id }: Thread, lock: number, mode: number): boolean {
  for (;;) {
    const state = Atomics.load(words, lock + LOCK.state);
    if (!admits(state, mode)) return false;
    if (Atomics.compareExchange(words, lock + LOCK.state, state, mode === READ ? state + 1 : ~id) === state) break;
  }
  Atomics.and(words, lock + LOCK.waiting, ~(1 << id));
  if (mode === READ) Atomics.or(words, lock + LOCK.readers, 1 << id);
  return true;
}

const WAITS = ['servers-wait-to-read', 'servers-wait-to-write'].map((name, mode) =>
  defineStep(
    name,
    (thread, lock) => sleepUntil(thread.memory, () => tryLock(thread, lock, mode)),
    ({ words }, lock) => admits(Atomics.load(words, lock + LOCK.state), mode),
  ),
);

function unlock({ memory, words, id }: Thread, lock: number, mode: number): void {
  if (mode === READ) {
    Atomics.and(words, lock + LOCK.readers, ~(1 << id));
    Atomics.sub(words, lock + LOCK.state, 1);
  } else Atomics.store(words, lock + LOCK.state, 0);
  announceChange(memory);
}

/** Only a lookup shares the lock. It is released on every path. */
export function* underServersLock<Result>(thread: Thread, operation: Operation, work: Task<Result>): Task<Result> {
  const lock = thread.memory.at.serverLock;
  const mode = operation === 'lookup' ? READ : WRITE;
  yield* pause(thread, `servers-${operation}-lock`);
  if (!tryLock(thread, lock, mode)) {
    Atomics.or(thread.words, lock + LOCK.waiting, 1 << thread.id);
    announceChange(thread.memory);
    yield WAITS[mode](lock);
  }
  try {
    return yield* work;
  } finally {
    yield* pause(thread, `servers-${operation}-unlock`);
    unlock(thread, lock, mode);
  }
}

export function resetLock({ words, at }: Memory): void {
  words.fill(0, at.serverLock, at.serverLock + LOCK.changes);
}

/** Threads by their ids. */
export interface LockState {
  writer: number | null;
  readers: number[];
  waiting: number[];
}

export function lockState({ words, at }: Memory): LockState {
  const read = (word: number): number => Atomics.load(words, at.serverLock + word);
  const idsIn = (mask: number): number[] => [...Array(THREADS_MAX).keys()].filter((id) => mask & (1 << id));
  const state = read(LOCK.state);
  return { writer: state < 0 ? ~state : null, readers: idsIn(read(LOCK.readers)), waiting: idsIn(read(LOCK.waiting)) };
}
