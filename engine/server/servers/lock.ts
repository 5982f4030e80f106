// THR_LOCK_servers, and the steps of the operations that take it.
//
// It is an ordinary read-write lock that lets readers pass a waiting writer. Its state is the number of readers, or the
// complement of the writer's id. The two masks have a bit for each thread.
//
// A stepper can pause an operation before each named step, where no storage latch is held, and some steps can be made
// to fail.
import { type Memory, type RegionSizes, THREADS_MAX } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';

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

/** In order. An operation that fails goes on at its flush, if that is due, and then unlocks. */
export const SERVER_STEPS = {
  create: [
    'servers-create-lock',
    'servers-create-check-cache',
    'servers-create-build-entry',
    'servers-create-open-table',
    'servers-create-write-row',
    'servers-create-add-entry',
    'servers-create-unlock',
  ],
  alter: [
    'servers-alter-lock',
    'servers-alter-check-cache',
    'servers-alter-compare',
    'servers-alter-open-table',
    'servers-alter-write-row',
    'servers-alter-swap-entry',
    'servers-alter-reload',
    'servers-alter-flush',
    'servers-alter-unlock',
  ],
  drop: [
    'servers-drop-lock',
    'servers-drop-remove-entry',
    'servers-drop-open-table',
    'servers-drop-delete-row',
    'servers-drop-flush',
    'servers-drop-unlock',
  ],
  reload: [
    'servers-reload-lock',
    'servers-reload-open-table',
    'servers-reload-empty-cache',
    'servers-reload-add-rows',
    'servers-reload-close-table',
    'servers-reload-unlock',
  ],
  lookup: ['servers-lookup-lock', 'servers-lookup-search', 'servers-lookup-clone', 'servers-lookup-unlock'],
} as const;

export type Operation = keyof typeof SERVER_STEPS;
const STEP_NAMES = [...Object.values(SERVER_STEPS).flat(), 'servers-release-tables' as const];

export const SERVER_FAULTS = {
  createAddEntry: 'servers-create-add-entry-fails',
  dropOpenTable: 'servers-drop-open-table-fails',
  dropDeleteRow: 'servers-drop-delete-row-fails',
  alterSwapEntry: 'servers-alter-swap-entry-fails',
  reloadOpenTable: 'servers-reload-open-table-fails',
  reloadAddRows: 'servers-reload-add-rows-fails',
  flush: 'servers-flush-fails',
} as const;

const PAUSES = new Map(STEP_NAMES.map((name) => [name, defineStep(name, () => {})]));

export function* pause(thread: Thread, name: (typeof STEP_NAMES)[number]): Task {
  const step = PAUSES.get(name);
  if (step && !thread.fastPaths) yield step(thread.memory.at.serverLock);
}

export function isFaulty({ faults }: Thread, fault: keyof typeof SERVER_FAULTS): boolean {
  return faults.has(SERVER_FAULTS[fault]);
}
