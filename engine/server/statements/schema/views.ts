// CREATE VIEW and DROP VIEW. A view's query is prepared once here, to learn its columns and what it reads.

import { columnsIn, contains, type Expression, withColumns } from '../../../sql/expression-tree';
import type { CreateView } from '../../../sql/privilege-tree';
import type { Select } from '../../../sql/row-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { quoteAccount } from '../../accounts';
import type { Answer } from '../../answer';
import {
  findTable,
  findView,
  isInformationSchema,
  isValidName,
  requireDatabase,
  saveView,
} from '../../catalog/catalog';
import type { QualifiedName, ViewColumn, ViewDefinition, ViewQuery } from '../../catalog/definition';
import { type ColumnDefinition, isSameName } from '../../catalog/definition';
import { integer, seconds, text } from '../../catalog/system-columns';
import { errors, unsupported } from '../../errors';
import { AGGREGATORS } from '../../expressions/aggregates';
import type { Operand } from '../../expressions/operand';
import { beginExecution, Planner } from '../../expressions/operand';
import { findAccount, grantsOf } from '../../grants/cache';
import { planQuery } from '../../plan/query';
import { columnNamesOf, columnsOf } from '../../schemas/schemas';
import type { Context } from '../../session/context';
import { qualify, qualifyAll, resolveName } from '../../session/names';

const COMPUTED_TEXT_LENGTH = 255;

function expressionsOf({ items, where, orderBy }: Select): Expression[] {
  const selected = items.flatMap((item) => (item.kind === 'expression' ? [item.expression] : []));
  return [...selected, ...(where ? [where] : []), ...orderBy.map(({ expression }) => expression)];
}

const mentions = (select: Select, test: (part: Expression) => boolean): boolean =>
  expressionsOf(select).some((expression) => contains(expression, test));

function computedColumn({ type }: Operand): Omit<ColumnDefinition, 'name'> {
  const like = type === 'integer' ? integer() : type === 'datetime' ? seconds('datetime') : text(COMPUTED_TEXT_LENGTH);
  return { ...like.definition, nullable: true, default: undefined };
}

/** Fixes what `*` and each name mean now, so that the view does not follow later changes to its table. */
function settle(select: Select, table: QualifiedName | undefined, tableColumns: string[], names: string[]): ViewQuery {
  const column = (name: string): Expression => ({ kind: 'column', path: { name } });
  const plain = (expression: Expression): Expression => withColumns(expression, ({ name }) => column(name));
  const expressions = select.items.flatMap((item) =>
    item.kind === 'all' ? tableColumns.map(column) : [plain(item.expression)],
  );
  const aliased = (name: string): Expression | undefined =>
    select.items.flatMap((item) =>
      item.kind === 'expression' && isSameName(item.alias ?? '', name) ? [plain(item.expression)] : [],
    )[0];
  return {
    ...select,
    items: expressions.map((expression, i) => ({ kind: 'expression', expression, alias: names[i], text: names[i] })),
    from: table && { ...table, alias: select.from?.alias },
    where: select.where && plain(select.where),
    orderBy: select.orderBy.map((term) => ({
      ...term,
      expression: withColumns(term.expression, ({ name }) => aliased(name) ?? column(name)),
    })),
  };
}

function* define(
  context: Context,
  { select, columns: listed, security, definer = context.connection.account }: CreateView,
): Task<ViewDefinition> {
  if (mentions(select, ({ kind }) => kind === 'variable' || kind === 'user-variable')) throw errors.variableInView();
  const planner = new Planner(context);
  const { outputs } = yield* planQuery(planner, select);
  // The query is not run, but what it warns of at its start is told now.
  beginExecution(planner, context);
  if (listed.length > 0 && listed.length !== outputs.length) throw errors.viewColumnCount();
  const names = outputs.map(({ heading }, i) => listed[i] ?? (isValidName(heading) ? heading : `Name_exp_${i + 1}`));
  const twice = names.find((name, i) => names.slice(0, i).some((earlier) => isSameName(earlier, name)));
  if (twice !== undefined) {
    // MariaDB makes up another name for an expression that was given none.
    const isUnnamed = select.items.some(
      (item) =>
        item.kind === 'expression' &&
        item.alias === undefined &&
        item.expression.kind !== 'column' &&
        isSameName(item.expression.kind === 'string' ? item.expression.value : item.text, twice),
    );
    throw isUnnamed && listed.length === 0
      ? unsupported(`two columns of a view that are both called ${twice}`)
      : errors.duplicateColumn(twice);
  }

  const table = select.from && resolveName(context, select.from);
  const query = settle(select, table, (table && (yield* columnNamesOf(context, table))) ?? [], names);
  const beneath = (table && (yield* columnsOf(context, table))) ?? [];
  const columns = query.items.map(({ expression }, i): ViewColumn => {
    const base = expression.kind === 'column' ? { read: 0, column: expression.path.name } : null;
    const passed = base && beneath.find(({ name }) => isSameName(name, base.column));
    return { ...(passed || computedColumn(outputs[i].operand)), name: names[i], autoIncrement: false, base };
  });
  const used = expressionsOf(query)
    .flatMap(columnsIn)
    .map(({ name }) => name);
  const isAggregate = mentions(select, (part) => part.kind === 'call' && AGGREGATORS.has(part.name.toUpperCase()));
  const isOverTable =
    table && !isInformationSchema(table.database) && ((yield* findView(context, table))?.isUpdatable ?? true);
  const isUpdatable = Boolean(isOverTable) && !isAggregate && !select.distinct && !select.limit;
  return {
    definer,
    security,
    columns,
    reads: table ? [{ table, columns: [...new Set(used)] }] : [],
    query,
    isUpdatable,
  };
}

function* refuseCycle(context: Context, view: QualifiedName, { reads }: ViewDefinition): Task {
  for (const { table } of reads) {
    if (table.database === view.database && table.name === view.name)
      throw errors.noSuchTable(view.database, view.name);
    const inner = yield* findView(context, table);
    if (inner?.query) yield* refuseCycle(context, view, inner);
  }
}

/** MariaDB: `mysql_create_view`. */
export function* createView(context: Context, statement: CreateView): Task<Answer> {
  const { orReplace, ifNotExists } = statement;
  const name = qualify(context, statement.view);
  const definition = yield* define(context, statement);
  yield* requireDatabase(context, name.database);
  yield* refuseCycle(context, name, definition);
  const { definer } = definition;
  if (!findAccount(grantsOf(context.thread), definer))
    context.diagnostics.note(errors.noDefiner(quoteAccount(definer)));
  const isTable = yield* findTable(context, name);
  if (isTable && orReplace) throw errors.wrongType(name.database, name.name, 'VIEW');
  if (isTable || (!orReplace && (yield* findView(context, name))))
    context.diagnostics.failUnless(ifNotExists, errors.tableExists(name.name));
  else yield* saveView(context, name, definition);
  return { affectedRows: 0 };
}

/** The views that exist are dropped even if others do not. MariaDB: `mysql_drop_view`. */
export function* dropViews(context: Context, { views, ifExists }: StatementOf<'drop-view'>): Task<Answer> {
  const missing: string[] = [];
  for (const name of qualifyAll(context, views)) {
    if (yield* findView(context, name)) yield* saveView(context, name, null);
    else missing.push(`${name.database}.${name.name}`);
    if (yield* findTable(context, name)) context.diagnostics.warn(errors.wrongType(name.database, name.name, 'VIEW'));
  }
  if (missing.length > 0) context.diagnostics.failUnless(ifExists, errors.unknownView(missing.join(',')));
  return { affectedRows: 0 };
}
