// Choosing the index to read a table through. There are no statistics: the index whose leading columns the WHERE
// clause pins down best wins, and the clustered one wins a tie.

import type { Bound, Field, KeyRange } from '../../storage/handler';
import { type Index, indexesOf } from '../../storage/handler';
import type { IntegerRange } from '../../types/numbers';
import { sqlRulesOf } from '../../types/registry';
import type { Value } from '../../types/value';
import { orderOf } from '../expressions/domain';
import type { Execution } from '../expressions/operand';
import type { Selection, TableSource } from './plan';
import {
  ABOVE_NULL,
  EVERYTHING,
  intersection,
  isEverything,
  isPoint,
  point,
  possibleValues,
  type ValueBound,
  type ValueRange,
} from './ranges';

export interface Access {
  index: Index;
  /** In the order in which they are read. */
  ranges: KeyRange[];
  /** Whether the rows come in the wanted order, and need no sorting. */
  ordered: boolean;
}

interface AccessRequest {
  possibleValues(column: number): ValueRange[];
  order?: ColumnOrder;
  limited: boolean;
}

interface ColumnOrder {
  columns: number[];
  descending: boolean;
}

interface Candidate extends Access {
  /** Compared member by member; the higher wins. */
  merit: number[];
}

/** IN lists on several columns multiply; past this many ranges, later columns are left to the WHERE clause. */
const COMBINATIONS_MAX = 10_000;

/** The order wanted, if it is by plain columns and all one way, so that an index could give it. */
export function columnOrder({ source, keys }: Selection): ColumnOrder | undefined {
  const columns = keys.map((key) => source.columns.findIndex(({ operand }) => operand === key.operand));
  if (keys.length === 0 || columns.includes(-1)) return undefined;
  const [{ descending }] = keys;
  return keys.every((key) => key.descending === descending) ? { columns, descending } : undefined;
}

/** MariaDB: `SQL_SELECT::test_quick_select`. */
export function chooseAccess(selection: Selection<TableSource>, execution: Execution): Access {
  const { source, where, limit } = selection;
  const known: ValueRange[][] = [];
  const request: AccessRequest = {
    possibleValues(column) {
      known[column] ??= possibleValues(where, source.columns[column].operand, execution);
      return known[column];
    },
    order: columnOrder(selection),
    limited: Boolean(limit),
  };
  const candidates = indexesOf(source.found.table)
    .filter(({ key }) => !source.found.definition.ignoredKeys?.includes(key))
    .map((index) => consider(source, index, request));
  const advantage = (a: Candidate, b: Candidate): number =>
    a.merit.map((value, i) => value - b.merit[i]).find(Boolean) ?? 0;
  return candidates.reduce((best, candidate) => (advantage(candidate, best) > 0 ? candidate : best));
}

function consider(source: TableSource, index: Index, { possibleValues, order, limited }: AccessRequest): Candidate {
  const { columns } = source.found.definition;
  const keyColumns = index.sources.slice(0, index.shape.keyFields).filter((column) => column < columns.length);
  let ranges: KeyRange[] = [{}];
  let pinned = 0;
  let bounds = 0;
  for (const column of keyColumns) {
    const { type, nullable } = columns[column];
    const { searchKey, counting } = sqlRulesOf(type);
    if (!searchKey) break;
    const valueOrder = orderOf(source.columns[column].operand);
    const possible = possibleValues(column);
    if (isEverything(possible) || (ranges.length > 1 && ranges.length * possible.length > COMBINATIONS_MAX)) break;
    const values = intersection(valueOrder, possible, storableValues(counting, nullable));
    ranges = ranges.flatMap(({ low }) => values.map((range) => extend(low?.key ?? [], range, searchKey)));
    if (!values.every((range) => isPoint(valueOrder, range))) {
      bounds = Number(possible[0].low?.value != null) + Number(Boolean(possible.at(-1)?.high));
      break;
    }
    pinned++;
  }

  const follows = (skipped: number): boolean =>
    order?.columns.every((column, i) => column === keyColumns[skipped + i]) ?? false;
  const ordered = follows(0) || (ranges.length === 1 && follows(pinned));
  if (ordered && order?.descending) ranges = ranges.map((range) => ({ ...range, backward: true })).reverse();
  const identifies = index.key.unique && pinned >= index.key.columns.length;
  // Reading a whole secondary index costs a search for each row, which pays only if a LIMIT cuts it short.
  const savesSorting = ordered && (limited || index.shape.clustered || pinned + bounds > 0);
  const merit = [ranges.length === 0, identifies, pinned, bounds, savesSorting].map(Number);
  return { index, ranges, ordered, merit };
}

function storableValues(range: IntegerRange | undefined, nullable: boolean): ValueRange[] {
  if (!range) return nullable ? EVERYTHING : [{ low: ABOVE_NULL }];
  const { min, max } = range;
  const numbers = { low: { value: min, inclusive: true }, high: { value: max, inclusive: true } };
  return nullable ? [point(null), numbers] : [numbers];
}

/** The range of keys that start with a prefix and go on with a value in a range. */
function extend(prefix: readonly Field[], { low, high }: ValueRange, searchKey: (value: Value) => Field): KeyRange {
  const keyField = ({ value }: ValueBound): Field => (value === null ? null : searchKey(value));
  const bound = (given: ValueBound | undefined): Bound =>
    given ? { key: [...prefix, keyField(given)], inclusive: given.inclusive } : { key: prefix, inclusive: true };
  return { low: bound(low), high: bound(high) };
}
