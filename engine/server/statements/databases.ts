import type { StatementOf } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { readDatabases, saveDatabase } from '../catalog/catalog';
import { removeTable } from '../catalog/lifecycle';
import {
  checkDatabaseName,
  databaseExists,
  refuseInformationSchema,
  requireDatabase,
  SYSTEM_DATABASES,
} from '../catalog/lookup';
import type { Context } from '../context';
import { errors, unsupported } from '../errors';
import { dropSchemaEvents } from '../events/drop';
import { DEFAULT_COLLATION } from '../values/collations';
import { collationOfClause } from '../values/find-collation';

export function* createDatabase(
  context: Context,
  { name, ifNotExists, options }: StatementOf<'create-database'>,
): Task<Answer> {
  const collation = collationOfClause(options) ?? DEFAULT_COLLATION;
  refuseInformationSchema(context, name);
  if (yield* databaseExists(context, name)) {
    context.diagnostics.failUnless(ifNotExists, errors.databaseExists(name));
    return { affectedRows: 0 };
  }
  yield* saveDatabase(context, name, { collation: collation.name });
  return { affectedRows: 1 };
}

/** Counts the tables that went with it. Other connections keep its name as their current database. */
export function* dropDatabase(context: Context, { name, ifExists }: StatementOf<'drop-database'>): Task<Answer> {
  checkDatabaseName(name);
  refuseInformationSchema(context, name);
  if (SYSTEM_DATABASES.includes(name)) throw unsupported('dropping a system database');
  const database = (yield* readDatabases(context)).get(name);
  if (database) {
    for (const table of database.tables.values()) yield* removeTable(context, table);
    yield* saveDatabase(context, name, null);
    yield* dropSchemaEvents(context, name);
  } else {
    context.diagnostics.failUnless(ifExists, errors.noDatabaseToDrop(name));
  }
  if (context.connection.database === name) context.connection.database = null;
  return { affectedRows: database?.tables.size ?? 0 };
}

export function* switchDatabase(context: Context, { name }: StatementOf<'use'>): Task<Answer> {
  yield* requireDatabase(context, name);
  context.connection.database = name;
  return { affectedRows: 0 };
}
