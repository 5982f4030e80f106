// Sets of a column's values, as sorted ranges that do not overlap. NULL is the lowest value, as it is in an index.
import type { Value } from '../expressions/operand';

export interface ValueBound {
  value: Value | null;
  inclusive: boolean;
}

/** A missing bound leaves that side open. */
export interface ValueRange {
  low?: ValueBound;
  high?: ValueBound;
}

export type Order = (a: Value | null, b: Value | null) => number;

export const EVERYTHING: ValueRange[] = [{}];
export const ABOVE_NULL: ValueBound = { value: null, inclusive: false };

export function point(value: Value | null): ValueRange {
  const bound = { value, inclusive: true };
  return { low: bound, high: bound };
}

export function isPoint(order: Order, { low, high }: ValueRange): boolean {
  return Boolean(low?.inclusive && high?.inclusive && order(low.value, high.value) === 0);
}

export function isEverything(ranges: ValueRange[]): boolean {
  return ranges.length === 1 && !ranges[0].low && !ranges[0].high;
}

export function union(order: Order, ranges: ValueRange[]): ValueRange[] {
  const merged: ValueRange[] = [];
  for (const range of ranges.toSorted((a, b) => compareBounds(order, a.low, b.low, -1))) {
    const last = merged.at(-1);
    if (!last || isEmpty(order, { low: range.low, high: last.high })) merged.push({ ...range });
    else if (compareBounds(order, range.high, last.high, 1) > 0) last.high = range.high;
  }
  return merged;
}

export function intersection(order: Order, a: ValueRange[], b: ValueRange[]): ValueRange[] {
  const common: ValueRange[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const low = compareBounds(order, a[i].low, b[j].low, -1) > 0 ? a[i].low : b[j].low;
    const high = compareBounds(order, a[i].high, b[j].high, 1) < 0 ? a[i++].high : b[j++].high;
    if (!isEmpty(order, { low, high })) common.push({ low, high });
  }
  return common;
}

/** `outward` is -1 for low bounds and 1 for high ones: the way in which a missing or an inclusive bound lies further. */
function compareBounds(order: Order, a: ValueBound | undefined, b: ValueBound | undefined, outward: number): number {
  if (!a || !b) return outward * (Number(!a) - Number(!b));
  return order(a.value, b.value) || outward * (Number(a.inclusive) - Number(b.inclusive));
}

function isEmpty(order: Order, { low, high }: ValueRange): boolean {
  if (!low || !high) return false;
  const distance = order(low.value, high.value);
  return distance > 0 || (distance === 0 && !(low.inclusive && high.inclusive));
}
