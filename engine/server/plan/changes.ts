// Planning INSERT, UPDATE and DELETE: which rows they change, and how each column gets its value.

import type { ColumnPath } from '../../sql/expression-tree';
import type { Delete, Insert, Update, ValueOrDefault } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import { collationOf } from '../../types/registry';
import { type ColumnDefinition, isCompact } from '../catalog/definition';
import { errors } from '../errors';
import { compile, type Scope } from '../expressions/compile';
import { currentTime } from '../expressions/functions/clock';
import type { Planner } from '../expressions/operand';
import { NULL_OPERAND, type Operand, textOperand } from '../expressions/operand';
import type { Destination } from '../expressions/store';
import { destinationOf, storer } from '../expressions/store';
import type { Assign, DeletePlan, InsertPlan, QueryPlan, TableSource, UpdatePlan } from './plan';
import { planQuery, sortKeys } from './query';
import { openTarget, planCondition, requireColumn, scopeOf } from './source';

/** A column that a statement gives values to. */
interface Receiver {
  readonly position: number;
  readonly definition: ColumnDefinition;
  readonly destination: Destination;
  readonly takesNull: boolean;
}

function receiversIn({ found }: TableSource, statement: 'insert' | 'update'): Receiver[] {
  const { database, name: table, definition: whole } = found;
  return whole.columns.map((definition, position) => ({
    position,
    definition,
    destination: destinationOf(definition.type, isCompact(whole), { database, table, column: definition.name }),
    takesNull: definition.nullable || (definition.autoIncrement && statement === 'insert'),
  }));
}

function assigner({ position, definition, destination, takesNull }: Receiver, operand: Operand): Assign {
  const store = storer(destination, operand);
  return (row, input, execution) => {
    const field = store(input, execution);
    if (field === null && !takesNull) throw errors.cannotBeNull(definition.name);
    row[position] = field;
  };
}

function valueAssigner(receiver: Receiver, scope: Scope, value: ValueOrDefault): Assign {
  return value.kind === 'default' ? defaultAssigner(receiver) : assigner(receiver, compile(scope, value));
}

function defaultAssigner(receiver: Receiver): Assign {
  const { definition } = receiver;
  if (hasDefault(definition)) return assigner(receiver, defaultOf(definition));
  return () => {
    throw errors.noDefault(definition.name);
  };
}

function hasDefault(column: ColumnDefinition): boolean {
  return column.default !== undefined || column.nullable || column.autoIncrement;
}

function defaultOf({ type, default: given, autoIncrement }: ColumnDefinition): Operand {
  if (!given) return autoIncrement ? textOperand(() => '0') : NULL_OPERAND;
  if (given.kind === 'now') return currentTime();
  const text = textOperand(() => given.text);
  return { ...text, collation: collationOf(type) ?? text.collation };
}

/** MariaDB: `mysql_prepare_insert`. */
export function* planInsert(planner: Planner, { table, columns: paths, source }: Insert): Task<InsertPlan> {
  const target = yield* openTarget(planner, table);
  const receivers = receiversIn(target, 'insert');
  const { given, rows } =
    source.kind === 'values'
      ? planLists(planner, target, paths, source.rows, receivers)
      : planCopy(target, paths, yield* planQuery(planner, source), receivers);
  // A column that is given no value must have a default. One that is given a value may be read before it has it.
  const defaults = receivers
    .filter(
      ({ position, definition }) =>
        !given.includes(position) || (hasDefault(definition) && definition.default?.kind !== 'now'),
    )
    .map(defaultAssigner);
  return { target, defaults, rows };
}

interface NewRows {
  /** The columns that get a value. */
  readonly given: number[];
  readonly rows: InsertPlan['rows'];
}

/** The checks come in MariaDB's order, which decides the error when several things are wrong. */
function planLists(
  planner: Planner,
  target: TableSource,
  paths: ColumnPath[],
  values: ValueOrDefault[][],
  receivers: Receiver[],
): NewRows {
  const width = paths.length || (values[0].length && target.columns.length);
  if (values[0].length !== width) throw errors.valueCount(1);
  const given = width === 0 ? [] : columnsNamed(target, paths);
  const [first, later] = ['VALUES', 'SELECT'].map((clause) => scopeOf(planner, target, clause));
  const lists = values.map((list, i) => {
    if (list.length !== width) throw errors.valueCount(i + 1);
    const assigns = list.map((value, j) => valueAssigner(receivers[given[j]], i === 0 ? first : later, value));
    if (i === 0) refuseRepeats(target, given);
    return assigns;
  });
  return { given, rows: { kind: 'values', lists } };
}

function planCopy(target: TableSource, paths: ColumnPath[], query: QueryPlan, receivers: Receiver[]): NewRows {
  if (query.outputs.length !== (paths.length || target.columns.length)) throw errors.valueCount(1);
  const given = columnsNamed(target, paths);
  refuseRepeats(target, given);
  const assigns = query.outputs.map(({ operand }, i) => assigner(receivers[given[i]], operand));
  return { given, rows: { kind: 'select', query, assigns } };
}

function columnsNamed(target: TableSource, paths: ColumnPath[]): number[] {
  return paths.length > 0
    ? paths.map((path) => requireColumn(target, path, 'INSERT INTO'))
    : [...target.columns.keys()];
}

function refuseRepeats(target: TableSource, columns: number[]): void {
  const twice = columns.find((column, i) => columns.indexOf(column) < i);
  if (twice !== undefined) throw errors.columnNamedTwice(target.columns[twice].name);
}

/** MariaDB: `mysql_prepare_delete`. */
export function* planDelete(planner: Planner, { table, where, orderBy, limit }: Delete | Update): Task<DeletePlan> {
  const source = yield* openTarget(planner, table);
  const condition = planCondition(planner, source, where);
  const keys = sortKeys(scopeOf(planner, source, 'ORDER BY'), source, orderBy);
  return { source, where: condition, keys, limit, isOrdered: orderBy.length > 0 };
}

/** It chooses its rows as a DELETE does. MariaDB: `mysql_prepare_update`. */
export function* planUpdate(planner: Planner, statement: Update): Task<UpdatePlan> {
  const chosen = yield* planDelete(planner, statement);
  const { source } = chosen;
  const columns = statement.assignments.map(({ column }) => requireColumn(source, column, 'SET'));
  const receivers = receiversIn(source, 'update');
  const scope = scopeOf(planner, source, 'SET');
  const assigns = statement.assignments.map(({ value }, i) => valueAssigner(receivers[columns[i]], scope, value));
  return { ...chosen, columns, assigns };
}
