/**
 * A transaction stamps the rows that it changes with its id, which locks them, and keeps what it needs to undo them.
 * It ends in a commit, after which what it delete-marked is purged, or in a rollback. InnoDB: `trx_t`.
 *
 * A connection keeps one for life, and begins it again and again. Nothing in it belongs to a thread, so each of its
 * statements may run on another. It gets an id only when it begins to write.
 */

import { assert } from '../../threads/assert';
import type { Task, Thread } from '../../threads/thread';
import type { Hooks, Writer } from '../btree/changes';
import type { TreeCursor } from '../btree/cursor';
import { LastInsert } from '../btree/last-insert';
import { advance } from '../counters';
import { write32 } from '../format/bytes';
import type { LockOwner } from '../lock/row-locks';
import {
  countRetry,
  holdRowLocks,
  isAlone,
  RowConflict,
  releaseRowLocks,
  returnSlot,
  takeSlot,
  waitForRowLock,
} from '../lock/row-locks';
import { makeLogRoom } from '../mtr/checkpoint';
import type { MiniTransaction } from '../mtr/mini-transaction';
import { beginMiniTransaction, commitMiniTransaction, logNote } from '../mtr/mini-transaction';
import { TRX_ID_FIELD } from '../record/shape';
import type { Index, Table } from '../table';
import type { MarkedEntry } from '../undo/purge';
import { isPurgeDeferred, purgeOrQueue } from '../undo/purge';
import type { UndoEntry } from '../undo/undo-log';
import { UndoLog, undoEntry } from '../undo/undo-log';

export interface Transaction extends LockOwner {
  thread: Thread;
  slot: number;
  id: number;
  /** The id as DB_TRX_ID stores it, and as a page header does. */
  stamp: Uint8Array;
  trxId: bigint;
  undo: UndoLog;
  /** The entries that it delete-marked, in the order in which purge takes them. */
  readonly marked: MarkedEntry[];
  /** The marked entries that it took over, which a rollback leaves marked again. */
  readonly revived: MarkedEntry[];
  readonly lastInserts: Map<Index, LastInsert>;
  /** Its one cursor that may be holding a leaf's latch. Whatever else it does begins by making that let go. */
  latchingCursor: TreeCursor | null;
  /** It fills a table or index that nobody else knows of, and that goes whole if anything fails. */
  isFilling: boolean;
  /** Whether it has been started over, and has not read its rows since. */
  hasStaleRows: boolean;
  /** By how much it has made records smaller. A rollback would need that room again. */
  shrunkBytes: number;
}

/** How far a transaction had come. InnoDB: `trx_savept_t`. */
interface Savepoint {
  readonly undoLength: number;
  readonly markedCount: number;
  readonly revivedCount: number;
  readonly shrunkBytes: number;
}

const BEGINNING: Savepoint = { undoLength: 0, markedCount: 0, revivedCount: 0, shrunkBytes: 0 };
const NO_STAMP = new Uint8Array(TRX_ID_FIELD.fixedBytes);

/** Rollback and purge can split pages and may not fail, so ordinary work leaves this much of the pool alone. */
const POOL_RESERVE_SHARE = 32;
const POOL_RESERVE_PAGES_MIN = 16;

/** It has not begun, and can only read. InnoDB: `trx_create`. */
export function createTransaction(thread: Thread): Transaction {
  return {
    thread,
    slot: 0,
    id: 0,
    stamp: NO_STAMP,
    trxId: 0n,
    undo: new UndoLog(),
    marked: [],
    revived: [],
    lastInserts: new Map(),
    latchingCursor: null,
    isFilling: false,
    hasStaleRows: false,
    shrunkBytes: 0,
  };
}

/** Between two statements, hands a transaction to the thread that will run the next. */
export function attachTransaction(transaction: Transaction, thread: Thread): void {
  assert(!transaction.latchingCursor, 'a cursor outlived its statement');
  transaction.thread = thread;
  if (transaction.slot !== 0) holdRowLocks(transaction, transaction.id);
}

function assignId(transaction: Transaction): void {
  transaction.id = advance(transaction.thread.memory, 'transaction');
  transaction.trxId = BigInt(transaction.id);
  transaction.stamp = NO_STAMP.slice();
  write32(transaction.stamp, 2, transaction.id);
}

/**
 * It must be ended with `commit` or `rollBack`. InnoDB: `trx_start_low`.
 * @internal No statement opens a transaction, so only tests call it from outside this file.
 */
export function begin(transaction: Transaction): void {
  assert(transaction.slot === 0, 'a transaction began twice');
  assignId(transaction);
  transaction.slot = takeSlot(transaction.thread);
  holdRowLocks(transaction, transaction.id);
}

/** Such a transaction locks nothing, keeps no undo on disk and needs no end. */
export function beginFilling(thread: Thread): Transaction {
  const transaction = createTransaction(thread);
  transaction.isFilling = true;
  assignId(transaction);
  return transaction;
}

function end(transaction: Transaction): void {
  returnSlot(transaction);
  transaction.slot = 0;
  transaction.undo = new UndoLog();
  transaction.revived.length = 0;
  transaction.lastInserts.clear();
  transaction.hasStaleRows = false;
  transaction.shrunkBytes = 0;
}

/** A leaf's latch may not be held while another tree's is taken, or during a wait. */
export function* letGoOfLeaf(transaction: Transaction): Task {
  const cursor = transaction.latchingCursor;
  transaction.latchingCursor = null;
  if (cursor) yield* cursor.letGo();
}

export function poolMargin(
  { memory }: Thread,
  { system, pageSize }: Pick<Table['place'], 'system' | 'pageSize'>,
): number {
  return system ? 0 : Math.max(memory.poolBytes / POOL_RESERVE_SHARE, POOL_RESERVE_PAGES_MIN * pageSize);
}

