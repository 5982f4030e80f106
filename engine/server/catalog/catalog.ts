// The databases, tables and views. The truth is a system table in shared memory, and each thread keeps a copy with its
// tables opened. InnoDB: `dict_sys`. MariaDB: the table definition cache.
//
// A change rewrites one entry, notes its name in a journal, and is applied to the copy of the thread that made it.
// Before another thread uses its copy, it looks at the journal's length, and rereads the entries whose names it has
// missed. The dictionary mutex guards the table and the journal.

import {
  atomically,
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
import type { RegionSizes } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { errors } from '../errors';
import { Journal, UNREAD } from '../shared/journal';
import { readText, writeText } from '../shared/values';
import {
  designOf,
  type QualifiedName,
  type TableDefinition,
  type Versioned,
  type View,
  type ViewDefinition,
} from './definition';
import { type Chunked, chunksDesignOf, insertWhole, longColumns } from './long-values';
import {
  createSystemTable,
  type Entry,
  existingSystemTable,
  readEntries,
  type Stored,
  type StoredTable,
  SYSTEM_PAGE_SIZE,
  writeEntry,
} from './system-table';

export const MYSQL = 'mysql';

/**
 * The system databases can be listed and chosen.
 * The few tables that they have can be read, and those of `mysql` edited.
 */
export const SYSTEM_DATABASES = ['information_schema', 'mysql', 'performance_schema', 'sys'];
export const NAME_LENGTH_MAX = 64;

export function isValidName(name: string): boolean {
  return name.length <= NAME_LENGTH_MAX && /^[^\0\ud800-\udfff]+$/.test(name) && !name.endsWith(' ');
}

export function checkDatabaseName(name: string): void {
  if (!isValidName(name)) throw errors.badDatabaseName(name);
}

export const isInformationSchema = (database: string | null): boolean =>
  database?.toLowerCase() === 'information_schema';

/** A table of the `mysql` database. */
export interface SystemTableDesign {
  readonly name: string;
  readonly definition: TableDefinition;
  /** The rows that it starts with. */
  readonly firstRows: Row[];
}

export interface CatalogTable extends QualifiedName, Chunked, Versioned {
  readonly definition: TableDefinition;
}

export interface Database extends Versioned {
  readonly collation: string;
  readonly tables: NameMap<CatalogTable>;
  readonly views: NameMap<View>;
}

/** One thread's copy. It changes in place, but a table or a view that has been taken from it never does. */
export interface Catalog {
  readonly systemTable: Table;
  /** How many of the journal's changes it has seen. An entry's version is that count just after it was written. */
  version: number;
  databases: NameMap<Database>;
  mysqlTables: NameMap<CatalogTable>;
  /** What lies in each tablespace, by its id: the catalog's own table, the named ones, and their chunks. */
  spaces: Map<number, Table>;
}

/** A server or a statement's context. */
export interface CatalogUser {
  readonly thread: Thread;
  readonly catalog: Catalog;
}

/** Finds an object by its name at once, and sorts the names only when they are listed. */
export class NameMap<Value> {
  private readonly byName = new Map<string, Value>();
  private sortedNames: readonly string[] | null = null;

  get(name: string): Value | undefined {
    return this.byName.get(name);
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  set(name: string, value: Value): void {
    this.byName.set(name, value);
    this.sortedNames = null;
  }

  delete(name: string): void {
    if (this.byName.delete(name)) this.sortedNames = null;
  }

  /** A valid name has no surrogates, so this is the order of the system table's bytes. */
  keys(): readonly string[] {
    this.sortedNames ??= [...this.byName.keys()].sort();
    return this.sortedNames;
  }

  values(): Value[] {
    return this.keys().flatMap((name) => this.get(name) ?? []);
  }
}

/** A slot has the names of a database and of an object in it, each of at most 64 characters. */
const NAME_WORDS = 32;
const CATALOG_JOURNAL = new Journal(({ at }) => at.catalogJournal, 256, 2 * NAME_WORDS);

export const CATALOG_REGIONS: RegionSizes = { catalogJournal: CATALOG_JOURNAL.regionWords };

declare module '../../threads/memory' {
  interface Regions {
    catalogJournal: number;
  }
}

function emptyCatalog(systemTable: Table, version: number): Catalog {
  const spaces = new Map([[systemTable.place.space, systemTable]]);
  return { systemTable, version, databases: new NameMap(), mysqlTables: new NameMap(), spaces };
}

/** InnoDB: `dict_create`. */
export function* createCatalog(thread: Thread): Task<Catalog> {
  return emptyCatalog(yield* createSystemTable(thread), 0);
}

/** A further copy. It is read when it is first used. */
export function openCatalog(): Catalog {
  return emptyCatalog(existingSystemTable(), UNREAD);
}

/** A crash loses the journal, so versions go on from the highest that is stored. No other thread may run. */
export function* recoverCatalog({ thread, catalog }: CatalogUser): Task {
  const entries = yield* readEntries(thread, catalog.systemTable);
  const highest = entries.reduce((most, { version }) => Math.max(most, version), 0);
  CATALOG_JOURNAL.forget(thread.memory, highest);
}

/** The thread's copy, brought up to date. */
export function* readCatalog(user: CatalogUser): Task<Catalog> {
  const { thread, catalog } = user;
  if (catalog.version !== CATALOG_JOURNAL.length(thread.memory)) yield* underDictionaryMutex(thread, catchUp(user));
  return catalog;
}

/** The users' databases. */
export function* readDatabases(user: CatalogUser): Task<NameMap<Database>> {
  return (yield* readCatalog(user)).databases;
}

export function* databaseExists(user: CatalogUser, name: string): Task<boolean> {
  checkDatabaseName(name);
  return SYSTEM_DATABASES.includes(name) || (yield* readDatabases(user)).has(name);
}

export function* requireDatabase(user: CatalogUser, name: string): Task {
  if (!(yield* databaseExists(user, name))) throw errors.unknownDatabase(name);
}

export function* findTable(user: CatalogUser, { database, name }: QualifiedName): Task<CatalogTable | undefined> {
  return (yield* readDatabases(user)).get(database)?.tables.get(name);
}

export function* findView(user: CatalogUser, { database, name }: QualifiedName): Task<View | undefined> {
  return (yield* readDatabases(user)).get(database)?.views.get(name);
}

/** The users' tables, in the order of their databases and names. */
export function* listTables(user: CatalogUser): Task<CatalogTable[]> {
  return (yield* readDatabases(user)).values().flatMap(({ tables }) => tables.values());
}

/** A system table gets its tablespace when it is first opened. Until then it has only its first rows. */
export function* findSystemTable(user: CatalogUser, { name }: SystemTableDesign): Task<CatalogTable | undefined> {
  return (yield* readCatalog(user)).mysqlTables.get(name);
}

export function* openSystemTable(user: CatalogUser, design: SystemTableDesign): Task<CatalogTable> {
  return (yield* findSystemTable(user, design)) ?? (yield* underDictionaryMutex(user.thread, install(user, design)));
}

function* install(user: CatalogUser, { name, definition, firstRows }: SystemTableDesign): Task<CatalogTable> {
  const { thread, catalog } = user;
  // Another thread may have been quicker.
  yield* catchUp(user);
  if (!catalog.mysqlTables.has(name)) {
    const create = (design: TableDesign): Task<TablePlace> => createTable(thread, design, SYSTEM_PAGE_SIZE, 'system');
    const design = designOf(definition);
    const place = yield* create(design);
    const chunksPlace = longColumns(design).length > 0 ? yield* create(chunksDesignOf(design)) : undefined;
    const stored = { definition, place, chunksPlace };
    const target = open(stored);
    for (const row of firstRows) yield* atomically(createTransaction(thread), (work) => insertWhole(work, target, row));
    yield* save(user, { database: MYSQL, name }, { kind: 'table', ...stored });
  }
  const table = catalog.mysqlTables.get(name);
  assert(table, `mysql.${name} was saved and not read back`);
  return table;
}

/** Null removes the database's entry. */
export function* saveDatabase(user: CatalogUser, database: string, stored: Pick<Database, 'collation'> | null): Task {
  const name = { database, name: '' };
  yield* underDictionaryMutex(user.thread, save(user, name, stored && { kind: 'database', ...stored }));
}

/** Null removes the table's entry. */
export function* saveTable(user: CatalogUser, name: QualifiedName, stored: StoredTable | null): Task {
  yield* underDictionaryMutex(user.thread, save(user, name, stored && { kind: 'table', ...stored }));
}

/** Null removes the view's entry. */
export function* saveView(user: CatalogUser, name: QualifiedName, definition: ViewDefinition | null): Task {
  yield* underDictionaryMutex(user.thread, save(user, name, definition && { kind: 'view', definition }));
}

function* save(user: CatalogUser, { database, name }: QualifiedName, stored: Stored | null): Task {
  const { thread, catalog } = user;
  const version = CATALOG_JOURNAL.length(thread.memory) + 1;
  yield* writeEntry(thread, catalog.systemTable, { database, name }, stored && { database, name, version, ...stored });
  const slot = CATALOG_JOURNAL.append(thread.memory);
  writeText(thread.words, slot, NAME_WORDS, database);
  writeText(thread.words, slot + NAME_WORDS, NAME_WORDS, name);
  // The writer reads its entry back like any other thread, so that all copies are made in one way.
  yield* catchUp(user);
}

/** Stepped threads may share a copy, so it changes only after the last page has been read, in one step. */
function* catchUp({ thread, catalog }: CatalogUser): Task {
  const { memory, words } = thread;
  const slots = CATALOG_JOURNAL.since(memory, catalog.version);
  if (slots) {
    const changes: [QualifiedName, Entry | undefined][] = [];
    for (const slot of slots) {
      const name = {
        database: readText(words, slot, NAME_WORDS),
        name: readText(words, slot + NAME_WORDS, NAME_WORDS),
      };
      changes.push([name, (yield* readEntries(thread, catalog.systemTable, name)).at(0)]);
    }
    for (const [name, entry] of changes) apply(catalog, name, entry);
  } else {
    const fresh = emptyCatalog(catalog.systemTable, UNREAD);
    for (const entry of yield* readEntries(thread, catalog.systemTable)) apply(fresh, entry, entry);
    Object.assign(catalog, fresh);
  }
  catalog.version = CATALOG_JOURNAL.length(memory);
}

/**
 * Makes the copy agree with a name's entry, or with its lack of one. A database is created before its tables and
 * dropped after them, so in the journal's order each table that still exists finds its database in the copy.
 */
function apply(catalog: Catalog, { database, name }: QualifiedName, entry: Entry | undefined): void {
  const { databases, spaces } = catalog;
  const home = databases.get(database);
  if (entry?.kind === 'database') {
    const { collation, version } = entry;
    databases.set(database, { tables: new NameMap(), views: new NameMap(), ...home, collation, version });
    return;
  }
  if (name === '') {
    databases.delete(database);
    return;
  }

  const tables = database === MYSQL ? catalog.mysqlTables : home?.tables;
  for (const { place } of storedParts(tables?.get(name))) spaces.delete(place.space);
  tables?.delete(name);
  home?.views.delete(name);
  if (entry?.kind === 'view') home?.views.set(name, { ...entry.definition, database, name, version: entry.version });
  if (entry?.kind === 'table') {
    const opened = { database, name, version: entry.version, definition: entry.definition, ...open(entry) };
    tables?.set(name, opened);
    for (const table of storedParts(opened)) spaces.set(table.place.space, table);
  }
}

function storedParts(opened: Chunked | undefined): Table[] {
  return [opened?.table, opened?.chunks].filter((table) => table !== undefined);
}

/** InnoDB: `dict_load_table`. */
function open({ definition, place, chunksPlace }: StoredTable): Chunked {
  const design = designOf(definition);
  return { table: openTable(design, place), chunks: chunksPlace && openTable(chunksDesignOf(design), chunksPlace) };
}
