// From the names in a statement to the catalog's databases and tables, with the server's errors.
import type { TableName } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { type CatalogTable, type CatalogUser, type QualifiedName, readDatabases } from '../catalog/catalog';
import type { View } from '../catalog/view';
import { errors, unsupported } from '../errors';
import type { Context } from './context';

/** They can be listed and chosen. The few tables that they have can be read, and those of `mysql` edited. */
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

export function* databaseExists(user: CatalogUser, name: string): Task<boolean> {
  checkDatabaseName(name);
  return SYSTEM_DATABASES.includes(name) || (yield* readDatabases(user)).has(name);
}

export function* requireDatabase(user: CatalogUser, name: string): Task {
  if (!(yield* databaseExists(user, name))) throw errors.unknownDatabase(name);
}

/** The database that a statement names, or else the connection's. */
export function resolveDatabase({ connection }: Context, named: string | undefined): string {
  const database = named ?? connection.database;
  if (database === null) throw errors.noDatabaseChosen();
  checkDatabaseName(database);
  return isInformationSchema(database) ? database.toLowerCase() : database;
}

export function resolveName(context: Context, { database, name }: TableName): QualifiedName {
  if (!isValidName(name)) throw errors.badTableName(name);
  return { database: resolveDatabase(context, database), name };
}

/** The same, as a place to look for users' tables in. */
export function chosenDatabase(context: Context, named: string | undefined): string {
  const database = resolveDatabase(context, named);
  if (SYSTEM_DATABASES.includes(database)) {
    throw unsupported(`this statement on the tables of ${database}`);
  }
  context.usedTables = true;
  return database;
}

export function qualify(context: Context, { database, name }: TableName): QualifiedName {
  if (!isValidName(name)) throw errors.badTableName(name);
  return { database: chosenDatabase(context, database), name };
}

export function qualifyAll(context: Context, tables: TableName[]): QualifiedName[] {
  const names = tables.map((table) => qualify(context, table));
  const twice = names.find((a, i) => names.slice(0, i).some((b) => a.database === b.database && a.name === b.name));
  if (twice) throw errors.tableNamedTwice(twice.name);
  return names;
}

export function* findTable(user: CatalogUser, { database, name }: QualifiedName): Task<CatalogTable | undefined> {
  return (yield* readDatabases(user)).get(database)?.tables.get(name);
}

export function* findView(user: CatalogUser, { database, name }: QualifiedName): Task<View | undefined> {
  return (yield* readDatabases(user)).get(database)?.views.get(name);
}

export function* requireTable(context: Context, table: TableName): Task<CatalogTable> {
  const name = qualify(context, table);
  const found = yield* findTable(context, name);
  if (!found) throw errors.noSuchTable(name.database, name.name);
  return found;
}
