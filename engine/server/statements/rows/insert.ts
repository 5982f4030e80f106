import type { ColumnPath } from '../../../sql/expression-tree';
import type { Insert, Select, ValueOrDefault } from '../../../sql/row-tree';
import type { Field } from '../../../storage/handler';
import { atomically } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import { sqlRulesOf } from '../../../types/registry';
import type { Answer } from '../../answer';
import { insertWhole } from '../../catalog/long-values';
import { errors } from '../../errors';
import { AutoIncrement } from '../../execute/auto-increment';
import { namingDuplicates } from '../../execute/duplicates';
import { NO_ROW } from '../../expressions/operand';
import { assigner, defaultAssigner, hasDefault, valueAssigner, type Writing } from '../../plan/assign';
import { prepareQuery } from '../../plan/query';
import { openTarget, requireColumn, scopeOf, type TableSource } from '../../plan/source';
import type { Context } from '../../session/context';

export function* insert(context: Context, { table, columns, source }: Insert): Task<Answer> {
  const target = yield* openTarget(context, table);
  const writing: Writing = { context, found: target.found, inserting: true, position: 1 };
  context.diagnostics.strict = true;
  function* makeRows(): Task<Iterable<Field[]>> {
    return source.kind === 'values'
      ? listedRows(writing, target, columns, source.rows)
      : yield* selectedRows(writing, target, columns, source);
  }
  const rows = yield* makeRows();
  const counter = counterOf(writing, source.kind === 'values' ? source.rows.length : undefined);
  try {
    return { affectedRows: yield* namingDuplicates(target.found.definition, write(writing, rows, makeRows, counter)) };
  } finally {
    if (counter) yield* counter.finish();
  }
}

/** Rows are made as they are taken, so a statement that starts over needs them made again. */
function write(
  { context, found }: Writing,
  first: Iterable<Field[]>,
  again: () => Task<Iterable<Field[]>>,
  counter?: AutoIncrement,
): Task<number> {
  return atomically(context.transaction, function* (statement) {
    const rows = statement.hasStaleRows ? yield* again() : first;
    counter?.startOver();
    let count = 0;
    for (const row of rows) {
      if (counter) yield* counter.fill(row);
      yield* insertWhole(statement, found, row);
      counter?.inserted();
      count++;
    }
    return count;
  });
}

/** Every list is checked before the first row is made. A value may refer to the columns of its own row. */
function listedRows(
  writing: Writing,
  target: TableSource,
  paths: ColumnPath[],
  lists: ValueOrDefault[][],
): Iterable<Field[]> {
  const width = paths.length || (lists[0].length && target.columns.length);
  if (lists[0].length !== width) throw errors.valueCount(1);
  const columns = width === 0 ? [] : columnsNamed(target, paths);
  const assigners = lists.map((list, i) => {
    if (list.length !== width) throw errors.valueCount(i + 1);
    const scope = scopeOf(writing.context, target, i === 0 ? 'VALUES' : 'SELECT');
    const assigns = list.map((value, j) => valueAssigner(writing, columns[j], scope, value));
    if (i === 0) refuseRepeats(target, columns);
    return assigns;
  });
  const defaults = defaultRow(writing, columns);

  return (function* () {
    for (const [i, assigns] of assigners.entries()) {
      writing.position = i + 1;
      const row = defaults.slice();
      for (const assign of assigns) assign(row, row);
      yield row;
    }
  })();
}

function* selectedRows(
  writing: Writing,
  target: TableSource,
  paths: ColumnPath[],
  select: Select,
): Task<Iterable<Field[]>> {
  const { outputs, read } = yield* prepareQuery(writing.context, select);
  if (outputs.length !== (paths.length || target.columns.length)) throw errors.valueCount(1);
  const columns = columnsNamed(target, paths);
  refuseRepeats(target, columns);
  const defaults = defaultRow(writing, columns);
  const assigns = outputs.map(({ operand }, i) => assigner(writing, columns[i], operand));
  const matches = yield* read();

  return (function* () {
    for (const match of matches) {
      writing.position = match.position;
      const row = defaults.slice();
      for (const assign of assigns) assign(row, match.row);
      yield row;
    }
  })();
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

/** What each new row starts as. A column that is given no value must have a default. */
function defaultRow(writing: Writing, given: number[]): Field[] {
  const { columns } = writing.found.definition;
  const row: Field[] = columns.map(() => null);
  columns.forEach((column, i) => {
    if (!given.includes(i) || (hasDefault(column) && column.default?.kind !== 'now'))
      defaultAssigner(writing, i)(row, NO_ROW);
  });
  return row;
}

function counterOf(writing: Writing, rowCount?: number): AutoIncrement | undefined {
  for (const [i, { autoIncrement, type }] of writing.found.definition.columns.entries()) {
    const counting = autoIncrement && sqlRulesOf(type).counting;
    if (counting) return new AutoIncrement(writing, i, counting, rowCount);
  }
  return undefined;
}
