/**
 * Changing a row in all its indexes, the clustered one first. Nothing is removed here: old entries are only
 * delete-marked. After any error the caller must roll the statement back.
 *
 * Stamping the clustered record locks the row, and with it the row's secondary entries.
 */

import type { Task } from '../../threads/thread';
import { type Hooks, insertIntoTree, rewriteInTree } from '../btree/changes';
import { rangeOf, readRecords, TreeCursor } from '../btree/cursor';
import type { SavedCursor } from '../btree/search';
import type { Cursor } from '../btree/tree';
import { isMarkedAt } from '../btree/tree';
import { advance } from '../counters';
import { DuplicateKey, RowTooLong } from '../errors';
import { write32 } from '../format/bytes';
import { COMPACT, REDUNDANT } from '../format/page-layout';
import {
  countReversal,
  isAlone,
  lockBehind,
  RowConflict,
  type RowLock,
  refuseLocked,
  reversals,
  waitIfOlder,
} from '../lock/row-locks';
import { recordBytesMax } from '../page/heap';
import { encodeLeafRecord, type NewRecord } from '../record/encode';
import { locate, readKey, sizeOf } from '../record/fields';
import { INFO, isDeleteMarked } from '../record/header';
import { areSameBytes, byteOrder, compareKeys, type Field } from '../record/shape';
import { reservePool } from '../space/space';
import { type Index, keyOf, type Row, type Table, TRX_ID_SOURCE } from '../table';
import type { RowOperation } from '../trace-events';
import type { Transaction } from '../trx/transaction';
import { keepUndo, lastInsertIn, letGoOfLeaf, writerFor } from '../trx/transaction';
import type { FoundRow } from './cursor';

const INSERT_FLAG = 0x80;

export function checkedRecord(index: Index, fields: readonly Field[], info = 0): NewRecord {
  const record = encodeLeafRecord(index.shape, fields, info);
  const bytesMax = recordBytesMax(index.pageSize, index.shape.compact ? COMPACT : REDUNDANT);
  if (sizeOf(record) > bytesMax) throw new RowTooLong(sizeOf(record), bytesMax);
  return record;
}

/** DB_ROLL_PTR says where in the transaction's undo log the record's previous version will lie. */
function recordOf(transaction: Transaction, index: Index, row: Row, change: 'insert' | 'update' | 'mark'): NewRecord {
  const fields = index.sources.map((source) => {
    if (source >= 0) return row[source];
    if (source === TRX_ID_SOURCE) return transaction.stamp;
    const pointer = new Uint8Array(7);
    pointer[0] = change === 'insert' ? INSERT_FLAG : 0;
    write32(pointer, 3, transaction.undo.length);
    return pointer;
  });
  return checkedRecord(index, fields, change === 'mark' ? INFO.deleted : 0);
}

function* rewrite(
  transaction: Transaction,
  table: Table,
  index: Index,
  record: NewRecord,
  saved: SavedCursor | null,
  beforeChange?: Hooks['beforeChange'],
): Task {
  const afterChange: Hooks['afterChange'] = (miniTransaction, before) => {
    if (before)
      keepUndo(transaction, miniTransaction, { index, kind: 'rewritten', info: before.info, fields: before.fields });
  };
  const { size } = yield* rewriteInTree(writerFor(transaction, table), index, record, saved, {
    beforeChange,
    afterChange,
  });
  if (size <= sizeOf(record)) return;
  transaction.shrunkBytes += size - sizeOf(record);
  // While the pool is nearly full, a record may only shrink if there would be room to undo that.
  yield* reservePool(transaction.thread, index.pageSize, 0, writerFor(transaction, table).marginBytes);
}

/**
 * Returns false if the marked record was purged or taken over meanwhile.
 * InnoDB: `row_ins_clust_index_entry_by_modify`.
 */
