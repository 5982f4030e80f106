// Reading the rows that WHERE, ORDER BY and LIMIT choose.

import type { Expression } from '../../sql/expression-tree';
import type { RowChoice } from '../../sql/row-tree';
import type { FoundRow } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { openWholeRows } from '../catalog/long-values';
import { compile } from '../expressions/compile';
import { asCondition } from '../expressions/convert';
import { type InputRow, NO_ROW, once } from '../expressions/operand';
import { type Access, type AccessRequest, chooseAccess } from '../plan/access';
import { possibleValues } from '../plan/narrow';
import { EVERYTHING, type ValueRange } from '../plan/ranges';
import { type Source, scopeOf, type TableSource } from '../plan/source';
import { sequenceValues } from '../schemas/computed';
import type { Context } from '../session/context';
import { type SortKey, sorted } from './sort';

export interface Match {
  row: InputRow;
  /** What "at row N" says of it: the server counts the rows that it looks at, or those that it has sorted. */
  position: number;
}

export type TableMatch = FoundRow & Pick<Match, 'position'>;

/** A source with its WHERE clause. */
export interface Filter<Kind extends Source = Source> {
  context: Context;
  source: Kind;
  accepts(row: InputRow): boolean | null;
  possibleValues(column: number): ValueRange[];
}

export function filterOf<Kind extends Source>(context: Context, source: Kind, where?: Expression): Filter<Kind> {
  if (!where) return { context, source, accepts: () => true, possibleValues: () => EVERYTHING };
  const scope = scopeOf(context, source, 'WHERE');
  const condition = compile(scope, where);
  const accepts = asCondition(context, condition);
  const known: ValueRange[][] = [];
  return {
    context,
    source,
    accepts: condition.constant ? once(accepts) : accepts,
    possibleValues(column) {
      known[column] ??= possibleValues(scope, where, source.columns[column].operand);
      return known[column];
    },
  };
}

/** A sequence that needs no sorting is produced as it is consumed; a table's rows are all read first. */
export function* readMatches(filter: Filter, keys: SortKey[], limit: RowChoice['limit']): Task<Iterable<Match>> {
  const { source, context } = filter;
  if (source.kind === 'table') return (yield* readTable({ ...filter, source }, keys, limit)).matches;
  const order = source.kind === 'sequence' ? columnOrder(source, keys) : undefined;
  const matches = computedMatches(filter, order?.descending);
  return limited(order || keys.length === 0 ? matches : sorted(context, matches, keys), limit);
}

export function* readTable(
  filter: Filter<TableSource>,
  keys: SortKey[],
  limit: RowChoice['limit'],
): Task<{ matches: TableMatch[]; access: Access }> {
  const { context, source, possibleValues } = filter;
  const access = chooseAccess(context, source, {
    possibleValues,
    order: columnOrder(source, keys),
    limited: Boolean(limit),
  });
  const needsSorting = keys.length > 0 && !access.ordered;
  const wanted = limit && !needsSorting ? limit.skip + limit.count : Infinity;
  const found: TableMatch[] = [];
  if (limit?.count !== 0) yield* scanTable(filter, access, (match) => found.push(match) < wanted);
  const inOrder = needsSorting ? sorted(context, found, keys) : found;
  return { access, matches: limit ? inOrder.slice(limit.skip, limit.skip + limit.count) : inOrder };
}

/** Shows each matching row to `visit`, in no particular order, and keeps none. */
export function* visitMatches(filter: Filter, visit: (row: InputRow) => void): Task {
  const { context, source, possibleValues } = filter;
  if (source.kind !== 'table') {
    for (const { row } of computedMatches(filter)) visit(row);
    return;
  }
  yield* scanTable(
    { ...filter, source },
    chooseAccess(context, source, { possibleValues, limited: false }),
    ({ row }) => {
      visit(row);
      return true;
    },
  );
}

export function limited<Item>(items: Iterable<Item>, limit: RowChoice['limit']): Iterable<Item> {
  return limit ? slice(items, limit.skip, limit.skip + limit.count) : items;
}

function* slice<Item>(items: Iterable<Item>, start: number, end: number): Generator<Item> {
  if (start >= end) return;
  let passed = 0;
  for (const item of items) {
    if (passed >= start) yield item;
    if (++passed >= end) return;
  }
}

function* scanTable(
  { context, source, accepts }: Filter<TableSource>,
  { index, ranges }: Access,
  visit: (match: TableMatch) => boolean,
): Task {
  const columns = source.needed && [...source.needed];
  const cursor = openWholeRows(context.transaction, source.found, { index, ranges, columns, forChange: !columns });
  try {
    for (let position = 1; ; position++) {
      const found = yield* cursor.next();
      if (!found || (accepts(found.row) && !visit({ ...found, position }))) return;
    }
  } finally {
    yield* cursor.close();
  }
}

function* computedMatches({ source, accepts, possibleValues }: Filter, descending?: boolean): Generator<Match> {
  if (source.kind !== 'sequence') {
    const rows = source.kind === 'computed' ? source.rows : [NO_ROW];
    for (const [i, row] of rows.entries()) if (accepts(row)) yield { row, position: i + 1 };
    return;
  }
  let position = 0;
  for (const value of sequenceValues(source.sequence, possibleValues(0), descending ?? source.sequence.descending)) {
    const row = [value];
    position++;
    if (accepts(row)) yield { row, position };
  }
}

/** The order as an index could give it. */
function columnOrder(source: Source, keys: SortKey[]): AccessRequest['order'] {
  const columns = keys.map((key) => source.columns.findIndex(({ operand }) => operand === key.operand));
  if (keys.length === 0 || columns.includes(-1)) return undefined;
  const [{ descending }] = keys;
  return keys.every((key) => key.descending === descending) ? { columns, descending } : undefined;
}
