// CREATE, DROP and TRUNCATE TABLE. A tablespace and its catalog entry come and go together: the space is built before
// its entry is written, and freed after its entry has gone, so a crash can leave only a space that nothing names.

import type { CreateTable, TableOptions } from '../../../sql/schema-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import {
  advanceAutoIncrement,
  createTable as createTablespace,
  dropTable,
  openTable,
  type Purpose,
  type Table,
} from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import { DEFAULT_COLLATION } from '../../../types/collations';
import { UNSIGNED_BIGINT } from '../../../types/numbers';
import type { Answer } from '../../answer';
import { type CatalogTable, findTable, findView, readDatabases, saveTable } from '../../catalog/catalog';
import type { QualifiedName } from '../../catalog/definition';
import { designOf, ROW_FORMATS, type TableDefinition } from '../../catalog/definition';
import { collationNamed, collationOfClause } from '../../catalog/find-collation';
import { missingName } from '../../catalog/mariadb-names';
import { errors, unsupported } from '../../errors';
import type { Context } from '../../session/context';
import { qualify, qualifyAll, requireTable } from '../../session/names';
import { checkColumnNames, defineColumn, withDefault } from './columns';
import { withKeys } from './keys';
import { checkSizes } from './sizes';

/**
 * The checks come in MariaDB's order, which decides the error when several things are wrong. MariaDB:
 * `mysql_create_table_no_lock`.
 */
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

/** The tables that exist are dropped even if others do not. MariaDB: `mysql_rm_table`. */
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

/** The definition with the options that are given. AUTO_INCREMENT is not part of it: the table itself keeps that. */
export function withOptions({ server }: Context, definition: TableDefinition, options: TableOptions): TableDefinition {
  const { engine = 'InnoDB', comment = definition.comment, connection = definition.connection } = options;
  if (engine.toLowerCase() !== 'innodb') throw missingName('storage engine', engine);

  const changed = {
    ...definition,
    comment,
    connection,
    collation: collationOfClause(options)?.name ?? definition.collation,
  };
  const asked = options.rowFormat?.toLowerCase();
  if (asked === undefined) return changed;
  if (asked === 'default') return { ...changed, rowFormat: server.settings.defaultRowFormat, rowFormatGiven: false };
  const rowFormat = ROW_FORMATS.find((format) => format === asked);
  if (!rowFormat) throw unsupported(`ROW_FORMAT=${asked.toUpperCase()}`);
  return { ...changed, rowFormat, rowFormatGiven: true };
}

/** Builds a new tablespace, has it filled, and only then points the name at it. A failure leaves nothing behind. */
function* installTable(
  context: Context,
  name: QualifiedName,
  definition: TableDefinition,
  fill?: (table: Table) => Task,
  purpose?: Purpose,
): Task {
  const { thread, server } = context;
  const design = designOf(definition);
  const table = openTable(design, yield* createTablespace(thread, design, server.settings.pageSize, purpose));
  try {
    if (fill) yield* fill(table);
    yield* saveTable(context, name, { definition, place: table.place });
  } catch (error) {
    yield* dropTable(thread, table);
    throw error;
  }
}

export function* replaceTable(
  context: Context,
  old: CatalogTable,
  definition: TableDefinition,
  fill?: (table: Table) => Task,
): Task {
  yield* installTable(context, old, definition, fill, 'replacement');
  yield* dropTable(context.thread, old.table);
}

export function* removeTable(context: Context, found: CatalogTable): Task {
  yield* saveTable(context, found, null);
  yield* dropTable(context.thread, found.table);
}

/** The value that the table's AUTO_INCREMENT column would get next. */
export function* nextAutoIncrement({ transaction }: Context, table: Table): Task<bigint> {
  return (yield* advanceAutoIncrement(transaction, table, (last) => last)) + 1n;
}

export function* raiseAutoIncrement({ transaction }: Context, table: Table, next: bigint): Task {
  yield* advanceAutoIncrement(transaction, table, () =>
    next > UNSIGNED_BIGINT.max ? BigInt(UNSIGNED_BIGINT.max) : next - 1n,
  );
}
