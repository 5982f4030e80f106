import {
  DAY_SECONDS,
  daysInMonth,
  fractionToMicroseconds,
  fromWallSeconds,
  toWallSeconds,
  type WallTime,
  YEAR_MAX,
} from './wall-time';

/** A step on the wall clock. Months have no fixed length, so they are counted apart. */
export interface Interval {
  months: number;
  seconds: number;
  microseconds: number;
}

const NONE: Interval = { months: 0, seconds: 0, microseconds: 0 };
const YEAR = { ...NONE, months: 12 };
const MONTH = { ...NONE, months: 1 };
const DAY = { ...NONE, seconds: DAY_SECONDS };
const HOUR = { ...NONE, seconds: 3600 };
const MINUTE = { ...NONE, seconds: 60 };
const SECOND = { ...NONE, seconds: 1 };
const MICROSECOND = { ...NONE, microseconds: 1 };

/** What one of each field of a unit is worth, largest field first. */
const FIELDS = {
  YEAR: [YEAR],
  QUARTER: [{ ...NONE, months: 3 }],
  MONTH: [MONTH],
  WEEK: [{ ...NONE, seconds: 7 * DAY_SECONDS }],
  DAY: [DAY],
  HOUR: [HOUR],
  MINUTE: [MINUTE],
  SECOND: [SECOND],
  MICROSECOND: [MICROSECOND],
  YEAR_MONTH: [YEAR, MONTH],
  DAY_HOUR: [DAY, HOUR],
  DAY_MINUTE: [DAY, HOUR, MINUTE],
  DAY_SECOND: [DAY, HOUR, MINUTE, SECOND],
  DAY_MICROSECOND: [DAY, HOUR, MINUTE, SECOND, MICROSECOND],
  HOUR_MINUTE: [HOUR, MINUTE],
  HOUR_SECOND: [HOUR, MINUTE, SECOND],
  HOUR_MICROSECOND: [HOUR, MINUTE, SECOND, MICROSECOND],
  MINUTE_SECOND: [MINUTE, SECOND],
  MINUTE_MICROSECOND: [MINUTE, SECOND, MICROSECOND],
  SECOND_MICROSECOND: [SECOND, MICROSECOND],
} satisfies Record<string, Interval[]>;

export type IntervalUnit = keyof typeof FIELDS;
export const INTERVAL_UNITS = Object.keys(FIELDS) as IntervalUnit[];

export const isCompound = (unit: IntervalUnit): boolean => FIELDS[unit].length > 1;
export const movesClock = (unit: IntervalUnit): boolean => /HOUR|MINUTE|SECOND/.test(unit);

/** Too few counts fill the smallest fields. */
export function intervalOf(unit: IntervalUnit, counts: number[]): Interval {
  const fields = FIELDS[unit].slice(FIELDS[unit].length - counts.length);
  const total = (part: keyof Interval): number => fields.reduce((sum, field, i) => sum + field[part] * counts[i], 0);
  return { months: total('months'), seconds: total('seconds'), microseconds: total('microseconds') };
}

/** Reads groups of digits with any separators, such as `'1 2:30'`. Too many groups are no interval. */
export function parseInterval(unit: IntervalUnit, text: string): Interval | null {
  const groups = text.match(/\d+/g) ?? [];
  if (groups.length > FIELDS[unit].length) return null;
  const sign = text.trimStart().startsWith('-') ? -1 : 1;
  const isFraction = (i: number): boolean => unit.endsWith('_MICROSECOND') && i === groups.length - 1;
  const counts = groups.map((group, i) => sign * (isFraction(i) ? fractionToMicroseconds(group) : Number(group)));
  return intervalOf(unit, counts);
}

/** A day that the new month lacks becomes its last. Null when the result leaves the years 0 to 9999. */
export function addInterval(time: WallTime, interval: Interval, times: number): WallTime | null {
  const months = time.year * 12 + time.month - 1 + interval.months * times;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  const start = toWallSeconds({ ...time, year, month, day: Math.min(time.day, daysInMonth(year, month)) });
  const microseconds = time.microsecond + interval.microseconds * times;
  const carry = Math.floor(microseconds / 1e6);
  const result = fromWallSeconds(start + interval.seconds * times + carry, microseconds - carry * 1e6);
  return result.year >= 0 && result.year <= YEAR_MAX ? result : null;
}
