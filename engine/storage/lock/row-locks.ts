/**
 * Row locks. A clustered record is locked while the transaction whose id it bears is unfinished, which InnoDB calls
 * an implicit lock. There is no lock table: each unfinished transaction only shows its id in a slot of shared memory.
 * An older one waits for a younger one. A younger one is undone before it waits, so no two can wait for each other.
 */

import { assertNoLevelsHeld } from '../../latches/reports';
import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import { THREADS_MAX } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { defineStep } from '../../threads/thread';
import { rangeOf, readRecords } from '../btree/cursor';
import type { Cursor, Tree } from '../btree/tree';
import { read32 } from '../format/bytes';
import { locate } from '../record/fields';
import type { Field } from '../record/shape';
import type { Index, Table } from '../table';
import { keyOf, rowOf } from '../table';

const TRANSACTIONS_MAX = 128;
/** A cache line. */
const SLOT_WORDS = 16;
const WAITER_WORDS = 2;

/** `busy` counts the slots that are taken, and `overlaps` how often a transaction began beside another. */
const COMMON = {
  busy: 0,
  overlaps: 1,
  entered: 2,
  reversals: 3,
  waits: 4,
  retries: 5,
  slotsUsed: 6,
  words: 16,
} as const;
/** A slot stays taken while its transaction purges. `releases` rises whenever it gives up its locks. */
const SLOT = { isTaken: 0, transaction: 1, releases: 2, overlapsSeen: 3, thread: 4 } as const;
/** What a thread is waiting for. `blocker` is a thread's id plus one. */
const WAITER = { blocker: 0, releasesSeen: 1 } as const;

export const ROW_LOCK_REGIONS: RegionSizes = {
  rowLocks: COMMON.words + TRANSACTIONS_MAX * SLOT_WORDS,
  rowLockWaiters: THREADS_MAX * WAITER_WORDS,
};

declare module '../../threads/memory' {
  interface Regions {
    rowLocks: number;
    rowLockWaiters: number;
  }
}

/** A transaction, as far as locks know it. */
export interface LockOwner {
  /** The thread that is working for it now. */
  readonly thread: Thread;
  /** The address of its slot, or 0 while it has none and so holds no locks. */
  readonly slot: number;
}

export interface RowLock {
  readonly transaction: number;
  readonly slot: number;
  readonly releases: number;
}

/** The statement must be undone and tried again: a row is locked or, with no lock, has changed since it was read. */
export class RowConflict extends Error {
  constructor(readonly lock: RowLock | null) {
    super('Another transaction got to the row first');
  }
}

const slotAt = ({ at }: Memory, place: number): number => at.rowLocks + COMMON.words + place * SLOT_WORDS;
const waiterOf = ({ at }: Memory, id: number): number => at.rowLockWaiters + id * WAITER_WORDS;
const common = ({ words, at }: Memory, word: keyof typeof COMMON): number =>
  Atomics.load(words, at.rowLocks + COMMON[word]);
const raise = ({ words, at }: Memory, word: keyof typeof COMMON, by = 1): number =>
  Atomics.add(words, at.rowLocks + COMMON[word], by);

/** InnoDB: `trx_sys_t::register_rw`. */
export function takeSlot({ memory, words }: Thread): number {
  let place = 0;
  while (Atomics.compareExchange(words, slotAt(memory, place) + SLOT.isTaken, 0, 1) !== 0)
    assert(++place < TRANSACTIONS_MAX, 'every slot for a transaction is taken');
  for (let used = common(memory, 'slotsUsed'); used <= place; used = common(memory, 'slotsUsed'))
    Atomics.compareExchange(words, memory.at.rowLocks + COMMON.slotsUsed, used, place + 1);
  const slot = slotAt(memory, place);
  words[slot + SLOT.overlapsSeen] = common(memory, 'overlaps');
  if (raise(memory, 'busy') > 0) raise(memory, 'overlaps');
  raise(memory, 'entered');
  return slot;
}

export function returnSlot({ thread: { memory, words }, slot }: LockOwner): void {
  raise(memory, 'busy', -1);
  Atomics.store(words, slot + SLOT.isTaken, 0);
}

/** From now on every record that bears the id is locked. */
export function holdRowLocks({ thread, slot }: LockOwner, id: number): void {
  thread.words[slot + SLOT.thread] = thread.id;
  Atomics.store(thread.words, slot + SLOT.transaction, id);
}

/** InnoDB: `lock_release`. */
export function releaseRowLocks({ thread: { words }, slot }: LockOwner): void {
  Atomics.store(words, slot + SLOT.transaction, 0);
  Atomics.add(words, slot + SLOT.releases, 1);
  Atomics.notify(words, slot + SLOT.releases);
}

function areOthersBusy({ thread, slot }: LockOwner): boolean {
  return common(thread.memory, 'busy') > (slot === 0 ? 0 : 1);
}

