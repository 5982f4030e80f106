// Planning a SELECT, for the statement of that name, for INSERT ... SELECT and for a view. MariaDB: `JOIN::prepare`.

import { type ColumnPath, contains, type Expression } from '../../sql/expression-tree';
import type { Ordering, Select, SelectItem } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import type { Value } from '../../types/value';
import { findView } from '../catalog/catalog';
import { isSameName } from '../catalog/definition';
import { mariaDbColumns } from '../catalog/mariadb-names';
import type { SqlError } from '../errors';
import { errors, unsupported, withoutWideCharacters } from '../errors';
import type { Aggregate } from '../expressions/aggregates';
import { compile, isVolatile, type Scope } from '../expressions/compile';
import type { Planner } from '../expressions/operand';
import { type InputRow, type Operand, perExecution, withEvaluate } from '../expressions/operand';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';
import type { Output, QueryPlan, SortKey, Source } from './plan';
import { findColumn, isNamed, openSource, planCondition, scopeOf, systemTableBehind } from './source';

const HEADING_BYTES_MAX = 255;

export function* planQuery(planner: Planner, select: Select, within?: Scope['view']): Task<QueryPlan> {
  return planQueryOver(planner, yield* openFrom(planner, select, within), select);
}

export function planQueryOver(planner: Planner, source: Source, select: Select): QueryPlan {
  const aggregates: Aggregate[] = [];
  const scope = scopeOf(planner, source, 'SELECT', { aggregates });
  const outputs = select.items.flatMap((item) =>
    item.kind === 'all' ? allColumns(planner.context, source, item) : [outputOf(scope, item, select)],
  );
  const where = planCondition(planner, source, select.where);
  const keys = sortKeys(scopeOf(planner, source, 'ORDER BY', { aggregates }), source, select.orderBy, outputs);
  return { source, where, keys, limit: select.limit, outputs, aggregates, distinct: select.distinct };
}

function* openFrom(planner: Planner, { from }: Select, within: Scope['view']): Task<Source> {
  if (!from) return { kind: 'none', database: '', name: '', columns: [], within };
  const { context } = planner;
  const view = yield* findView(context, resolveName(context, from));
  if (!view) return yield* openSource(planner, from, within);
  if (!view.query) throw unsupported(`running the pasted view ${view.name}`);
  context.usedTables = true;
  const definer = view.security === 'DEFINER' ? view.definer : within?.definer;
  const query = yield* planQuery(planner, view.query, { definer });
  const columns = query.outputs.map(({ operand }, i) => ({ name: view.columns[i].name, operand }));
  return { kind: 'view', database: view.database, name: from.alias ?? view.name, columns, within, query };
}

function allColumns({ connection }: Context, source: Source, { table }: SelectItem & { kind: 'all' }): Output[] {
  if (table && !isNamed(source, table))
    throw errors.unknownTable([table.database ?? connection.database, table.name].filter(Boolean).join('.'));
  if (source.kind === 'none') throw errors.noTablesUsed();
  if (source.kind === 'table') for (const position of source.columns.keys()) source.needed.add(position);
  return source.columns.map(({ name, operand }) => ({ heading: name, operand }));
}

function outputOf(
  scope: Scope,
  { expression, alias, text }: SelectItem & { kind: 'expression' },
  select: Select,
): Output {
  const operand = compile(scope, expression);
  const name = alias ?? defaultHeading(expression, text);
  const trimmed = name.replace(/^[\0- \x7f]+/, '');
  if (alias && trimmed !== alias)
    scope.planner.atStart(({ diagnostics }) => diagnostics.warn(errors.spacesRemoved(alias)));
  const evaluatedTwice = select.distinct
    ? expression.kind !== 'column'
    : select.orderBy.length > 0 && contains(expression, isVolatile);
  return { heading: asHeading(trimmed), operand: evaluatedTwice ? oncePerRow(operand) : operand };
}

/** A column or a literal goes by its own name, whatever brackets are around it; anything else by its text. */
function defaultHeading(expression: Expression, text: string): string {
  switch (expression.kind) {
    case 'column':
      return expression.path.name;
    case 'string':
      return expression.value;
    case 'number':
      return expression.text;
    case 'null':
      return 'NULL';
    case 'boolean':
      return expression.value ? 'TRUE' : 'FALSE';
    default:
      return text;
  }
}

function asHeading(name: string): string {
  const heading = withoutWideCharacters(name.slice(0, 2 * HEADING_BYTES_MAX)).replaceAll('\0', '\\x00');
  return heading.slice(0, new TextEncoder().encodeInto(heading, new Uint8Array(HEADING_BYTES_MAX)).read);
}

/** What is sorted on or compared must be what is shown, even if it is random. */
function oncePerRow(operand: Operand): Operand {
  const valuesIn = perExecution(() => new WeakMap<InputRow, Value | null>());
  return withEvaluate(operand, (row, execution) => {
    const values = valuesIn(execution);
    if (!values.has(row)) values.set(row, operand.evaluate(row, execution));
    return values.get(row) ?? null;
  });
}

/**
 * What the terms of ORDER BY refer to. A bare name means an output before a column of the table, and inside an
 * expression it is the other way round. MariaDB: `setup_order`.
 */
export function sortKeys(
  scope: Scope,
  source: Source,
  orderBy: Ordering[],
  outputs: readonly Output[] = [],
): SortKey[] {
  const isColumn = (operand: Operand): boolean => source.columns.some((column) => column.operand === operand);

  function outputNamed({ table, name }: ColumnPath): Operand | undefined {
    const named = outputs
      .filter(({ heading }) => table === undefined && isSameName(heading, name))
      .map(({ operand }) => operand);
    const computed = named.find((operand) => !isColumn(operand));
    if (!computed && new Set(named).size > 1) throw errors.ambiguousColumn(name, 'ORDER BY');
    return computed ?? named[0];
  }

  const column: Scope['column'] = (path) => (findColumn(source, path) < 0 && outputNamed(path)) || scope.column(path);

  function resolve(expression: Expression): Operand {
    const position = positionOf(expression);
    if (position === undefined)
      return (
        (expression.kind === 'column' && outputNamed(expression.path)) || compile({ ...scope, column }, expression)
      );
    if (!outputs[position - 1]) throw missingPosition(source, outputs, position);
    return outputs[position - 1].operand;
  }

  return orderBy
    .map(({ expression, descending }) => ({ operand: resolve(expression), descending }))
    .filter(({ operand }) => !operand.constant);
}

/** In MariaDB, the `*` of a system table may stand for more columns. */
function missingPosition(source: Source, outputs: readonly Output[], position: number): SqlError {
  const table = systemTableBehind(source);
  const showsAll = source.columns.every(({ operand }) => outputs.some((output) => output.operand === operand));
  const lacking = table && showsAll ? mariaDbColumns(table).length - source.columns.length : 0;
  return table && position > 0 && position <= outputs.length + lacking
    ? unsupported(`column ${position} of ${table.database}.${table.name}`)
    : errors.unknownColumn(String(position), 'ORDER BY');
}

function positionOf(expression: Expression): number | undefined {
  const literal = expression.kind === 'negate' ? expression.operands[0] : expression;
  if (literal.kind !== 'number' || !/^\d+$/.test(literal.text)) return undefined;
  return literal === expression ? Number(literal.text) : -Number(literal.text);
}
