/** A statement is the transaction: it stamps the rows it changes, and ends in a commit and purge or in a rollback. */
import type { Task, Thread } from '../../threads/thread';
import { type Hooks, removeFromTree, rewriteInTree, type Writer } from '../btree/changes';
import { LastInsert } from '../btree/last-insert';
import { advance } from '../counters';
import { write32 } from '../format/bytes';
import {
  countRetry,
  countReversal,
  enterStatement,
  isAlone,
  leaveStatement,
  type RowConflict,
  releaseRowLocks,
  waitForRowLock,
} from '../lock/row-locks';
import { makeLogRoom } from '../mtr/checkpoint';
import { beginMiniTransaction, commitMiniTransaction, logNote, type MiniTransaction } from '../mtr/mini-transaction';
import { encodeLeafRecord } from '../record/encode';
import type { Index, Table } from '../table';
import { isPurgeDeferred, type MarkedEntry, offerToPurge, purgeEntry } from '../undo/purge';
import { type UndoEntry, UndoLog } from '../undo/undo-log';

export interface Statement {
  readonly thread: Thread;
  readonly id: number;
  readonly trxId: bigint;
  /** The statement's id as DB_TRX_ID stores it. */
  readonly stamp: Uint8Array;
  readonly undo: UndoLog;
  /** The entries that it delete-marked, in the order in which purge takes them. */
  readonly marked: MarkedEntry[];
  /** The marked entries that it took over, which a rollback leaves marked again. */
  readonly revived: MarkedEntry[];
  readonly lastInserts: Map<Index, LastInsert>;
  /** It fills a table or index that nobody else knows of, and that goes whole if anything fails. */
  readonly isFilling: boolean;
  /** Whether it has been started over, and has not read its rows since. */
  hasStaleRows: boolean;
  /** By how much it has made records smaller. A rollback would need that room again. */
  shrunkBytes: number;
}

/** Rollback and purge can split pages and may not fail, so ordinary work leaves this much of the pool alone. */
const POOL_RESERVE_SHARE = 32;
const POOL_RESERVE_PAGES_MIN = 16;

function newStatement(thread: Thread, isFilling: boolean): Statement {
  const id = advance(thread.memory, 'statement');
  const stamp = new Uint8Array(6);
  write32(stamp, 2, id);
  return {
    thread,
    id,
    trxId: BigInt(id),
    stamp,
    undo: new UndoLog(),
    marked: [],
    revived: [],
    lastInserts: new Map(),
    isFilling,
    hasStaleRows: false,
    shrunkBytes: 0,
  };
}

/** A thread runs one statement at a time, and must end it with `commit` or `rollBack`. */
export function beginStatement(thread: Thread): Statement {
  const statement = newStatement(thread, false);
  enterStatement(thread, statement.id);
  return statement;
}

/** Such a statement locks nothing, keeps no undo on disk and needs no end. */
export function beginFilling(thread: Thread): Statement {
  return newStatement(thread, true);
}

export function poolMargin(
  { memory }: Thread,
  { system, pageSize }: Pick<Table['place'], 'system' | 'pageSize'>,
): number {
  return system ? 0 : Math.max(memory.poolBytes / POOL_RESERVE_SHARE, POOL_RESERVE_PAGES_MIN * pageSize);
}

export function writerFor({ thread, trxId, shrunkBytes }: Statement, table: Table): Writer & { marginBytes: number } {
  // Records that grow back split their pages in half, and so take twice their size.
  return { thread, trxId, marginBytes: poolMargin(thread, table.place) + 2 * shrunkBytes };
}

export function lastInsertIn({ lastInserts }: Statement, index: Index): LastInsert {
  let last = lastInserts.get(index);
  if (!last) {
    last = new LastInsert();
    lastInserts.set(index, last);
  }
  return last;
}

/** `miniTransaction` is the one that made the change, so that a crash keeps both the change and its undo or neither. */
export function keepUndo({ undo, id, isFilling }: Statement, miniTransaction: MiniTransaction, entry: UndoEntry): void {
  undo.push(entry);
  if (!miniTransaction.redoBuffer || isFilling) return;
  const { index, kind, info, fields } = entry;
  const logged = { space: index.space, indexId: index.id, kind, info, fields };
  logNote(miniTransaction, { type: 'undo-entry', statement: id, entry: logged });
}

function* purgeOrQueue(thread: Thread, entries: readonly MarkedEntry[]): Task {
  const { memory } = thread;
  for (const entry of entries)
    if (!(isPurgeDeferred(memory) && offerToPurge(memory, entry))) yield* purgeEntry(thread, entry);
}

/** Logs the statement's end, unlocks its rows, and sees to the purge of what it marked. */
export function* commit({ thread, id, undo, marked }: Statement): Task {
  if (thread.memory.durable && undo.length > 0) {
    const miniTransaction = beginMiniTransaction(thread);
    yield* makeLogRoom(miniTransaction, 0);
    logNote(miniTransaction, { type: 'statement-end', statement: id });
    yield* commitMiniTransaction(miniTransaction);
  }
  releaseRowLocks(thread);
  if (marked.length > 0) yield* purgeOrQueue(thread, marked.splice(0));
  leaveStatement(thread);
}

export function* undoEntry(writer: Writer, { index, kind, fields, info }: UndoEntry, hooks?: Hooks): Task {
  const { thread } = writer;
  thread.trace?.({ kind: 'row-began', operation: 'undo', space: index.space });
  if (kind === 'inserted') yield* removeFromTree(thread, index, fields, () => true, hooks);
  else yield* rewriteInTree(writer, index, encodeLeafRecord(index.shape, fields, info), null, hooks);
  if (!index.shape.clustered) countReversal(thread.memory);
}

function* undoAll(statement: Statement): Task {
  const { thread, id, trxId, undo, marked } = statement;
  const writer: Writer = { thread, trxId, marginBytes: null };
  // An undone row is free for others at once, so recovery must know not to undo it a second time.
  const hooks: Hooks = { changed: (miniTransaction) => logNote(miniTransaction, { type: 'undone', statement: id }) };
  marked.length = 0;
  for (let entry = undo.pop(); entry; entry = undo.pop()) yield* undoEntry(writer, entry, hooks);
  statement.shrunkBytes = 0;
  releaseRowLocks(thread);
  // Purge may have come for these while they were live. A statement that was alone can only have revived its own.
  const revived = statement.revived.splice(0);
  if (!isAlone(thread) || isPurgeDeferred(thread.memory)) yield* purgeOrQueue(thread, revived);
}

export function* rollBack(statement: Statement): Task {
  yield* undoAll(statement);
  leaveStatement(statement.thread);
}

/** Undoes the statement and waits for the lock that it met. It keeps its id, so in time it is the oldest and wins. */
export function* startOver(statement: Statement, { lock }: RowConflict): Task {
  const { thread, id } = statement;
  countRetry(thread.memory);
  yield* undoAll(statement);
  if (lock) yield* waitForRowLock(thread, lock);
  statement.hasStaleRows = true;
  enterStatement(thread, id);
}
