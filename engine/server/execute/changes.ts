// Running the plans of INSERT, UPDATE and DELETE. Each is one statement of the connection's transaction.

import type { Field } from '../../storage/handler';
import { atomically, compareKeys, DuplicateKey, keyOf, printField } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { escapeBytes } from '../../types/charsets';
import { BINARY_COLLATION } from '../../types/collations';
import { collationOf, fieldShapeOf } from '../../types/registry';
import { isCompact, type TableDefinition } from '../catalog/definition';
import { deleteWhole, insertWhole, updateWhole } from '../catalog/long-values';
import { errors } from '../errors';
import type { Execution } from '../expressions/operand';
import { createExecution, NO_ROW } from '../expressions/operand';
import { chooseAccess } from '../plan/access';
import type { DeletePlan, InsertPlan, UpdatePlan } from '../plan/plan';
import { inputOf } from '../plan/plan';
import type { AutoIncrement } from './auto-increment';
import { counterFor, keepCounterAhead } from './auto-increment';
import type { Match } from './iterators';
import { collect, list, type RowIterator, type TableMatch } from './iterators';
import { openQuery, openTable } from './query';

/** Returns how many rows went in. MariaDB: `mysql_insert`. */
export function* insertRows(plan: InsertPlan, execution: Execution): Task<number> {
  const { found } = plan.target;
  const first = yield* openNewRows(plan, execution);
  const counter = counterFor(found, execution, plan.rows.kind === 'values' ? plan.rows.lists.length : undefined);
  const writing = atomically(execution.context.transaction, () => insertEach(plan, first, counter, execution));
  try {
    return yield* namingDuplicates(found.definition, writing);
  } finally {
    if (counter) yield* counter.finish();
  }
}

function* insertEach(
  plan: InsertPlan,
  first: NewRows,
  counter: AutoIncrement | undefined,
  { context, parameters }: Execution,
): Task<number> {
  const { transaction } = context;
  // Rows are made as they are taken, so a statement that starts over needs them made again.
  const { matches, rowFor } = transaction.hasStaleRows
    ? yield* openNewRows(plan, createExecution(context, parameters))
    : first;
  counter?.startOver();
  let count = 0;
  for (let match = yield* matches.next(); match; match = yield* matches.next()) {
    const row = rowFor(match);
    if (counter) yield* counter.fill(row);
    yield* insertWhole(transaction, plan.target.found, row);
    counter?.inserted();
    count++;
  }
  return count;
}

interface NewRows {
  readonly matches: RowIterator;
  rowFor(match: Match): Field[];
}

function* openNewRows({ target, defaults, rows }: InsertPlan, execution: Execution): Task<NewRows> {
  const blank: Field[] = target.columns.map(() => null);
  execution.diagnostics.row = 1;
  for (const assign of defaults) assign(blank, NO_ROW, execution);
  function rowFor({ row: selected, position }: Match): Field[] {
    execution.diagnostics.row = position;
    const row = blank.slice();
    const input = rows.kind === 'select' ? selected : inputOf(target.slot, row);
    for (const assign of rows.kind === 'select' ? rows.assigns : rows.lists[position - 1])
      assign(row, input, execution);
    return row;
  }
  if (rows.kind === 'select') return { matches: yield* openQuery(rows.query, execution), rowFor };
  return { matches: list(rows.lists.map((_, i) => ({ row: NO_ROW, position: i + 1 }))), rowFor };
}

/** Only rows that change are counted. MariaDB: `mysql_update`. */
export function updateRows(plan: UpdatePlan, execution: Execution): Task<number> {
  const writing = atomically(execution.context.transaction, () => updateEach(plan, execution));
  return namingDuplicates(plan.source.found.definition, writing);
}

function* updateEach(plan: UpdatePlan, execution: Execution): Task<number> {
  const { transaction } = execution.context;
  const { found: target, slot } = plan.source;
  const counted = plan.columns.find((column) => target.definition.columns[column].autoIncrement);
  let count = 0;
  for (const { found, position } of yield* rowsToChange(plan, plan.columns, execution)) {
    execution.diagnostics.row = position;
    const row = found.row.slice();
    const input = inputOf(slot, row);
    for (const assign of plan.assigns) assign(row, input, execution);
    if (!(yield* updateWhole(transaction, target, found, row))) continue;
    if (counted !== undefined) yield* keepCounterAhead(transaction, target, counted, row);
    count++;
  }
  return count;
}

/** MariaDB: `mysql_delete`. */
export function deleteRows(plan: DeletePlan, execution: Execution): Task<number> {
  return atomically(execution.context.transaction, () => deleteEach(plan, execution));
}

function* deleteEach(plan: DeletePlan, execution: Execution): Task<number> {
  const matches = yield* rowsToChange(plan, [], execution);
  for (const { found } of matches) yield* deleteWhole(execution.context.transaction, plan.source.found, found);
  return matches.length;
}

/**
 * All the rows are read before the first is changed. They come in primary key order, unless another is asked for.
 * The columns that will be changed decide how MariaDB counts rows in its errors.
 */
function* rowsToChange(plan: DeletePlan, changed: readonly number[], execution: Execution): Task<TableMatch[]> {
  execution.context.transaction.hasStaleRows = false;
  const { clustered } = plan.source.found.table;
  const access = chooseAccess(plan, execution);
  const matches = yield* collect(yield* openTable(plan, access, true, execution));
  const { sources, shape } = access.index;
  if (plan.keys.length === 0 && !shape.clustered)
    matches.sort((a, b) => compareKeys(clustered.shape, keyOf(clustered, a.found.row), keyOf(clustered, b.found.row)));
  // MariaDB, too, must collect the rows first if it would otherwise meet them again under their new keys.
  const isCollected = plan.isOrdered || changed.some((column) => sources.slice(0, shape.keyFields).includes(column));
  if (isCollected) for (const [i, match] of matches.entries()) match.position = i + 1;
  return matches;
}

/** Runs a task that writes to a table, and puts a duplicate key into MariaDB's words. */
export function* namingDuplicates<Result>(definition: TableDefinition, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    if (!(error instanceof DuplicateKey)) throw error;
    const key = definition.keys.find(({ name }) => name === error.indexName);
    const values = key?.columns.map((position, i) => {
      const column = definition.columns[position];
      const field = error.key[i];
      const isBinary = collationOf(column.type) === BINARY_COLLATION;
      return field && isBinary ? escapeBytes(field) : printField(fieldShapeOf(column, isCompact(definition)), field);
    });
    throw errors.duplicateEntry(values?.join('-') ?? '', error.indexName);
  }
}
