/**
 * Row locks. A clustered record is locked while the statement whose id it bears is unfinished, so there is no lock
 * table: each thread only shows which statement it is running. An older statement waits for a younger one. A younger
 * one is undone before it waits, so no two can wait for each other.
 */
import type { RegionSizes } from '../../threads/memory';
import { type Memory, THREADS_MAX } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { scanTree } from '../btree/cursor';
import type { Cursor } from '../btree/tree';
import { read32 } from '../format/bytes';
import { locate } from '../record/fields';
import type { Field } from '../record/shape';
import { type Index, keyOf, rowOf, type Table } from '../table';

const ROW_LOCK_WORDS = 8;

export const ROW_LOCK_REGIONS: RegionSizes = { rowLocks: 16 + THREADS_MAX * ROW_LOCK_WORDS };

declare module '../../threads/memory' {
  interface Regions {
    rowLocks: number;
  }
}

/** `busy` counts the threads that are in a statement or its purge, and `overlaps` how often one joined another. */
const COMMON = { busy: 0, overlaps: 1, entered: 2, reversals: 3, waits: 4, retries: 5, words: 16 } as const;
/** `releases` rises whenever the thread gives up its locks. `blocker` is a thread's id plus one. */
const OWN = { statement: 0, releases: 1, isBusy: 2, overlapsSeen: 3, blocker: 4, releasesSeen: 5 } as const;

export interface RowLock {
  readonly statement: number;
  readonly thread: number;
  readonly releases: number;
}

/** The statement must be undone and tried again: a row is locked or, with no lock, has changed since it was read. */
export class RowConflict extends Error {
  constructor(readonly lock: RowLock | null) {
    super('Another statement got to the row first');
  }
}

const slotOf = ({ at }: Memory, id: number): number => at.rowLocks + COMMON.words + id * ROW_LOCK_WORDS;
const common = ({ words, at }: Memory, word: keyof typeof COMMON): number =>
  Atomics.load(words, at.rowLocks + COMMON[word]);
const raise = ({ words, at }: Memory, word: keyof typeof COMMON, by = 1): number =>
  Atomics.add(words, at.rowLocks + COMMON[word], by);

export function enterStatement({ memory, words, id }: Thread, statement: number): void {
  const slot = slotOf(memory, id);
  Atomics.store(words, slot + OWN.statement, statement);
  if (words[slot + OWN.isBusy]) return;
  words[slot + OWN.isBusy] = 1;
  words[slot + OWN.overlapsSeen] = common(memory, 'overlaps');
  if (raise(memory, 'busy') > 0) raise(memory, 'overlaps');
  raise(memory, 'entered');
}

export function releaseRowLocks({ memory, words, id }: Thread): void {
  const slot = slotOf(memory, id);
  Atomics.store(words, slot + OWN.statement, 0);
  Atomics.add(words, slot + OWN.releases, 1);
  if (common(memory, 'busy') > 0) Atomics.notify(words, slot + OWN.releases);
}

export function leaveStatement({ memory, words, id }: Thread): void {
  words[slotOf(memory, id) + OWN.isBusy] = 0;
  raise(memory, 'busy', -1);
}

/** 0 if the thread is only reading. */
export function runningStatement({ memory, words, id }: Thread): number {
  return words[slotOf(memory, id) + OWN.statement] >>> 0;
}

function areOthersBusy({ memory, words, id }: Thread): boolean {
  return common(memory, 'busy') > words[slotOf(memory, id) + OWN.isBusy];
}

/** Whether the thread is in a statement that no other has overlapped so far, which spares it some searches. */
export function isAlone(thread: Thread): boolean {
  const { memory, words, id } = thread;
  const slot = slotOf(memory, id);
  return (
    words[slot + OWN.isBusy] === 1 &&
    !areOthersBusy(thread) &&
    words[slot + OWN.overlapsSeen] === common(memory, 'overlaps')
  );
}

