/**
 * Changing a row in all its indexes, the clustered one first. Nothing is removed here: old entries are only
 * delete-marked. After any error the caller must roll the statement back.
 *
 * Stamping the clustered record locks the row, and with it the row's secondary entries.
 */
import type { Task } from '../../threads/thread';
import { type Hooks, insertIntoTree, rewriteInTree } from '../btree/changes';
import { scanTree } from '../btree/cursor';
import type { SavedCursor } from '../btree/search';
import type { Cursor } from '../btree/tree';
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
import { keepUndo, lastInsertIn, type Statement, writerFor } from '../trx/transaction';
import type { FoundRow } from './select';

const INSERT_FLAG = 0x80;

export function checkedRecord(index: Index, fields: readonly Field[], info = 0): NewRecord {
  const record = encodeLeafRecord(index.shape, fields, info);
  const bytesMax = recordBytesMax(index.pageSize, index.shape.compact ? COMPACT : REDUNDANT);
  if (sizeOf(record) > bytesMax) throw new RowTooLong(sizeOf(record), bytesMax);
  return record;
}

/** DB_ROLL_PTR says where in the statement's undo log the record's previous version will lie. */
function recordOf(statement: Statement, index: Index, row: Row, change: 'insert' | 'update' | 'mark'): NewRecord {
  const fields = index.sources.map((source) => {
    if (source >= 0) return row[source];
    if (source === TRX_ID_SOURCE) return statement.stamp;
    const pointer = new Uint8Array(7);
    pointer[0] = change === 'insert' ? INSERT_FLAG : 0;
    write32(pointer, 3, statement.undo.length);
    return pointer;
  });
  return checkedRecord(index, fields, change === 'mark' ? INFO.deleted : 0);
}

function* rewrite(
  statement: Statement,
  table: Table,
  index: Index,
  record: NewRecord,
  saved: SavedCursor | null,
  beforeChange?: Hooks['beforeChange'],
): Task {
  const changed: Hooks['changed'] = (miniTransaction, before) => {
    if (before)
      keepUndo(statement, miniTransaction, { index, kind: 'rewritten', info: before.info, fields: before.fields });
  };
  const { size } = yield* rewriteInTree(writerFor(statement, table), index, record, saved, { beforeChange, changed });
  if (size <= sizeOf(record)) return;
  statement.shrunkBytes += size - sizeOf(record);
  // While the pool is nearly full, a record may only shrink if there would be room to undo that.
  yield* reservePool(statement.thread, index.pageSize, 0, writerFor(statement, table).marginBytes);
}

/** Returns false if the marked record was purged or taken over meanwhile. */
function* revive(statement: Statement, table: Table, index: Index, row: Row, saved: SavedCursor): Task<boolean> {
  const { thread } = statement;
  try {
    yield* rewrite(statement, table, index, recordOf(statement, index, row, 'update'), saved, (cursor) => {
      if (!cursor || !isDeleteMarked(cursor.page.bytes, cursor.origin)) throw new RowConflict(null);
      if (index.shape.clustered) refuseLocked(thread, index, cursor);
      statement.revived.push({ table, index, key: keyOf(index, row) });
    });
  } catch (error) {
    if (error instanceof RowConflict) return false;
    throw error;
  }
  if (!index.shape.clustered) countReversal(thread.memory);
  return true;
}