/** Whether no other transaction has overlapped this one so far, which spares it some searches. */
export function isAlone(owner: LockOwner): boolean {
  const { thread, slot } = owner;
  if (slot === 0 || areOthersBusy(owner)) return false;
  return thread.words[slot + SLOT.overlapsSeen] === common(thread.memory, 'overlaps');
}

/** Gives a test of whether any other transaction may have changed a row since this call. */
export function watchWriters(owner: LockOwner): () => boolean {
  const { memory } = owner.thread;
  const entered = common(memory, 'entered');
  const wereBusy = areOthersBusy(owner);
  return () => wereBusy || common(memory, 'entered') !== entered;
}

/**
 * A secondary entry has no stamp, so its state and its row's lock are read at two moments. They belong together
 * unless an entry was undone or lost its delete mark in between, which this count shows.
 */
export const reversals = (memory: Memory): number => common(memory, 'reversals');
export const countReversal = (memory: Memory): number => raise(memory, 'reversals');
export const countRetry = (memory: Memory): number => raise(memory, 'retries');

/** Another transaction's lock on a latched clustered record. InnoDB: `lock_clust_rec_some_has_impl`. */
export function lockAt(owner: LockOwner, { shape }: Tree, { page, origin }: Cursor): RowLock | null {
  if (!areOthersBusy(owner)) return null;
  const { memory, words } = owner.thread;
  const transaction = read32(page.bytes, locate(page.bytes, origin, shape, 0).ends[shape.keyFields] - 4);
  for (let place = common(memory, 'slotsUsed') - 1; place >= 0; place--) {
    const slot = slotAt(memory, place);
    // In this order, a transaction that is seen running has yet to raise the count.
    const releases = Atomics.load(words, slot + SLOT.releases);
    if (slot !== owner.slot && Atomics.load(words, slot + SLOT.transaction) >>> 0 === transaction)
      return { transaction, slot, releases };
  }
  return null;
}

export function refuseLocked(owner: LockOwner, clustered: Index, cursor: Cursor): void {
  const lock = lockAt(owner, clustered, cursor);
  if (lock) throw new RowConflict(lock);
}

/** Another transaction's lock on the row that a secondary entry leads to. InnoDB: `row_vers_impl_x_locked`. */
export function* lockBehind(
  owner: LockOwner,
  { clustered }: Table,
  index: Index,
  entry: readonly Field[],
): Task<RowLock | null> {
  const row = rangeOf(keyOf(clustered, rowOf(index, entry)));
  const [lock = null] = yield* readRecords(owner.thread, clustered, row, (cursor) => lockAt(owner, clustered, cursor));
  return lock;
}

const releasesSeen = ({ memory, words, id }: Thread): number => words[waiterOf(memory, id) + WAITER.releasesSeen];
const isReleased = (thread: Thread, word: number): boolean => Atomics.load(thread.words, word) !== releasesSeen(thread);

const waitStep = defineStep(
  'wait-for-row-lock',
  (thread, word) => {
    while (!isReleased(thread, word)) Atomics.wait(thread.words, word, releasesSeen(thread));
  },
  isReleased,
);

/** InnoDB: `lock_wait`. */
export function* waitForRowLock(thread: Thread, { slot, releases }: RowLock): Task {
  assertNoLevelsHeld(thread, 'lenient');
  const { memory, words, id } = thread;
  const waiter = waiterOf(memory, id);
  raise(memory, 'waits');
  words[waiter + WAITER.releasesSeen] = releases;
  Atomics.store(words, waiter + WAITER.blocker, words[slot + SLOT.thread] + 1);
  yield waitStep(slot + SLOT.releases);
  Atomics.store(words, waiter + WAITER.blocker, 0);
}

/** Waits if the error is a younger transaction's lock, and otherwise throws it on. */
export function* waitIfOlder({ thread, slot }: LockOwner, error: unknown): Task {
  const id = thread.words[slot + SLOT.transaction] >>> 0;
  if (!(error instanceof RowConflict && error.lock && id < error.lock.transaction)) throw error;
  yield* waitForRowLock(thread, error.lock);
}

/** Who is waiting for whom, by thread id. */
export function rowLockWaits(memory: Memory): { thread: number; blocker: number }[] {
  const blockerOf = (thread: number): number =>
    Atomics.load(memory.words, waiterOf(memory, thread) + WAITER.blocker) - 1;
  const all = Array.from({ length: THREADS_MAX }, (_, thread) => ({ thread, blocker: blockerOf(thread) }));
  return all.filter(({ blocker }) => blocker >= 0);
}

/** The ids of the threads that last worked for the transactions that hold locks. */
export function rowLockHolders(memory: Memory): number[] {
  const { words } = memory;
  const slots = Array.from({ length: common(memory, 'slotsUsed') }, (_, place) => slotAt(memory, place));
  return slots.filter((slot) => words[slot + SLOT.transaction] !== 0).map((slot) => words[slot + SLOT.thread]);
}

export function rowLockCounts(memory: Memory): { waits: number; retries: number } {
  return { waits: common(memory, 'waits'), retries: common(memory, 'retries') };
}
