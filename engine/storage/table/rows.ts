/**
 * Changing a row in all its indexes, the clustered one first. Nothing is removed here: old entries are only
 * delete-marked. After any error the caller must roll the statement back.
 */
import type { Task } from '../../threads/thread';
import { insertIntoTree, rewriteInTree } from '../btree/changes';
import { scanTree } from '../btree/scan';
import type { SavedCursor } from '../btree/search';
import { write32 } from '../bytes';
import { DuplicateKey, RowTooLong } from '../errors';
import type { RowOperation } from '../marks';
import { COMPACT, REDUNDANT } from '../page/layout';
import { recordBytesMax } from '../page/room';
import { encodeLeafRecord, type NewRecord } from '../records/encode';
import { sizeOf } from '../records/fields';
import { INFO } from '../records/header';
import { areSameBytes, type Field } from '../records/shape';
import { reservePool } from '../space/space';
import { advance } from './dictionary';
import type { FoundRow } from './read';
import { type Statement, writerFor } from './statement';
import { type Index, keyOf, type Row, type Table, TRX_ID_SOURCE } from './table';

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
): Task {
  const { fields, info, size } = yield* rewriteInTree(writerFor(statement, table), index, record, saved);
  statement.undo.push({ index, kind: 'rewritten', info, fields });
  if (size <= sizeOf(record)) return;
  statement.shrunkBytes += size - sizeOf(record);
  // While the pool is nearly full, a record may only shrink if there would be room to undo that.
  yield* reservePool(statement.thread, index.pageSize, 0, writerFor(statement, table).marginBytes);
}

/** A secondary entry ends in the clustered key, so equal values in a UNIQUE index are different keys to its tree. */
function* refuseDuplicate({ thread }: Statement, index: Index, own: readonly Field[]): Task {
  if (own.includes(null)) return;
  const bound = { key: own, inclusive: true };
  const live = yield* scanTree(thread, index, { low: bound, high: bound }, () => false, { unseen: true });
  if (live) throw new DuplicateKey(index.key.name, own);
}

function* insertEntry(statement: Statement, table: Table, index: Index, row: Row): Task {
  const record = recordOf(statement, index, row, 'insert');
  const own = record.fields.slice(0, index.key.columns.length);
  if (index.key.unique && !index.shape.clustered) yield* refuseDuplicate(statement, index, own);
  const existing = yield* insertIntoTree(writerFor(statement, table), index, record);
  if (!existing) {
    statement.undo.push({ index, kind: 'inserted', info: 0, fields: index.shape.clustered ? own : record.fields });
  } else if (existing.deleteMarked) {
    yield* rewrite(statement, table, index, recordOf(statement, index, row, 'update'), existing.cursor);
  } else {
    throw new DuplicateKey(index.key.name, own);
  }
}

function* markEntry(statement: Statement, table: Table, index: Index, { row, cursor }: FoundRow): Task {
  const saved = index.shape.clustered ? cursor : null;
  yield* rewrite(statement, table, index, recordOf(statement, index, row, 'mark'), saved);
}

/** Purge takes a row's secondary entries before the clustered record that they lead to. */
function queueForPurge(statement: Statement, indexes: readonly Index[], row: Row): void {
  for (const index of indexes) statement.marked.push({ index, key: keyOf(index, row) });
}

function begin({ thread }: Statement, table: Table, operation: RowOperation): void {
  thread.trace?.({ kind: 'row-began', operation, space: table.place.space });
}

function newRowId({ thread }: Statement): Uint8Array {
  const id = new Uint8Array(6);
  write32(id, 2, advance(thread.memory, 'row'));
  return id;
}

export function* insertRow(statement: Statement, table: Table, values: Row): Task {
  const { primary, columns } = table.design;
  const row = primary ? values : [...values.slice(0, columns.length), newRowId(statement)];
  begin(statement, table, 'insert');
  yield* insertEntry(statement, table, table.clustered, row);
  for (const index of table.secondaries) yield* insertEntry(statement, table, index, row);
}

export function* deleteRow(statement: Statement, table: Table, found: FoundRow): Task {
  begin(statement, table, 'delete');
  yield* markEntry(statement, table, table.clustered, found);
  for (const index of table.secondaries) yield* markEntry(statement, table, index, found);
  queueForPurge(statement, [...table.secondaries, table.clustered], found.row);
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
    yield* rewrite(statement, table, clustered, recordOf(statement, clustered, row, 'update'), found.cursor);
  }
  for (const index of [clustered, ...secondaries].filter(moves)) {
    yield* markEntry(statement, table, index, found);
    yield* insertEntry(statement, table, index, row);
  }
  queueForPurge(statement, [...secondaries, clustered].filter(moves), found.row);
  return true;
}