/** Gives a test of whether any other thread may have changed a row since this call. */
export function watchWriters(thread: Thread): () => boolean {
  const entered = common(thread.memory, 'entered');
  const wereBusy = areOthersBusy(thread);
  return () => wereBusy || common(thread.memory, 'entered') !== entered;
}

/**
 * A secondary entry has no stamp, so its state and its row's lock are read at two moments. They belong together
 * unless an entry was undone or lost its delete mark in between, which this count shows.
 */
export const reversals = (memory: Memory): number => common(memory, 'reversals');
export const countReversal = (memory: Memory): number => raise(memory, 'reversals');
export const countRetry = (memory: Memory): number => raise(memory, 'retries');

/** Another thread's lock on a latched clustered record. */
export function lockAt(thread: Thread, { shape }: Index, { page, origin }: Cursor): RowLock | null {
  if (!areOthersBusy(thread)) return null;
  const { memory, words } = thread;
  const statement = read32(page.bytes, locate(page.bytes, origin, shape, 0).ends[shape.keyFields] - 4);
  for (let id = 0; id < THREADS_MAX; id++) {
    const slot = slotOf(memory, id);
    // In this order, a statement that is seen running has yet to raise the count.
    const releases = Atomics.load(words, slot + OWN.releases);
    if (id !== thread.id && Atomics.load(words, slot + OWN.statement) >>> 0 === statement)
      return { statement, thread: id, releases };
  }
  return null;
}

export function refuseLocked(thread: Thread, clustered: Index, cursor: Cursor): void {
  const lock = lockAt(thread, clustered, cursor);
  if (lock) throw new RowConflict(lock);
}

/** Another thread's lock on the row that a secondary entry leads to. */
export function* lockBehind(
  thread: Thread,
  { clustered }: Table,
  index: Index,
  entry: readonly Field[],
): Task<RowLock | null> {
  const bound = { key: keyOf(clustered, rowOf(index, entry)), inclusive: true };
  let lock: RowLock | null = null;
  const look = (cursor: Cursor): boolean => {
    lock = lockAt(thread, clustered, cursor);
    return true;
  };
  yield* scanTree(thread, clustered, { low: bound, high: bound }, look, { unseen: true, withMarked: true });
  return lock;
}

const releasesSeen = ({ memory, words, id }: Thread): number => words[slotOf(memory, id) + OWN.releasesSeen];
const isReleased = (thread: Thread, word: number): boolean => Atomics.load(thread.words, word) !== releasesSeen(thread);

const waitStep = defineStep(
  'wait-for-row-lock',
  (thread, word) => {
    while (!isReleased(thread, word)) Atomics.wait(thread.words, word, releasesSeen(thread));
  },
  isReleased,
);

/** The thread must hold no page latch. */
export function* waitForRowLock({ memory, words, id }: Thread, lock: RowLock): Task {
  const slot = slotOf(memory, id);
  raise(memory, 'waits');
  words[slot + OWN.releasesSeen] = lock.releases;
  Atomics.store(words, slot + OWN.blocker, lock.thread + 1);
  yield waitStep(slotOf(memory, lock.thread) + OWN.releases);
  Atomics.store(words, slot + OWN.blocker, 0);
}

/** Waits if the error is a younger statement's lock, and otherwise throws it on. */
export function* waitIfOlder(thread: Thread, error: unknown): Task {
  if (!(error instanceof RowConflict && error.lock && runningStatement(thread) < error.lock.statement)) throw error;
  yield* waitForRowLock(thread, error.lock);
}

/** Who is waiting for whom, by thread id. */
export function rowLockWaits(memory: Memory): { thread: number; blocker: number }[] {
  const blockerOf = (thread: number): number => Atomics.load(memory.words, slotOf(memory, thread) + OWN.blocker) - 1;
  const all = Array.from({ length: THREADS_MAX }, (_, thread) => ({ thread, blocker: blockerOf(thread) }));
  return all.filter(({ blocker }) => blocker >= 0);
}

export function rowLockCounts(memory: Memory): { waits: number; retries: number } {
  return { waits: common(memory, 'waits'), retries: common(memory, 'retries') };
}
