// Reading and changing whole rows, which every statement does through this file. For a user's table that is only a call
// to storage. A system table's row keeps a long value's first bytes, and the rest lies in chunks in a second table.

import type { ReadRequest, RowCursor, Transaction } from '../../storage/handler';
import {
  areSameBytes,
  deleteRow,
  type Field,
  type FoundRow,
  insertRow,
  keyOf,
  openCursor,
  type Row,
  rangeOf,
  readAll,
  type Table,
  type TableDesign,
  updateRow,
} from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { BINARY_COLLATION } from '../../types/collations';
import type { TypeDescription } from '../../types/column-type';
import { encodeInteger } from '../../types/columns/integers';
import { fieldShapeOf, varchar } from '../../types/registry';
import { PRIMARY } from './definition';

export interface Chunked {
  readonly table: Table;
  readonly chunks?: Table;
}

const PREFIX_BYTES = 768;
const CHUNK_BYTES = 4000;
const NUMBER_BYTES = 2;
const NUMBER: TypeDescription = { name: 'smallint', unsigned: true };
const CHUNK_COLUMNS: Record<string, TypeDescription> = {
  column: NUMBER,
  chunk: NUMBER,
  bytes: varchar(CHUNK_BYTES, BINARY_COLLATION),
};

const encodeNumber = (number: number): Uint8Array => encodeInteger(number, NUMBER_BYTES, true);

export function longColumns({ columns, primary }: TableDesign): number[] {
  return [...columns.keys()].filter((i) => columns[i].maxBytes > PREFIX_BYTES && !primary?.columns.includes(i));
}

export function chunksDesignOf({ columns, primary }: TableDesign): TableDesign {
  const own = Object.entries(CHUNK_COLUMNS).map(([name, type]) => fieldShapeOf({ name, type, nullable: false }, true));
  const all = [...(primary?.columns ?? []).map((column) => columns[column]), ...own];
  const key = { name: PRIMARY, columns: [...all.keys()].slice(0, -1), unique: true };
  return { compact: true, columns: all, primary: key, secondaries: [] };
}

/** The columns of a row, whole or as stored, that may go on in chunks. */
function continued({ table, chunks }: Chunked, row: Row): number[] {
  return chunks ? longColumns(table.design).filter((column) => (row[column]?.length ?? 0) >= PREFIX_BYTES) : [];
}

function stored(target: Chunked, row: Row): Row {
  const long = continued(target, row);
  return long.length === 0
    ? row
    : row.map((field, i) => (field && long.includes(i) ? field.subarray(0, PREFIX_BYTES) : field));
}

function* findChunks(
  transaction: Transaction,
  { table, chunks }: Chunked,
  row: Row,
  column: number,
  forChange?: boolean,
): Task<FoundRow[]> {
  const ranges = [rangeOf([...keyOf(table.clustered, row), encodeNumber(column)])];
  return chunks ? yield* readAll(openCursor(transaction, chunks, { ranges, forChange })) : [];
}

function joined(parts: Field[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + (part?.length ?? 0), 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part ?? [], at);
    at += part?.length ?? 0;
  }
  return whole;
}

export function openWholeRows(transaction: Transaction, target: Chunked, request: ReadRequest): RowCursor {
  const rows = openCursor(transaction, target.table, request);
  if (!target.chunks) return rows;
  return {
    *next() {
      const found = yield* rows.next();
      if (!found) return null;
      const row = found.row.slice();
      for (const column of continued(target, row)) {
        const chunks = yield* findChunks(transaction, target, row, column, request.forChange);
        row[column] = joined([row[column], ...chunks.map((chunk) => chunk.row.at(-1) ?? null)]);
      }
      return { ...found, row };
    },
    close: () => rows.close(),
  };
}

function* insertChunks(transaction: Transaction, { table, chunks }: Chunked, row: Row, column: number): Task {
  const rest = row[column]?.subarray(PREFIX_BYTES);
  for (let chunk = 0; chunks && rest && chunk * CHUNK_BYTES < rest.length; chunk++) {
    const bytes = rest.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES);
    yield* insertRow(transaction, chunks, [
      ...keyOf(table.clustered, row),
      encodeNumber(column),
      encodeNumber(chunk),
      bytes,
    ]);
  }
}

function* deleteChunks(transaction: Transaction, target: Chunked, row: Row, column: number): Task {
  if (!target.chunks) return;
  for (const chunk of yield* findChunks(transaction, target, row, column, true))
    yield* deleteRow(transaction, target.chunks, chunk);
}

function* insertWithChunks(transaction: Transaction, target: Chunked, row: Row): Task {
  yield* insertRow(transaction, target.table, stored(target, row));
  for (const column of continued(target, row)) yield* insertChunks(transaction, target, row, column);
}

export function insertWhole(transaction: Transaction, target: Chunked, row: Row): Task {
  return target.chunks ? insertWithChunks(transaction, target, row) : insertRow(transaction, target.table, row);
}

/** The row that now has a key. A statement that was handed its rows finds them so when it has started over. */
function* readAgain(transaction: Transaction, target: Chunked, { row }: FoundRow): Task<FoundRow | undefined> {
  const ranges = [rangeOf(keyOf(target.table.clustered, row))];
  return (yield* readAll(openWholeRows(transaction, target, { ranges, forChange: true })))[0];
}

export function* deleteWhole(transaction: Transaction, target: Chunked, given: FoundRow): Task {
  const found = transaction.hasStaleRows ? yield* readAgain(transaction, target, given) : given;
  if (!found) return;
  const { row, cursor } = found;
  yield* deleteRow(transaction, target.table, { row: stored(target, row), cursor });
  for (const column of continued(target, row)) yield* deleteChunks(transaction, target, row, column);
}

/** Returns whether the row changed. */
export function* updateWhole(transaction: Transaction, target: Chunked, given: FoundRow, row: Row): Task<boolean> {
  const found = transaction.hasStaleRows ? yield* readAgain(transaction, target, given) : given;
  if (!found) return false;
  const { row: old, cursor } = found;
  const changed = yield* updateRow(
    transaction,
    target.table,
    { row: stored(target, old), cursor },
    stored(target, row),
  );
  if (!target.chunks) return changed;
  const differs = (column: number): boolean => !areSameBytes(old[column], row[column]);
  const moved = target.table.clustered.key.columns.some(differs);
  const rewritten = longColumns(target.table.design).filter((column) => moved || differs(column));
  for (const column of rewritten) {
    yield* deleteChunks(transaction, target, old, column);
    yield* insertChunks(transaction, target, row, column);
  }
  return changed || rewritten.length > 0;
}
