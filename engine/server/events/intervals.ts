// An event's interval is stored as one count of its unit's smallest field: WEEK in days, QUARTER in months.
import { type Interval, type IntervalUnit, intervalOf } from '../../time/interval';
import type { Recurrence } from '../../time/schedule';
import { INSTANT_MAX } from '../../time/zone';

export const INTERVAL_COUNT_MAX = 1_000_000_000;

/** Longer steps are cut to these, which also lead past the last instant from anywhere. */
const STEP_MAX = { seconds: INSTANT_MAX, months: 1200 };

const COUNTED_IN: Partial<Record<IntervalUnit, IntervalUnit>> = { WEEK: 'DAY', QUARTER: 'MONTH' };

/** How a compound value is spelt: each field but the first, with what stands before it and how many make the next. */
const MINUTES_OR_SECONDS = { before: ':', size: 60 };
const HOURS = { before: ' ', size: 24 };
const LOWER_FIELDS: Partial<Record<IntervalUnit, { before: string; size: number }[]>> = {
  YEAR_MONTH: [{ before: '-', size: 12 }],
  DAY_HOUR: [HOURS],
  DAY_MINUTE: [HOURS, MINUTES_OR_SECONDS],
  DAY_SECOND: [HOURS, MINUTES_OR_SECONDS, MINUTES_OR_SECONDS],
  HOUR_MINUTE: [MINUTES_OR_SECONDS],
  HOUR_SECOND: [MINUTES_OR_SECONDS, MINUTES_OR_SECONDS],
  MINUTE_SECOND: [MINUTES_OR_SECONDS],
};

export const isTooFine = (unit: IntervalUnit): boolean => unit.endsWith('MICROSECOND');

const lengthOf = ({ months, seconds }: Interval): number => months + seconds;
const counted = (unit: IntervalUnit, count: number): Interval => intervalOf(COUNTED_IN[unit] ?? unit, [count]);

export function countOf(unit: IntervalUnit, interval: Interval): number {
  return lengthOf(interval) / lengthOf(counted(unit, 1));
}

export function stepOf(unit: IntervalUnit, count: number): Recurrence['step'] {
  const interval = counted(unit, count);
  const kind = interval.months > 0 ? 'months' : 'seconds';
  return { unit: kind, count: Math.min(lengthOf(interval), STEP_MAX[kind]) };
}

/** Normalised and unpadded, and in quotes if the unit is compound. */
export function spellInterval(unit: IntervalUnit, count: number): string {
  const fields = LOWER_FIELDS[unit];
  if (!fields) return String(Math.floor(count / countOf(unit, intervalOf(unit, [1]))));
  let [rest, lower] = [count, ''];
  for (const { before, size } of fields.toReversed())
    [rest, lower] = [Math.floor(rest / size), before + (rest % size) + lower];
  return `'${rest}${lower}'`;
}