function* revive(transaction: Transaction, table: Table, index: Index, row: Row, saved: SavedCursor): Task<boolean> {
  const { thread } = transaction;
  try {
    yield* rewrite(transaction, table, index, recordOf(transaction, index, row, 'update'), saved, (cursor) => {
      if (!cursor || !isMarkedAt(cursor)) throw new RowConflict(null);
      if (index.shape.clustered) refuseLocked(transaction, index, cursor);
      transaction.revived.push({ table, index, key: keyOf(index, row) });
    });
  } catch (error) {
    if (error instanceof RowConflict) return false;
    throw error;
  }
  if (!index.shape.clustered) countReversal(thread.memory);
  return true;
}

/** InnoDB: `row_ins_index_entry`. */
function* insertEntry(transaction: Transaction, table: Table, index: Index, row: Row): Task {
  if (transaction.latchingCursor) yield* letGoOfLeaf(transaction);
  const { clustered } = index.shape;
  const record = recordOf(transaction, index, row, 'insert');
  const key = keyOf(index, row);
  const own = clustered ? key : key.slice(0, index.key.columns.length);
  const mayHaveRivals = index.key.unique && !clustered && !own.includes(null);
  const hooks: Hooks = {
    beforeChange: (cursor) => clustered && cursor && refuseLocked(transaction, index, cursor),
    afterChange: (miniTransaction) =>
      keepUndo(transaction, miniTransaction, { index, kind: 'inserted', info: 0, fields: key }),
  };
  const last = lastInsertIn(transaction, index);
  if (mayHaveRivals) yield* refuseDuplicate(transaction, index, own);
  for (let isIn = false; !isIn; ) {
    try {
      const existing = yield* insertIntoTree(writerFor(transaction, table), index, record, hooks, last);
      if (existing && !existing.deleteMarked) throw new DuplicateKey(index.key.name, own);
      isIn = !existing || (yield* revive(transaction, table, index, row, existing.cursor));
    } catch (error) {
      yield* waitIfOlder(transaction, error);
    }
  }
  if (mayHaveRivals) yield* refuseRivals(transaction, table, index, record.fields);
}

function isAsRead({ shape, sources }: Index, { page, origin }: Cursor, row: Row): boolean {
  const { bytes } = page;
  const { ends, nulls } = locate(bytes, origin, shape, 0);
  const isSame = (source: number, i: number): boolean => {
    if (source < 0) return true;
    const field = row[source];
    return field
      ? !nulls[i] && byteOrder(field, 0, field.length, bytes, i ? ends[i - 1] : origin, ends[i]) === 0
      : nulls[i] === 1;
  };
  return !isDeleteMarked(bytes, origin) && sources.every(isSame);
}

/** Locks a row by rewriting its clustered record, provided that it is still as it was read. */
function* rewriteFound(transaction: Transaction, table: Table, found: FoundRow, record: NewRecord): Task {
  if (transaction.latchingCursor) yield* letGoOfLeaf(transaction);
  const beforeChange = (cursor: Cursor | null): void => {
    if (cursor) refuseLocked(transaction, table.clustered, cursor);
    if (!cursor || !isAsRead(table.clustered, cursor, found.row)) throw new RowConflict(null);
  };
  for (;;) {
    try {
      return yield* rewrite(transaction, table, table.clustered, record, found.cursor, beforeChange);
    } catch (error) {
      yield* waitIfOlder(transaction, error);
    }
  }
}

function markEntry(transaction: Transaction, table: Table, index: Index, found: FoundRow): Task {
  const record = recordOf(transaction, index, found.row, 'mark');
  return index.shape.clustered
    ? rewriteFound(transaction, table, found, record)
    : rewrite(transaction, table, index, record, null);
}

/** Purge takes a row's secondary entries before the clustered record that they lead to. */
function queueForPurge(transaction: Transaction, table: Table, indexes: readonly Index[], row: Row): void {
  for (const index of indexes) transaction.marked.push({ table, index, key: keyOf(index, row) });
}

function traceRow({ thread }: Transaction, table: Table, operation: RowOperation): void {
  thread.trace?.({ kind: 'row-began', operation, space: table.place.space });
}

function newRowId({ thread }: Transaction): Uint8Array {
  const id = new Uint8Array(6);
  write32(id, 2, advance(thread.memory, 'row'));
  return id;
}

function* insertEntries(transaction: Transaction, table: Table, row: Row): Task {
  yield* insertEntry(transaction, table, table.clustered, row);
  for (const index of table.secondaries) yield* insertEntry(transaction, table, index, row);
}

