// The tables of the `mysql` database. They are B-trees like any other, which SQL can read and edit; this is how the
// engine's own code does. Rows are named by the values of their key's columns, which are all text.

import type { FoundRow, Index } from '../../storage/handler';
import { atomically, createTransaction, rangeOf, readAll } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { UTF8MB4 } from '../../types/charsets';
import { DEFAULT_COLLATION } from '../../types/collations';
import { type CatalogUser, findSystemTable, openSystemTable, type SystemTableDesign } from './catalog';
import { PRIMARY } from './definition';
import { type Chunked, deleteWhole, insertWhole, openWholeRows, updateWhole } from './long-values';
import { decodeRow, definitionsOf, encodeRow, type SystemColumns } from './system-columns';

export interface SystemTable<Values> extends SystemTableDesign {
  readonly columns: SystemColumns<Values>;
}

export type ValuesOf<Table> = Table extends SystemTable<infer Values> ? Values : never;

/** The key is the first so many columns. */
export function defineSystemTable<Values>(
  name: string,
  keyColumns: number,
  columns: SystemColumns<Values>,
  firstValues: NoInfer<Values>[] = [],
): SystemTable<Values> {
  const keys = [{ name: PRIMARY, columns: [...Array(keyColumns).keys()], unique: true }];
  const options = {
    rowFormat: 'dynamic',
    rowFormatGiven: false,
    collation: DEFAULT_COLLATION.name,
    comment: '',
  } as const;
  const firstRows = firstValues.map((values) => encodeRow(columns, values));
  return { name, columns, firstRows, definition: { columns: definitionsOf(columns), keys, ...options } };
}

/** The table with a second key, which only `readThroughIgnoredKey` reads, so that SELECT keeps the first one's order. */
export function withIgnoredKey<Values>(
  table: SystemTable<Values>,
  names: (keyof Values & string)[],
): SystemTable<Values> {
  const { definition } = table;
  const columns = names.map((name) => definition.columns.findIndex((column) => column.name === name));
  return { ...table, definition: { ...definition, ignoredKeys: [{ name: names[0], columns, unique: false }] } };
}

function find({ thread }: CatalogUser, target: Chunked, key: string[], index?: Index): Task<FoundRow[]> {
  const ranges = [rangeOf(key.map((part) => UTF8MB4.encode(part)))];
  return readAll(openWholeRows(createTransaction(thread), target, { index, ranges }));
}

/** First rows can be searched only once they are stored. */
function findWithRows(user: CatalogUser, table: SystemTableDesign): Task<Chunked | undefined> {
  return table.firstRows.length > 0 ? openSystemTable(user, table) : findSystemTable(user, table);
}

/** The rows whose keys begin so, in order. */
export function* readSystemRows<Values>(
  user: CatalogUser,
  table: SystemTable<Values>,
  key: string[] = [],
): Task<Values[]> {
  const target = yield* (key.length > 0 ? findWithRows : findSystemTable)(user, table);
  const rows = target ? (yield* find(user, target, key)).map(({ row }) => row) : table.firstRows;
  return rows.map((row) => decodeRow(table.columns, row));
}

export function* readThroughIgnoredKey<Values>(
  user: CatalogUser,
  table: SystemTable<Values>,
  key: string[],
): Task<Values[]> {
  const target = yield* findWithRows(user, table);
  const rows = target ? yield* find(user, target, key, target.table.secondaries[0]) : [];
  return rows.map(({ row }) => decodeRow(table.columns, row));
}

/** Takes the place of the row that has the key, if there is one. The values may have another key. */
export function* saveSystemRow<Values>(
  user: CatalogUser,
  table: SystemTable<Values>,
  key: string[],
  values: Values,
): Task {
  const target = yield* openSystemTable(user, table);
  const [old] = yield* find(user, target, key);
  const row = encodeRow(table.columns, values);
  yield* atomically<unknown>(createTransaction(user.thread), (work) =>
    old ? updateWhole(work, target, old, row) : insertWhole(work, target, row),
  );
}

/** Deletes the rows whose keys begin so, and counts them. */
export function* deleteSystemRows(user: CatalogUser, table: SystemTableDesign, key: string[]): Task<number> {
  const target = yield* findWithRows(user, table);
  if (!target) return 0;
  const rows = yield* find(user, target, key);
  yield* atomically(createTransaction(user.thread), function* (work) {
    for (const found of rows) yield* deleteWhole(work, target, found);
  });
  return rows.length;
}
