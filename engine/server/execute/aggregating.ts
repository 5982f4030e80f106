import type { Task } from '../../threads/thread';
import type { Aggregate } from '../expressions/aggregates';
import { type InputRow, NO_ROW } from '../expressions/operand';
import type { Source } from '../plan/source';
import { type Filter, type Match, readMatches, visitMatches } from './reading';
import type { SortKey } from './sort';

/** Without GROUP BY there is one result row. A column outside any aggregate takes its value from the first row read. */
export function* aggregateRows(filter: Filter, aggregates: Aggregate[], hasWhere: boolean): Task<Match> {
  let first: InputRow | undefined;
  const visit = (row: InputRow): void => {
    first ??= row;
    for (const { add } of aggregates) add(row);
  };

  const ends = aggregates.flatMap(({ firstBy }) => (firstBy && leadsAnIndex(filter.source, firstBy) ? [firstBy] : []));
  if (hasWhere || ends.length < aggregates.length) {
    yield* visitMatches(filter, visit);
  } else {
    // MIN and MAX of an indexed column lie at the index's ends.
    for (const end of ends) {
      const notNull = { ...filter, accepts: (row: InputRow) => end.operand.evaluate(row) !== null };
      for (const { row } of yield* readMatches(notNull, [end], { skip: 0, count: 1 })) visit(row);
    }
  }
  return { row: first ?? NO_ROW, position: 1 };
}

function leadsAnIndex(source: Source, { operand }: SortKey): boolean {
  const keys = source.kind === 'table' ? source.found.definition.keys : [];
  return keys.some(({ columns }) => source.columns[columns[0]].operand === operand);
}
