import type { CreateTable, StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { DEFAULT_COLLATION } from '../../../types/collations';
import type { Answer } from '../../answer';
import { readDatabases } from '../../catalog/catalog';
import type { TableDefinition } from '../../catalog/definition';
import { collationNamed } from '../../catalog/find-collation';
import { errors } from '../../errors';
import type { Context } from '../../session/context';
import { findTable, findView, qualify, qualifyAll, requireTable } from '../../session/names';
import { checkColumnNames, defineColumn, withDefault } from './columns';
import { withKeys } from './keys';
import { withOptions } from './options';
import { checkSizes } from './sizes';
import { installTable, raiseAutoIncrement, removeTable, replaceTable } from './tablespaces';

/** The checks come in the server's order, which decides the error when several things are wrong. */
export function* createTable(context: Context, statement: CreateTable): Task<Answer> {
  const { defaultRowFormat: rowFormat, pageSize } = context.server.settings;
  const name = qualify(context, statement.table);
  const database = (yield* readDatabases(context)).get(name.database);
  const collation = database?.collation ?? DEFAULT_COLLATION.name;
  const blank: TableDefinition = { columns: [], keys: [], rowFormat, rowFormatGiven: false, collation, comment: '' };
  const bare = withOptions(context, blank, statement.options);
  const columns = statement.columns.map((clause) => defineColumn(clause, collationNamed(bare.collation)));
  if (database?.tables.has(name.name) || database?.views.has(name.name)) {
    context.diagnostics.failUnless(statement.ifNotExists, errors.tableExists(name.name));
    return { affectedRows: 0 };
  }

  checkColumnNames(columns);
  const keyed = withKeys(context, { ...bare, columns }, statement.keys);
  checkSizes(keyed, pageSize);
  const definition = {
    ...keyed,
    columns: keyed.columns.map((column, i) => withDefault(context, column, statement.columns[i])),
  };
  if (!database) throw errors.unknownDatabase(name.database);

  const first = columns.some(({ autoIncrement }) => autoIncrement) && statement.options.autoIncrement;
  yield* installTable(
    context,
    name,
    definition,
    first ? (table) => raiseAutoIncrement(context, table, BigInt(first)) : undefined,
  );
  return { affectedRows: 0 };
}

/** The tables that exist are dropped even if others do not. */
export function* dropTables(context: Context, { tables, ifExists }: StatementOf<'drop-table'>): Task<Answer> {
  const missing: string[] = [];
  const views: string[] = [];
  for (const name of qualifyAll(context, tables)) {
    const found = yield* findTable(context, name);
    if (found) yield* removeTable(context, found);
    else ((yield* findView(context, name)) ? views : missing).push(`${name.database}.${name.name}`);
  }
  for (const view of views) context.diagnostics.failUnless(ifExists, errors.isView(view));
  if (missing.length > 0) context.diagnostics.failUnless(ifExists, errors.unknownTable(missing.join(',')));
  return { affectedRows: 0 };
}

/** The table gets a new, empty tablespace, so its AUTO_INCREMENT counter starts again. */
export function* truncate(context: Context, { table }: StatementOf<'truncate'>): Task<Answer> {
  const found = yield* requireTable(context, table);
  yield* replaceTable(context, found, found.definition);
  return { affectedRows: 0 };
}
