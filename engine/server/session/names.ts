// From the names in a statement to the catalog's, with the connection's current database and MariaDB's errors.

import type { TableName } from '../../sql/expression-tree';
import type { Task } from '../../threads/thread';
import type { CatalogTable } from '../catalog/catalog';
import { checkDatabaseName, findTable, isInformationSchema, isValidName, SYSTEM_DATABASES } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { errors, unsupported } from '../errors';
import type { Context } from './context';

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
  const seen = new Set<string>();
  for (const { database, name } of names) {
    const key = `${database}\0${name}`;
    if (seen.has(key)) throw errors.tableNamedTwice(name);
    seen.add(key);
  }
  return names;
}

export function* requireTable(context: Context, table: TableName): Task<CatalogTable> {
  const name = qualify(context, table);
  const found = yield* findTable(context, name);
  if (!found) throw errors.noSuchTable(name.database, name.name);
  return found;
}
