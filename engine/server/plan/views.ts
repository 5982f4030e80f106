// INSERT, UPDATE and DELETE through a view: the statement is rewritten into one on the table beneath.
import { type ColumnPath, type Expression, withColumns } from '../../sql/expression-tree';
import type { Delete, Insert, TableReference, Update, ValueOrDefault } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { findView } from '../catalog/catalog';
import type { View, ViewQuery } from '../catalog/definition';
import { isSameName } from '../catalog/definition';
import { errors, SqlError, unsupported } from '../errors';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';

type Change = Insert | Update | Delete;

function rewrite(statement: Change, view: View, query: ViewQuery, table: TableReference): Change {
  const reference: TableReference = statement.table;
  const own = reference.alias ?? view.name;

  function expressionOf(path: ColumnPath, clause: string): Expression {
    const isOwn = (path.table ?? own) === own && (path.database ?? view.database) === view.database;
    const item = isOwn && query.items.find(({ alias = '' }) => isSameName(alias, path.name));
    if (!item) throw errors.unknownColumn([path.database, path.table, path.name].filter(Boolean).join('.'), clause);
    return item.expression;
  }

  function columnOf(path: ColumnPath, clause: string): ColumnPath {
    const expression = expressionOf(path, clause);
    if (expression.kind === 'column') return expression.path;
    throw statement.kind === 'insert' ? errors.notInsertable(own) : errors.columnNotUpdatable(path.name);
  }

  const beneath = (expression: Expression, clause: string): Expression =>
    withColumns(expression, (path) => expressionOf(path, clause));
  const valueBeneath = (value: ValueOrDefault, clause: string): ValueOrDefault =>
    value.kind === 'default' ? value : beneath(value, clause);

  if (statement.kind === 'insert') {
    const { source } = statement;
    const isEmpty = source.kind === 'values' && source.rows[0].length === 0;
    const named = statement.columns.length > 0 || isEmpty ? statement.columns : view.columns;
    const columns = named.map((path) => columnOf(path, 'INSERT INTO'));
    if (source.kind === 'select') return { ...statement, table, columns };
    const rows = source.rows.map((row) => row.map((value) => valueBeneath(value, 'VALUES')));
    return { ...statement, table, columns, source: { kind: 'values', rows } };
  }

  const conditions = [query.where, statement.where && beneath(statement.where, 'WHERE')].filter(
    (each) => each !== undefined,
  );
  const where: Expression | undefined =
    conditions.length > 1 ? { kind: 'logic', operator: 'AND', operands: conditions } : conditions[0];
  const orderBy = statement.orderBy.map((term) => ({ ...term, expression: beneath(term.expression, 'ORDER BY') }));
  if (statement.kind === 'delete') return { ...statement, table, where, orderBy };
  const assignments = statement.assignments.map(({ column, value }) => ({
    column: columnOf(column, 'SET'),
    value: valueBeneath(value, 'SET'),
  }));
  return { ...statement, table, where, orderBy, assignments };
}

/** Runs the change on the table that it names, or on the one beneath however many views. */
export function* changeThroughViews(
  context: Context,
  statement: Change,
  run: (context: Context, change: Change) => Task<Answer>,
): Task<Answer> {
  const view = yield* findView(context, resolveName(context, statement.table));
  if (!view) return yield* run(context, statement);
  const { query, name } = view;
  if (!query) throw unsupported(`running the pasted view ${name}`);
  if (!view.isUpdatable || !query.from)
    throw statement.kind === 'insert'
      ? errors.notInsertable(name)
      : errors.notUpdatable(name, statement.kind.toUpperCase());
  try {
    return yield* changeThroughViews(
      context,
      rewrite(statement, view, query, { ...query.from, alias: undefined }),
      run,
    );
  } catch (error) {
    const lacksDefault = error instanceof SqlError && [1364, 1423].includes(error.code);
    throw lacksDefault ? errors.noDefaultBeneath(view.database, name) : error;
  }
}
