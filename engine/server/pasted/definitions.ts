// Pasted tables and views. One that is outside the subset gets a stand-in, of which only the names are right.
import type { Account } from '../../sql/event-tree';
import type { TableName } from '../../sql/expression-tree';
import type { ParsedCreateTable } from '../../sql/parsed-schema-tree';
import { quoteName } from '../../sql/quoting';
import type { ParsedStatement, ParsedView } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { ROOT } from '../accounts';
import { findTable, saveView } from '../catalog/catalog';
import type { QualifiedName, ViewDefinition } from '../catalog/definition';
import { integer, orNull } from '../catalog/system-columns';
import { execute } from '../dispatch';
import { SqlError, unsupported } from '../errors';
import { resolveStatement } from '../privileges/resolution';
import type { Context } from '../session/context';
import { qualify } from '../session/names';
import { removeTable } from '../statements/schema/tables';

export interface Definition {
  name: TableName;
  text: string;
  statement: ParsedCreateTable | ParsedView;
}

/** Null for any other statement. */
export function definitionOf(statement: ParsedStatement, text: string): Definition | null {
  if (statement.kind === 'create-table') return { name: statement.table, text, statement };
  return statement.kind === 'create-view' ? { name: statement.view, text, statement } : null;
}

export const definerOf = (statement: Definition['statement']): Account =>
  (statement.kind === 'create-view' && statement.definer) || ROOT;

function* run({ server, thread, connection }: Context, sql: string): Task<SqlError | undefined> {
  const { error } = yield* execute(server, thread, connection, sql);
  return error && new SqlError(error.code, error.sqlstate, error.message);
}

function* defineTable(context: Context, { database, name }: QualifiedName, { columns }: ParsedCreateTable): Task {
  if (columns.length === 0) throw unsupported('a pasted table without a list of columns');
  const list = columns.map((column) => `${quoteName(column.name)} INT`).join(', ');
  const error = yield* run(context, `CREATE TABLE ${quoteName(database)}.${quoteName(name)} (${list})`);
  if (error) throw error;
}

function* defineView(context: Context, name: QualifiedName, statement: ParsedView): Task {
  const { demands, results = [] } = yield* resolveStatement(context, statement.select);
  const view: ViewDefinition = {
    definer: definerOf(statement),
    security: statement.security,
    columns: results.map(({ name, demand, column }, i) => ({
      ...orNull(integer()).definition,
      name: statement.columns[i] ?? name,
      base: demand && { read: demands.indexOf(demand), column },
    })),
    reads: demands.map(({ table, columns }) => ({
      table,
      columns: [...new Set(columns.map((column) => column.name))],
    })),
    query: null,
    isUpdatable: false,
  };
  yield* saveView(context, name, view);
}

/** A later definition of a name takes the place of an earlier one, as the real view does of a dump's placeholder. */
export function* define(context: Context, definition: Definition): Task {
  const name = qualify(context, definition.name);
  const old = yield* findTable(context, name);
  yield* old ? removeTable(context, old) : saveView(context, name, null);
  if (!(yield* run(context, definition.text))) return;
  const { statement } = definition;
  yield* statement.kind === 'create-table'
    ? defineTable(context, name, statement)
    : defineView(context, name, statement);
}