function* insertEntry(statement: Statement, table: Table, index: Index, row: Row): Task {
  const { thread } = statement;
  const { clustered } = index.shape;
  const record = recordOf(statement, index, row, 'insert');
  const key = keyOf(index, row);
  const own = clustered ? key : key.slice(0, index.key.columns.length);
  const mayHaveRivals = index.key.unique && !clustered && !own.includes(null);
  const hooks: Hooks = {
    beforeChange: (cursor) => clustered && cursor && refuseLocked(thread, index, cursor),
    changed: (miniTransaction) =>
      keepUndo(statement, miniTransaction, { index, kind: 'inserted', info: 0, fields: key }),
  };
  const last = lastInsertIn(statement, index);
  if (mayHaveRivals) yield* refuseDuplicate(statement, index, own);
  for (let isIn = false; !isIn; ) {
    try {
      const existing = yield* insertIntoTree(writerFor(statement, table), index, record, hooks, last);
      if (existing && !existing.deleteMarked) throw new DuplicateKey(index.key.name, own);
      isIn = !existing || (yield* revive(statement, table, index, row, existing.cursor));
    } catch (error) {
      yield* waitIfOlder(thread, error);
    }
  }
  if (mayHaveRivals) yield* refuseRivals(statement, table, index, record.fields);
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
function* rewriteFound(statement: Statement, table: Table, found: FoundRow, record: NewRecord): Task {
  const { thread } = statement;
  const beforeChange = (cursor: Cursor | null): void => {
    if (cursor) refuseLocked(thread, table.clustered, cursor);
    if (!cursor || !isAsRead(table.clustered, cursor, found.row)) throw new RowConflict(null);
  };
  for (;;) {
    try {
      return yield* rewrite(statement, table, table.clustered, record, found.cursor, beforeChange);
    } catch (error) {
      yield* waitIfOlder(thread, error);
    }
  }
}

function markEntry(statement: Statement, table: Table, index: Index, found: FoundRow): Task {
  const record = recordOf(statement, index, found.row, 'mark');
  return index.shape.clustered
    ? rewriteFound(statement, table, found, record)
    : rewrite(statement, table, index, record, null);
}

/** Purge takes a row's secondary entries before the clustered record that they lead to. */
function queueForPurge(statement: Statement, table: Table, indexes: readonly Index[], row: Row): void {
  for (const index of indexes) statement.marked.push({ table, index, key: keyOf(index, row) });
}

function begin({ thread }: Statement, table: Table, operation: RowOperation): void {
  thread.trace?.({ kind: 'row-began', operation, space: table.place.space });
}

function newRowId({ thread }: Statement): Uint8Array {
  const id = new Uint8Array(6);
  write32(id, 2, advance(thread.memory, 'row'));
  return id;
}

function* insertEntries(statement: Statement, table: Table, row: Row): Task {
  yield* insertEntry(statement, table, table.clustered, row);
  for (const index of table.secondaries) yield* insertEntry(statement, table, index, row);
}

export function insertRow(statement: Statement, table: Table, values: Row): Task {
  const { clustered, secondaries, design } = table;
  const row = design.primary ? values : [...values.slice(0, design.columns.length), newRowId(statement)];
  begin(statement, table, 'insert');
  return secondaries.length > 0 ? insertEntries(statement, table, row) : insertEntry(statement, table, clustered, row);
}

export function* deleteRow(statement: Statement, table: Table, found: FoundRow): Task {
  begin(statement, table, 'delete');
  yield* markEntry(statement, table, table.clustered, found);
  for (const index of table.secondaries) yield* markEntry(statement, table, index, found);
  queueForPurge(statement, table, [...table.secondaries, table.clustered], found.row);
}

/** Returns whether the row changed; one that would not is left alone. A changed key is a mark and an insert. */
export function* updateRow(statement: Statement, table: Table, found: FoundRow, values: Row): Task<boolean> {
  const { clustered, secondaries, design } = table;
  const row = [...values.slice(0, design.columns.length), ...found.row.slice(design.columns.length)];
  const differs = (column: number): boolean => !areSameBytes(row[column], found.row[column]);
  if (!row.some((_, column) => differs(column))) return false;

  begin(statement, table, 'update');
  const moves = (index: Index): boolean => index.sources.slice(0, index.shape.keyFields).some(differs);
  if (!moves(clustered)) {
    yield* rewriteFound(statement, table, found, recordOf(statement, clustered, row, 'update'));
  }
  for (const index of [clustered, ...secondaries].filter(moves)) {
    yield* markEntry(statement, table, index, found);
    yield* insertEntry(statement, table, index, row);
  }
  queueForPurge(statement, table, [...secondaries, clustered].filter(moves), found.row);
  return true;
}

/**
 * Keeping a UNIQUE secondary index unique. An entry ends in the clustered key, so equal values are different keys to
 * the tree. A statement that has company inserts first and looks afterwards: of two rivals, one must see the other.
 */

const hasNoCompany = ({ thread, isFilling }: Statement): boolean => isFilling || isAlone(thread);

/** Before the insert. It decides only for a statement that is alone. */
export function* refuseDuplicate(statement: Statement, index: Index, own: readonly Field[]): Task {
  if (!hasNoCompany(statement)) return;
  const bound = { key: own, inclusive: true };
  const live = yield* scanTree(statement.thread, index, { low: bound, high: bound }, () => false, { unseen: true });
  if (live && hasNoCompany(statement)) throw new DuplicateKey(index.key.name, own);
}

/** After the insert. A marked rival counts too while its row is locked, since a rollback would bring it back. */
export function* refuseRivals(statement: Statement, table: Table, index: Index, entry: readonly Field[]): Task {
  const bound = { key: entry.slice(0, index.key.columns.length), inclusive: true };
  const { thread } = statement;
  while (!hasNoCompany(statement)) {
    const seen = reversals(thread.memory);
    const rivals: { key: Field[]; isLive: boolean }[] = [];
    const note = ({ page, origin }: Cursor): boolean => {
      const key = readKey(page.bytes, origin, index.shape);
      if (compareKeys(index.shape, key, entry) !== 0) rivals.push({ key, isLive: !isDeleteMarked(page.bytes, origin) });
      return true;
    };
    yield* scanTree(thread, index, { low: bound, high: bound }, note, { unseen: true, withMarked: true });
    if (rivals.length === 0) return;

    let lock: RowLock | null = null;
    for (const { key } of rivals) lock ??= yield* lockBehind(thread, table, index, key);
    if (lock) yield* waitIfOlder(thread, new RowConflict(lock));
    else if (reversals(thread.memory) === seen) {
      if (rivals.some(({ isLive }) => isLive)) throw new DuplicateKey(index.key.name, bound.key);
      return;
    }
  }
}
