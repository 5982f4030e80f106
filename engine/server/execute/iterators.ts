/**
 * A query runs as a tree of iterators. Each pulls rows from the one below it and gives rows to the one above, and any
 * pull may have to wait. Those that need all their input, as a sort does, read it when they are opened.
 *
 * V8 is slow to call a generator function that was made a moment ago, so no pull is written as a closure.
 */

import type { RowChoice } from '../../sql/row-tree';
import type { FoundRow, RowCursor } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import type { Value } from '../../types/value';
import { openWholeRows } from '../catalog/long-values';
import { errors } from '../errors';
import type { Aggregate } from '../expressions/aggregates';
import { identityOf } from '../expressions/aggregates';
import { asShown, orderOf } from '../expressions/domain';
import type { Evaluate, Execution, InputRow, Operand } from '../expressions/operand';
import { NO_ROW } from '../expressions/operand';
import type { Access } from '../plan/access';
import type { SortKey, TableSource } from '../plan/plan';
import { inputOf } from '../plan/plan';

export interface Match {
  readonly row: InputRow;
  /** What "at row N" says of it: MariaDB counts the rows that it looks at, or those that it has sorted. */
  position: number;
}

export interface TableMatch extends Match {
  readonly found: FoundRow;
}

export interface RowIterator<Item extends Match = Match> {
  /** Null after the last row. */
  next(): Task<Item | null>;
  /** Lets go of any latch beneath it. */
  close(): Task;
}

const ROWS_MAX = 2_000_000;
const MEGABYTES_MAX = 256;
/** About what a value takes besides its text. */
const VALUE_BYTES = 16;

/** Counts the rows that a statement holds in memory, and fails it before the browser's tab would. */
export function holdingLimit(): <Values extends readonly unknown[]>(values: Values) => Values {
  let rows = 0;
  let bytes = 0;
  return (values) => {
    for (const value of values) bytes += VALUE_BYTES + (typeof value === 'string' ? value.length : 0);
    if (++rows > ROWS_MAX) throw errors.tooMuchHeld(`${ROWS_MAX} rows`);
    if (bytes > MEGABYTES_MAX * 2 ** 20) throw errors.tooMuchHeld(`${MEGABYTES_MAX} MiB`);
    return values;
  };
}

/** Pulls every row, and closes the iterator however that ends. */
export function* drain<Item extends Match>(input: RowIterator<Item>, visit: (item: Item) => unknown): Task {
  try {
    for (let item = yield* input.next(); item; item = yield* input.next()) visit(item);
  } finally {
    yield* input.close();
  }
}

export function* collect<Item extends Match>(input: RowIterator<Item>): Task<Item[]> {
  const items: Item[] = [];
  yield* drain(input, (item) => items.push(item));
  return items;
}

// biome-ignore lint/correctness/useYield: a task that never has to wait
function* ready<Result>(result: Result): Task<Result> {
  return result;
}

/** Rows that are in memory, or are made as they are asked for. */
export function list<Item extends Match>(items: Iterable<Item>): RowIterator<Item> {
  const source = items[Symbol.iterator]();
  return { next: () => ready(source.next().value ?? null), close: () => ready(undefined) };
}

/** A table's rows, through an index. MariaDB: `READ_RECORD`. */
export function scan(
  { found: table, slot, needed }: TableSource,
  { index, ranges }: Access,
  forChange: boolean,
  { context }: Execution,
): RowIterator<TableMatch> {
  const cursor = openWholeRows(context.transaction, table, { index, ranges, forChange, columns: [...needed] });
  const count = { pulled: 0 };
  return { next: () => nextInTable(cursor, slot, count), close: () => cursor.close() };
}

function* nextInTable(cursor: RowCursor, slot: number, count: { pulled: number }): Task<TableMatch | null> {
  const next = yield* cursor.next();
  return next && { row: inputOf(slot, next.row), position: ++count.pulled, found: next };
}

type Test = (row: InputRow) => boolean | null;

export function filter<Item extends Match>(input: RowIterator<Item>, accepts: Test): RowIterator<Item> {
  return { next: () => nextAccepted(input, accepts), close: input.close };
}

function* nextAccepted<Item extends Match>(input: RowIterator<Item>, accepts: Test): Task<Item | null> {
  for (;;) {
    const item = yield* input.next();
    if (!item || accepts(item.row)) return item;
  }
}

/** It pulls no row beyond the last that it gives. */
export function limit<Item extends Match>(input: RowIterator<Item>, clause: RowChoice['limit']): RowIterator<Item> {
  if (!clause) return input;
  let { skip, count } = clause;
  const kept = filter(input, () => skip-- <= 0);
  return { next: () => (count-- > 0 ? kept.next() : ready(null)), close: input.close };
}

/** Gives the first of the rows that show the same values. */
export function distinct(input: RowIterator, shown: readonly Operand[], execution: Execution): RowIterator {
  const operands = shown.map(asShown);
  const hold = holdingLimit();
  const seen = new Set<string>();
  function isNew(row: InputRow): boolean {
    const identity = operands.map((operand) => identityOf(operand, operand.evaluate(row, execution))).join(';');
    if (seen.has(identity)) return false;
    seen.add(hold([identity])[0]);
    return true;
  }
  return filter(input, isNew);
}

/** Reads all its input first, so that whatever is done with the rows is done with no latch held. */
export function* buffer<Item extends Match>(input: RowIterator<Item>): Task<RowIterator<Item>> {
  return list(yield* collect(input));
}

/**
 * Each key is evaluated once for each row, in the order of reading. Ties keep that order, and positions are counted
 * anew. MariaDB: `filesort`.
 */
export function* sort<Item extends Match>(
  input: RowIterator<Item>,
  keys: readonly SortKey[],
  execution: Execution,
): Task<RowIterator<Item>> {
  const hold = holdingLimit();
  const orders = keys.map(({ operand }) => orderOf(operand));
  const evaluators: Evaluate<Value>[] = keys.map(({ operand }) => asShown(operand).evaluate);
  const entries: { item: Item; values: (Value | null)[] }[] = [];
  yield* drain(input, (item) =>
    entries.push({ item, values: hold(evaluators.map((evaluate) => evaluate(item.row, execution))) }),
  );
  entries.sort((a, b) => {
    for (let i = 0; i < keys.length; i++) {
      const order = orders[i](a.values[i], b.values[i]);
      if (order !== 0) return keys[i].descending ? -order : order;
    }
    return 0;
  });
  return list(entries.map(({ item }, i) => Object.assign(item, { position: i + 1 })));
}

/**
 * Shows the rows of each input to every aggregate, and gives one row. A column outside any aggregate takes its value
 * from the first row that was read. MariaDB: `end_send_group`.
 */
export function* aggregate(
  inputs: readonly RowIterator[],
  aggregates: readonly Aggregate[],
  execution: Execution,
): Task<RowIterator> {
  let first: InputRow | undefined;
  for (const input of inputs) {
    yield* drain(input, ({ row }) => {
      first ??= row;
      for (const { add } of aggregates) add(row, execution);
    });
  }
  return list([{ row: first ?? NO_ROW, position: 1 }]);
}
