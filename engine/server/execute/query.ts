/**
 * Builds the tree of iterators for one run of a plan. From the bottom up, the fullest tree is
 *
 *   scan -> filter -> buffer -> sort -> buffer -> distinct -> limit
 *
 * and the sort is left out if an index gives the order. MariaDB: `JOIN::exec`.
 */

import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { asText } from '../expressions/convert';
import type { Execution, InputRow } from '../expressions/operand';
import { NO_ROW } from '../expressions/operand';
import type { Access } from '../plan/access';
import { chooseAccess, columnOrder } from '../plan/access';
import { inputOf, type QueryPlan, type Selection, type SortKey, type Source, type TableSource } from '../plan/plan';
import { possibleValues } from '../plan/ranges';
import { sequenceValues } from '../schemas/computed';
import {
  aggregate,
  buffer,
  distinct,
  drain,
  filter,
  holdingLimit,
  limit,
  list,
  type Match,
  type RowIterator,
  scan,
  sort,
  type TableMatch,
} from './iterators';

export function* answerQuery(query: QueryPlan, execution: Execution): Task<Answer> {
  const texts = query.outputs.map(({ operand }) => asText(operand));
  const hold = holdingLimit();
  const rows: (string | null)[][] = [];
  yield* drain(yield* openQuery(query, execution), ({ row }) =>
    rows.push(hold(texts.map((text) => text(row, execution)))),
  );
  return { columns: query.outputs.map(({ heading }) => heading), rows };
}

/** The rows to evaluate the query's outputs for. Its table has been read by then, so its reader may change that table. */
export function* openQuery(query: QueryPlan, execution: Execution): Task<RowIterator> {
  if (query.aggregates.length > 0) return limit(yield* openAggregate(query, execution), query.limit);
  if (!query.distinct) return yield* openSelection(query, execution);
  const all = yield* openSelection({ ...query, limit: undefined }, execution);
  const shown = query.outputs.map(({ operand }) => operand);
  return limit(distinct(all, shown, execution), query.limit);
}

const isOnTable = (selection: Selection): selection is Selection<TableSource> => selection.source.kind === 'table';

function* openSelection(selection: Selection, execution: Execution): Task<RowIterator> {
  if (isOnTable(selection))
    return yield* buffer(yield* openTable(selection, chooseAccess(selection, execution), false, execution));
  const { source, keys } = selection;
  const order = source.kind === 'sequence' ? columnOrder(selection) : undefined;
  const matches = yield* openMatches(selection, execution, order?.descending);
  return limit(order || keys.length === 0 ? matches : yield* sort(matches, keys, execution), selection.limit);
}

/** The chosen rows of a table. Until the iterator is closed, it may hold a leaf's latch. */
export function* openTable(
  { source, where, keys, limit: clause }: Selection<TableSource>,
  access: Access,
  forChange: boolean,
  execution: Execution,
): Task<RowIterator<TableMatch>> {
  const matches = matching(scan(source, access, forChange, execution), where, execution);
  const needsSorting = keys.length > 0 && !access.ordered && clause?.count !== 0;
  return limit(needsSorting ? yield* sort(yield* buffer(matches), keys, execution) : matches, clause);
}

function matching<Item extends Match>(
  input: RowIterator<Item>,
  where: Selection['where'],
  execution: Execution,
): RowIterator<Item> {
  return where ? filter(input, (row) => where.accepts(row, execution)) : input;
}

/** The rows that WHERE accepts, in the source's own order. */
function* openMatches({ source, where }: Selection, execution: Execution, descending?: boolean): Task<RowIterator> {
  if (source.kind === 'table') {
    const selection = { source, where, keys: [] };
    return yield* openTable(selection, chooseAccess(selection, execution), false, execution);
  }
  const rows = yield* unstoredRows({ source, where }, execution, descending);
  return matching(list(rows), where, execution);
}

function* unstoredRows(
  { source, where }: { source: Exclude<Source, TableSource>; where: Selection['where'] },
  execution: Execution,
  descending?: boolean,
): Task<Iterable<Match>> {
  switch (source.kind) {
    case 'none':
      return [{ row: NO_ROW, position: 1 }];
    case 'sequence': {
      const { sequence, columns, slot } = source;
      const ranges = possibleValues(where, columns[0].operand, execution);
      return numbered(sequenceValues(sequence, ranges, descending ?? sequence.descending), (value) =>
        inputOf(slot, [value]),
      );
    }
    case 'computed': {
      const { context } = execution;
      const account = source.within?.definer ?? context.connection.account;
      const rows = yield* source.table.rows({ ...context, connection: { ...context.connection, account } });
      return numbered(rows, (values) => inputOf(source.slot, values));
    }
    case 'view': {
      const hold = holdingLimit();
      const rows: InputRow[] = [];
      yield* drain(yield* openQuery(source.query, execution), ({ row }) => {
        hold([]);
        rows.push(row);
      });
      return numbered(rows, (row) => row);
    }
  }
}

function* numbered<Item>(items: Iterable<Item>, rowOf: (item: Item) => InputRow): Generator<Match> {
  let position = 0;
  for (const item of items) yield { row: rowOf(item), position: ++position };
}

function* openAggregate(query: QueryPlan, execution: Execution): Task<RowIterator> {
  const { source, where, aggregates } = query;
  const ends = aggregates.flatMap(({ firstBy }) => (firstBy && leadsAnIndex(source, firstBy) ? [firstBy] : []));
  if (where || source.kind !== 'table' || ends.length < aggregates.length)
    return yield* aggregate([yield* openMatches(query, execution)], aggregates, execution);

  // MIN and MAX of an indexed column lie at the index's ends. MariaDB: `opt_sum_query`.
  const inputs: RowIterator[] = [];
  for (const end of ends) {
    const selection = { source, keys: [end], limit: { skip: 0, count: 1 } };
    const inOrder = yield* openTable(
      { ...selection, limit: undefined },
      chooseAccess(selection, execution),
      false,
      execution,
    );
    const notNull = filter(inOrder, (row) => end.operand.evaluate(row, execution) !== null);
    inputs.push(yield* buffer(limit(notNull, selection.limit)));
  }
  return yield* aggregate(inputs, aggregates, execution);
}

function leadsAnIndex(source: Source, { operand }: SortKey): boolean {
  const keys = source.kind === 'table' ? source.found.definition.keys : [];
  return keys.some(({ columns }) => source.columns[columns[0]].operand === operand);
}
