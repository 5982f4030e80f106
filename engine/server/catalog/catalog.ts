// The databases, tables and views. The truth is a system table in shared memory; each thread keeps an opened copy, and reads
// it anew when the version word says that another has changed it.

import {
  advance,
  atomically,
  catalogVersion,
  createTable,
  createTransaction,
  openTable,
  type Row,
  type Table,
  type TableDesign,
  type TablePlace,
  underDictionaryMutex,
} from '../../storage/handler';
import { assert } from '../../threads/assert';
import type { Task, Thread } from '../../threads/thread';
import type { QualifiedName, View, ViewDefinition } from './definition';
import { designOf, type TableDefinition } from './definition';
import { type Chunked, chunksDesignOf, insertWhole, longColumns } from './long-values';
import {
  createSystemTable,
  type Entry,
  existingSystemTable,
  readEntries,
  SYSTEM_PAGE_SIZE,
  writeEntry,
} from './system-table';

export const MYSQL = 'mysql';

export interface StoredTable {
  readonly definition: TableDefinition;
  readonly place: TablePlace;
  readonly chunksPlace?: TablePlace;
}

/** A table of the `mysql` database. */
export interface SystemTableDesign {
  readonly name: string;
  readonly definition: TableDefinition;
  /** The rows that it starts with. */
  readonly firstRows: Row[];
}

export interface CatalogTable extends QualifiedName, Chunked {
  readonly definition: TableDefinition;
}

export interface Database {
  readonly collation: string;
  readonly tables: Map<string, CatalogTable>;
  readonly views: Map<string, View>;
}

export interface Catalog {
  readonly systemTable: Table;
  version: number;
  databases: Map<string, Database>;
  mysqlTables: Map<string, CatalogTable>;
  /** By the text of their entries, so that a new version reopens only the tables that changed. */
  opened: Map<string, CatalogTable>;
}

/** A server or a statement's context. */
export interface CatalogUser {
  readonly thread: Thread;
  readonly catalog: Catalog;
}

/** The version of a copy that has not been read yet. */
const UNREAD = -1;

function emptyCatalog(systemTable: Table, version: number): Catalog {
  return { systemTable, version, databases: new Map(), mysqlTables: new Map(), opened: new Map() };
}

export function* createCatalog(thread: Thread): Task<Catalog> {
  return emptyCatalog(yield* createSystemTable(thread), catalogVersion(thread.memory));
}

export function openCatalog(): Catalog {
  return emptyCatalog(existingSystemTable(), UNREAD);
}

/** The users' databases by name, in order. */
export function* readDatabases(user: CatalogUser): Task<Map<string, Database>> {
  const { thread, catalog } = user;
  if (catalog.version !== catalogVersion(thread.memory)) yield* underDictionaryMutex(thread, reload(user));
  return catalog.databases;
}

/** The users' tables, in the order of their databases and names. */
export function* listTables(user: CatalogUser): Task<CatalogTable[]> {
  return [...(yield* readDatabases(user)).values()].flatMap(({ tables }) => [...tables.values()]);
}

/** A system table gets its tablespace when it is first opened. Until then it has only its first rows. */
export function* findSystemTable(user: CatalogUser, { name }: SystemTableDesign): Task<CatalogTable | undefined> {
  yield* readDatabases(user);
  return user.catalog.mysqlTables.get(name);
}

export function* openSystemTable(user: CatalogUser, design: SystemTableDesign): Task<CatalogTable> {
  return (yield* findSystemTable(user, design)) ?? (yield* underDictionaryMutex(user.thread, install(user, design)));
}

function* install(user: CatalogUser, { name, definition, firstRows }: SystemTableDesign): Task<CatalogTable> {
  const { thread, catalog } = user;
  // Another thread may have been quicker.
  yield* reload(user);
  if (!catalog.mysqlTables.has(name)) {
    const create = (design: TableDesign): Task<TablePlace> => createTable(thread, design, SYSTEM_PAGE_SIZE, 'system');
    const design = designOf(definition);
    const place = yield* create(design);
    const chunksPlace = longColumns(design).length > 0 ? yield* create(chunksDesignOf(design)) : undefined;
    const target = {
      table: openTable(design, place),
      chunks: chunksPlace && openTable(chunksDesignOf(design), chunksPlace),
    };
    for (const row of firstRows) yield* atomically(createTransaction(thread), (work) => insertWhole(work, target, row));
    yield* save(user, { database: MYSQL, name }, { definition, place, chunksPlace });
  }
  const table = catalog.mysqlTables.get(name);
  assert(table, `mysql.${name} was saved and not read back`);
  return table;
}

/** Null removes the database's entry. */
export function* saveDatabase(user: CatalogUser, database: string, stored: Pick<Database, 'collation'> | null): Task {
  yield* underDictionaryMutex(user.thread, save(user, { database, name: '' }, stored));
}

/** Null removes the table's entry. */
export function* saveTable(user: CatalogUser, name: QualifiedName, stored: StoredTable | null): Task {
  yield* underDictionaryMutex(user.thread, save(user, name, stored));
}

/** Null removes the view's entry. */
export function* saveView(user: CatalogUser, name: QualifiedName, view: ViewDefinition | null): Task {
  yield* underDictionaryMutex(user.thread, save(user, name, view && { view }));
}

function* save(user: CatalogUser, { database, name }: QualifiedName, stored: object | null): Task {
  const { thread, catalog } = user;
  yield* writeEntry(thread, catalog.systemTable, { database, name, text: stored ? JSON.stringify(stored) : '' });
  advance(thread.memory, 'catalogVersion');
  // Reading it back now keeps the catalog's pages out of the next statement's trace.
  yield* reload(user);
}

function* reload({ thread, catalog }: CatalogUser): Task {
  const databases = new Map<string, Database>();
  const mysqlTables = new Map<string, CatalogTable>();
  const opened = new Map<string, CatalogTable>();
  for (const entry of yield* readEntries(thread, catalog.systemTable)) {
    if (entry.name === '') {
      const { collation }: Pick<Database, 'collation'> = JSON.parse(entry.text);
      databases.set(entry.database, { collation, tables: new Map(), views: new Map() });
    } else if (entry.text.startsWith('{"view":')) {
      const { view }: { view: ViewDefinition } = JSON.parse(entry.text);
      databases.get(entry.database)?.views.set(entry.name, { ...view, database: entry.database, name: entry.name });
    } else {
      const table = catalog.opened.get(entry.text) ?? open(entry);
      opened.set(entry.text, table);
      (entry.database === MYSQL ? mysqlTables : databases.get(entry.database)?.tables)?.set(entry.name, table);
    }
  }
  Object.assign(catalog, { version: catalogVersion(thread.memory), databases, mysqlTables, opened });
}

function open({ database, name, text }: Entry): CatalogTable {
  const { definition, place, chunksPlace }: StoredTable = JSON.parse(text);
  const design = designOf(definition);
  const chunks = chunksPlace && openTable(chunksDesignOf(design), chunksPlace);
  return { database, name, definition, table: openTable(design, place), chunks };
}