export function writerFor({ thread, trxId, shrunkBytes }: Transaction, table: Table): Writer & { marginBytes: number } {
  // Records that grow back split their pages in half, and so take twice their size.
  return { thread, trxId, marginBytes: poolMargin(thread, table.place) + 2 * shrunkBytes };
}

export function lastInsertIn({ lastInserts }: Transaction, index: Index): LastInsert {
  let last = lastInserts.get(index);
  if (!last) {
    last = new LastInsert();
    lastInserts.set(index, last);
  }
  return last;
}

/**
 * It goes into the mini-transaction that made the change, so that a crash keeps both the change and its undo or
 * neither. InnoDB: `trx_undo_report_row_operation`.
 */
export function keepUndo(
  { undo, id, isFilling }: Transaction,
  miniTransaction: MiniTransaction,
  entry: UndoEntry,
): void {
  undo.push(entry);
  if (!miniTransaction.redoBuffer || isFilling) return;
  const { index, kind, info, fields } = entry;
  const logged = { space: index.space, indexId: index.id, kind, info, fields };
  logNote(miniTransaction, { type: 'undo-entry', statement: id, entry: logged });
}

/**
 * Logs the end, unlocks the rows, and sees to the purge of what was marked. InnoDB: `trx_commit_for_mysql`.
 * @internal Exported for the same tests as `begin`.
 */
export function* commit(transaction: Transaction): Task {
  const { thread, id, undo, marked } = transaction;
  if (transaction.latchingCursor) yield* letGoOfLeaf(transaction);
  if (thread.memory.durable && undo.length > 0) {
    const miniTransaction = beginMiniTransaction(thread);
    yield* makeLogRoom(miniTransaction, 0);
    logNote(miniTransaction, { type: 'statement-end', statement: id });
    yield* commitMiniTransaction(miniTransaction);
  }
  releaseRowLocks(transaction);
  if (marked.length > 0) yield* purgeOrQueue(transaction, marked.splice(0));
  end(transaction);
}

function savepointOf({ undo, marked, revived, shrunkBytes }: Transaction): Savepoint {
  return { undoLength: undo.length, markedCount: marked.length, revivedCount: revived.length, shrunkBytes };
}

/** InnoDB: `trx_t::rollback_low`. */
function* undoBackTo(transaction: Transaction, savepoint: Savepoint): Task {
  const { thread, id, trxId, undo } = transaction;
  const writer: Writer = { thread, trxId, marginBytes: null };
  // An undone row is free for others at once, so recovery must know not to undo it a second time.
  const hooks: Hooks = {
    afterChange: (miniTransaction) => logNote(miniTransaction, { type: 'undone', statement: id }),
  };
  yield* letGoOfLeaf(transaction);
  while (undo.length > savepoint.undoLength) yield* undoEntry(writer, undo.pop(), hooks);
  transaction.marked.length = savepoint.markedCount;
  transaction.shrunkBytes = savepoint.shrunkBytes;
}

/** The transaction goes on, and its commit will purge the entries that are now marked again. */
function* rollBackTo(transaction: Transaction, savepoint: Savepoint): Task {
  yield* undoBackTo(transaction, savepoint);
  for (const entry of transaction.revived.slice(savepoint.revivedCount)) transaction.marked.push(entry);
}

function* undoAll(transaction: Transaction): Task {
  yield* undoBackTo(transaction, BEGINNING);
  releaseRowLocks(transaction);
  // Purge may have come for these while they were live. A transaction that was alone can only have revived its own.
  const revived = transaction.revived.splice(0);
  if (!isAlone(transaction) || isPurgeDeferred(transaction.thread.memory)) yield* purgeOrQueue(transaction, revived);
}

/**
 * InnoDB: `trx_rollback_for_mysql`.
 * @internal Exported for the same tests as `begin`.
 */
export function* rollBack(transaction: Transaction): Task {
  yield* undoAll(transaction);
  end(transaction);
}

/** Undoes everything and waits for the lock that was met. The id stays, so in time it is the oldest and wins. */
function* startOver(transaction: Transaction, { lock }: RowConflict): Task {
  countRetry(transaction.thread.memory);
  yield* undoAll(transaction);
  if (lock) yield* waitForRowLock(transaction.thread, lock);
  transaction.hasStaleRows = true;
  holdRowLocks(transaction, transaction.id);
}

type Work<Result> = (transaction: Transaction) => Task<Result>;

/**
 * Changes rows as one statement: all of the work stands, or none of it does. In a transaction that has begun, the
 * statement is a savepoint. Otherwise it is the whole transaction, and after a conflict with another it is undone and
 * run again, so the work must read its rows itself.
 */
export function atomically<Result>(transaction: Transaction, work: Work<Result>): Task<Result> {
  return transaction.slot === 0 ? withAutocommit(transaction, work) : withSavepoint(transaction, work);
}

function* withSavepoint<Result>(transaction: Transaction, work: Work<Result>): Task<Result> {
  const savepoint = savepointOf(transaction);
  try {
    return yield* work(transaction);
  } catch (error) {
    yield* rollBackTo(transaction, savepoint);
    throw error;
  }
}

function* withAutocommit<Result>(transaction: Transaction, work: Work<Result>): Task<Result> {
  begin(transaction);
  for (;;) {
    let result: Result;
    try {
      result = yield* work(transaction);
    } catch (error) {
      if (error instanceof RowConflict) {
        yield* startOver(transaction, error);
        continue;
      }
      yield* rollBack(transaction);
      throw error;
    }
    yield* commit(transaction);
    return result;
  }
}
