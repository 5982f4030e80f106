// The catalog's own table. Each database and each table is a text under its name, cut into chunks that fit a record.
// A database's entry has the empty name, so it sorts just before its tables.

import {
  atomically,
  createTable,
  createTransaction,
  deleteRow,
  firstTablePlace,
  insertRow,
  openCursor,
  openTable,
  rangeOf,
  readAll,
  type Table,
  type TableDesign,
} from '../../storage/handler';
import type { Task, Thread } from '../../threads/thread';
import { BINARY, convertText, UTF8MB4 } from '../../types/charsets';
import { BINARY_COLLATION } from '../../types/collations';
import type { TypeDescription } from '../../types/column-type';
import { encodeInteger } from '../../types/columns/integers';
import { fieldShapeOf, varchar } from '../../types/registry';

export interface Entry {
  database: string;
  name: string;
  text: string;
}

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

/** In the order of their names. */
export function* readEntries(thread: Thread, table: Table): Task<Entry[]> {
  const entries: Entry[] = [];
  for (const { row } of yield* readAll(openCursor(createTransaction(thread), table))) {
    const [database, name, , text] = row.map((field) => (field ? BINARY.decode(field) : ''));
    const last = entries.at(-1);
    if (last?.database === database && last.name === name) last.text += text;
    else entries.push({ database, name, text });
  }
  // A chunk may end inside a character, so bytes become text only once they are joined.
  const decode = (bytes: string): string => convertText(bytes, BINARY, UTF8MB4);
  return entries.map(({ database, name, text }) => ({
    database: decode(database),
    name: decode(name),
    text: decode(text),
  }));
}

/** Replaces an entry. An empty text removes it. */
export function* writeEntry(thread: Thread, table: Table, { database, name, text }: Entry): Task {
  const key = [UTF8MB4.encode(database), UTF8MB4.encode(name)];
  const transaction = createTransaction(thread);
  const old = yield* readAll(openCursor(transaction, table, { ranges: [rangeOf(key)] }));
  const bytes = UTF8MB4.encode(text);
  yield* atomically(transaction, function* () {
    for (const found of old) yield* deleteRow(transaction, table, found);
    for (let chunk = 0; chunk * CHUNK_BYTES < bytes.length; chunk++) {
      const part = bytes.subarray(chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES);
      yield* insertRow(transaction, table, [...key, encodeInteger(chunk, CHUNK_NUMBER_BYTES, true), part]);
    }
  });
}
