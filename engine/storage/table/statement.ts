/** A statement is the transaction: it stamps the rows it changes, and ends in a commit and purge or in a rollback. */
import type { Task, Thread } from '../../threads/thread';
import { removeFromTree, rewriteInTree, type Writer } from '../btree/changes';
import { write32 } from '../bytes';
import { encodeLeafRecord } from '../records/encode';
import type { Field } from '../records/shape';
import { advance } from './dictionary';
import type { Index, Table } from './table';
import { UndoLog } from './undo-log';

export interface Statement {
  readonly thread: Thread;
  readonly trxId: bigint;
  /** The statement's id as DB_TRX_ID stores it. */
  readonly stamp: Uint8Array;
  readonly undo: UndoLog;
  /** The entries that it delete-marked, in the order in which purge takes them. */
  readonly marked: { index: Index; key: readonly Field[] }[];
  /** By how much it has made records smaller. A rollback would need that room again. */
  shrunkBytes: number;
}

/** Rollback and purge can split pages and may not fail, so ordinary work leaves this much of the pool alone. */
const POOL_RESERVE_SHARE = 32;
const POOL_RESERVE_PAGES_MIN = 16;

export function beginStatement(thread: Thread): Statement {
  const id = advance(thread.memory, 'statement');
  const stamp = new Uint8Array(6);
  write32(stamp, 2, id);
  return { thread, trxId: BigInt(id), stamp, undo: new UndoLog(), marked: [], shrunkBytes: 0 };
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

/** Ends the statement and purges what it marked. An entry that a later row took over is no longer marked, and stays. */
export function* commit({ thread, marked }: Statement): Task {
  for (const { index, key } of marked.splice(0)) {
    thread.trace?.({ kind: 'row-began', operation: 'purge', space: index.space });
    yield* removeFromTree(thread, index, key, 'marked');
  }
}

export function* rollBack({ thread, trxId, undo, marked }: Statement): Task {
  const writer: Writer = { thread, trxId, marginBytes: null };
  marked.length = 0;
  for (let entry = undo.pop(); entry; entry = undo.pop()) {
    const { index, kind, fields, info } = entry;
    thread.trace?.({ kind: 'row-began', operation: 'undo', space: index.space });
    if (kind === 'inserted') yield* removeFromTree(thread, index, fields, 'any');
    else yield* rewriteInTree(writer, index, encodeLeafRecord(index.shape, fields, info), null);
  }
}