/** InnoDB: `ha_innobase::write_row`. */
export function insertRow(transaction: Transaction, table: Table, values: Row): Task {
  const { clustered, secondaries, design } = table;
  const row = design.primary ? values : [...values.slice(0, design.columns.length), newRowId(transaction)];
  traceRow(transaction, table, 'insert');
  return secondaries.length > 0
    ? insertEntries(transaction, table, row)
    : insertEntry(transaction, table, clustered, row);
}

/** InnoDB: `ha_innobase::delete_row`. */
export function* deleteRow(transaction: Transaction, table: Table, found: FoundRow): Task {
  traceRow(transaction, table, 'delete');
  yield* markEntry(transaction, table, table.clustered, found);
  for (const index of table.secondaries) yield* markEntry(transaction, table, index, found);
  queueForPurge(transaction, table, [...table.secondaries, table.clustered], found.row);
}

/**
 * Returns whether the row changed; one that would not is left alone. A changed key is a mark and an insert.
 * InnoDB: `ha_innobase::update_row`.
 */
export function* updateRow(transaction: Transaction, table: Table, found: FoundRow, values: Row): Task<boolean> {
  const { clustered, secondaries, design } = table;
  const row = [...values.slice(0, design.columns.length), ...found.row.slice(design.columns.length)];
  const differs = (column: number): boolean => !areSameBytes(row[column], found.row[column]);
  if (!row.some((_, column) => differs(column))) return false;

  traceRow(transaction, table, 'update');
  const moves = (index: Index): boolean => index.sources.slice(0, index.shape.keyFields).some(differs);
  if (!moves(clustered)) {
    yield* rewriteFound(transaction, table, found, recordOf(transaction, clustered, row, 'update'));
  }
  for (const index of [clustered, ...secondaries].filter(moves)) {
    yield* markEntry(transaction, table, index, found);
    yield* insertEntry(transaction, table, index, row);
  }
  queueForPurge(transaction, table, [...secondaries, clustered].filter(moves), found.row);
  return true;
}

// In a UNIQUE secondary index an entry ends in the clustered key, so equal values are different keys to the tree. A
// transaction that has company inserts first and looks afterwards: of two rivals, one must see the other.

const hasNoCompany = (transaction: Transaction): boolean => transaction.isFilling || isAlone(transaction);

/**
 * Before the insert. It decides only for a transaction that is alone.
 * InnoDB: `row_ins_scan_sec_index_for_duplicate`.
 */
function* refuseDuplicate(transaction: Transaction, index: Index, own: readonly Field[]): Task {
  if (!hasNoCompany(transaction)) return;
  const rivals = new TreeCursor(transaction.thread, index, rangeOf(own));
  try {
    let at = yield* rivals.next();
    while (at && isMarkedAt(at)) at = yield* rivals.next();
    if (!at) return;
  } finally {
    yield* rivals.close();
  }
  if (hasNoCompany(transaction)) throw new DuplicateKey(index.key.name, own);
}

/** After the insert. A marked rival counts too while its row is locked, since a rollback would bring it back. */
function* refuseRivals(transaction: Transaction, table: Table, index: Index, entry: readonly Field[]): Task {
  const own = entry.slice(0, index.key.columns.length);
  const { thread } = transaction;
  while (!hasNoCompany(transaction)) {
    const seen = reversals(thread.memory);
    const equals = yield* readRecords(thread, index, rangeOf(own), (at) => ({
      key: readKey(at.page.bytes, at.origin, index.shape),
      isLive: !isMarkedAt(at),
    }));
    const rivals = equals.filter(({ key }) => compareKeys(index.shape, key, entry) !== 0);
    if (rivals.length === 0) return;

    let lock: RowLock | null = null;
    for (const { key } of rivals) lock ??= yield* lockBehind(transaction, table, index, key);
    if (lock) yield* waitIfOlder(transaction, new RowConflict(lock));
    else if (reversals(thread.memory) === seen) {
      if (rivals.some(({ isLive }) => isLive)) throw new DuplicateKey(index.key.name, own);
      return;
    }
  }
}
