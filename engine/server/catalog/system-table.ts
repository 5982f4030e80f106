// The catalog's own table. Each database, table and view has an entry there: JSON under its name, cut into chunks that
// fit a record. A database's entry has the empty name, so it sorts just before its tables. InnoDB: `SYS_TABLES`, with
// `SYS_COLUMNS` and `SYS_INDEXES`.

import {
  atomically,
  createTable,
  createTransaction,
  deleteRow,
  type Field,
  firstTablePlace,
  insertRow,
  openCursor,
  openTable,
  rangeOf,
  readAll,
  type Table,
  type TableDesign,
  type TablePlace,
} from '../../storage/handler';
import { assert } from '../../threads/assert';
import type { Task, Thread } from '../../threads/thread';
import { BINARY, convertText, UTF8MB4 } from '../../types/charsets';
import { BINARY_COLLATION } from '../../types/collations';
import type { TypeDescription } from '../../types/column-type';
import { encodeInteger } from '../../types/columns/integers';
import { fieldShapeOf, varchar } from '../../types/registry';
import type { QualifiedName, TableDefinition, Versioned, ViewDefinition } from './definition';

/** What is stored under a name. */
export type Stored =
  | { readonly kind: 'database'; readonly collation: string }
  | ({ readonly kind: 'table' } & StoredTable)
  | { readonly kind: 'view'; readonly definition: ViewDefinition };

export interface StoredTable {
  readonly definition: TableDefinition;
  readonly place: TablePlace;
  readonly chunksPlace?: TablePlace;
}

export type Entry = QualifiedName & Stored & Versioned;

export const SYSTEM_PAGE_SIZE = 16_384;
const CHUNK_BYTES = 4000;
const CHUNK_NUMBER_BYTES = 2;
const NAME = varchar(256, BINARY_COLLATION);
const COLUMNS: Record<string, TypeDescription> = {
  database: NAME,
  name: NAME,
  chunk: { name: 'smallint', unsigned: true },
  text: varchar(CHUNK_BYTES, BINARY_COLLATION),
};

const DESIGN: TableDesign = {
  compact: true,
  columns: Object.entries(COLUMNS).map(([name, type]) => fieldShapeOf({ name, type, nullable: false }, true)),
  primary: { name: 'PRIMARY', columns: [0, 1, 2], unique: true },
  secondaries: [],
};

export function* createSystemTable(thread: Thread): Task<Table> {
  return openTable(DESIGN, yield* createTable(thread, DESIGN, SYSTEM_PAGE_SIZE, 'system'));
}

/** It is the first table that a server makes, so it always lies in the same place. */
export function existingSystemTable(): Table {
  return openTable(DESIGN, firstTablePlace('PRIMARY', SYSTEM_PAGE_SIZE));
}

const keyOf = ({ database, name }: QualifiedName): Field[] => [UTF8MB4.encode(database), UTF8MB4.encode(name)];

/** The entry of one name if it has one, or else all entries in the order of their names. */
export function* readEntries(thread: Thread, table: Table, only?: QualifiedName): Task<Entry[]> {
  const ranges = [rangeOf(only ? keyOf(only) : [])];
  const texts: string[] = [];
  for (const { row } of yield* readAll(openCursor(createTransaction(thread), table, { ranges }))) {
    const [, , chunk, part] = row;
    assert(chunk && part, 'a chunk of the catalog is NULL');
    if (chunk.every((byte) => byte === 0)) texts.push('');
    texts[texts.length - 1] += BINARY.decode(part);
  }
  // A chunk may end inside a character, so bytes become text only once they are joined.
  return texts.map((bytes) => JSON.parse(convertText(bytes, BINARY, UTF8MB4)));
}

/** Replaces what the name has. Null removes it. */
export function* writeEntry(thread: Thread, table: Table, name: QualifiedName, entry: Entry | null): Task {
  const key = keyOf(name);
  const transaction = createTransaction(thread);
  const old = yield* readAll(openCursor(transaction, table, { ranges: [rangeOf(key)] }));
  const bytes = UTF8MB4.encode(entry ? JSON.stringify(entry) : '');
  yield* atomically(transaction, function* () {
    for (const found of old) yield* deleteRow(transaction, table, found);
    for (let chunk = 0; chunk * CHUNK_BYTES < bytes.length; chunk++) {
      const part = bytes.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES);
      yield* insertRow(transaction, table, [...key, encodeInteger(chunk, CHUNK_NUMBER_BYTES, true), part]);
    }
  });
}
