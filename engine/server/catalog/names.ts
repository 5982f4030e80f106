// Which names are valid, and what the catalog has under them.

import type { Task } from '../../threads/thread';
import { errors } from '../errors';
import type { CatalogTable, CatalogUser } from './catalog';
import { readDatabases } from './catalog';
import type { QualifiedName, View } from './definition';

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

export function* findTable(user: CatalogUser, { database, name }: QualifiedName): Task<CatalogTable | undefined> {
  return (yield* readDatabases(user)).get(database)?.tables.get(name);
}

export function* findView(user: CatalogUser, { database, name }: QualifiedName): Task<View | undefined> {
  return (yield* readDatabases(user)).get(database)?.views.get(name);
}
