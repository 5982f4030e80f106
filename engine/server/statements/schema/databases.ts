// CREATE DATABASE, DROP DATABASE and USE.
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { DEFAULT_COLLATION } from '../../../types/collations';
import type { Answer } from '../../answer';
import {
  databaseExists,
  readDatabases,
  requireDatabase,
  SYSTEM_DATABASES,
  saveDatabase,
  saveView,
} from '../../catalog/catalog';
import { collationOfClause } from '../../catalog/find-collation';
import { errors, unsupported } from '../../errors';
import { dropSchemaEvents } from '../../events/lifecycle';
import { snapshotDatabase } from '../../grants/rights';
import type { Context } from '../../session/context';
import { resolveDatabase } from '../../session/names';
import { removeTable } from './tables';

/** MariaDB: `mysql_create_db`. */
export function* createDatabase(
  context: Context,
  { name, ifNotExists, options }: StatementOf<'create-database'>,
): Task<Answer> {
  const collation = collationOfClause(options) ?? DEFAULT_COLLATION;
  if (yield* databaseExists(context, name)) {
    context.diagnostics.failUnless(ifNotExists, errors.databaseExists(name));
    return { affectedRows: 0 };
  }
  yield* saveDatabase(context, name, { collation: collation.name });
  return { affectedRows: 1 };
}

/**
 * Counts the tables and views that went with it. Other connections keep its name as their current database. MariaDB:
 * `mysql_rm_db`.
 */
export function* dropDatabase(context: Context, { name, ifExists }: StatementOf<'drop-database'>): Task<Answer> {
  if (SYSTEM_DATABASES.includes(name)) throw unsupported('dropping a system database');
  const database = (yield* readDatabases(context)).get(name);
  const [tables, views] = [database?.tables.values() ?? [], database?.views.values() ?? []];
  if (database) {
    for (const table of tables) yield* removeTable(context, table);
    for (const view of views) yield* saveView(context, view, null);
    yield* dropSchemaEvents(context, name);
    // The entry goes last, so that a crash leaves nothing that belongs to no database.
    yield* saveDatabase(context, name, null);
  } else {
    context.diagnostics.failUnless(ifExists, errors.noDatabaseToDrop(name));
  }
  if (context.connection.database === name) choose(context, null);
  return { affectedRows: tables.length + views.length };
}

function choose({ thread, connection }: Context, database: string | null): void {
  Object.assign(connection, { database, databaseSnapshot: snapshotDatabase(thread.memory, connection, database) });
}

/** MariaDB: `mysql_change_db`. */
export function* switchDatabase(context: Context, { name }: StatementOf<'use'>): Task<Answer> {
  const database = resolveDatabase(context, name);
  yield* requireDatabase(context, database);
  choose(context, database);
  return { affectedRows: 0 };
}
