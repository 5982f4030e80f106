// Dates, and the parts of a time: what schedules such as "tomorrow at two" and "next Monday" are written with.
import { addInterval, intervalOf } from '../../../time/interval';
import { DAY_SECONDS, dayExists, daysInMonth, toWallSeconds, type WallTime } from '../../../time/wall-time';
import { toWallTime, UTC, type Zone } from '../../../time/zone';
import { errors, unsupported } from '../../errors';
import type { Context } from '../../session/context';
import { asCalendarTime, asText, asTimeReading } from '../convert';
import type { SqlFunction } from '../operand';
import { combined, type Evaluate, integerOperand, mapped, type Operand, textOperand } from '../operand';
import { timeScaleOf } from '../shift';

const MIDNIGHT = { hour: 0, minute: 0, second: 0, microsecond: 0 };
/** 1970 began on a Thursday. */
const FIRST_WEEKDAY = 3;

function dateOperand(evaluate: Evaluate<WallTime>): Operand {
  return { type: 'datetime', scale: 0, isDate: true, evaluate: mapped(evaluate, (time) => ({ ...time, ...MIDNIGHT })) };
}

/** Unlike a time to count from, this may have a zero month or day. */
function asWallTime(operand: Operand): Evaluate<WallTime> {
  return mapped(asTimeReading(operand), ({ parsed, text }, { diagnostics }) => {
    if (!parsed || !dayExists(parsed.time)) return diagnostics.warn(errors.badTime(text()));
    if (parsed.truncated) diagnostics.warn(errors.truncatedValue(parsed.hasClock ? 'datetime' : 'date', text()));
    return parsed.time;
  });
}

function today(zoneOf: (context: Context) => Zone): SqlFunction {
  return {
    operands: [0, 0],
    apply: () => dateOperand((_, { context }) => toWallTime(zoneOf(context), Math.floor(context.now))),
  };
}

function toDate(change: (time: WallTime) => WallTime | null): SqlFunction {
  return { operands: [1, 1], apply: (_, [time]) => dateOperand(mapped(asWallTime(time), change)) };
}

function part(read: (time: WallTime) => number): SqlFunction {
  return { operands: [1, 1], apply: (_, [time]) => integerOperand(mapped(asWallTime(time), read)) };
}

/** `number` gets 0 for Monday. */
function weekday(number: (fromMonday: number) => number): SqlFunction {
  const read = ({ time }: { time: WallTime }): number =>
    number((((Math.floor(toWallSeconds(time) / DAY_SECONDS) + FIRST_WEEKDAY) % 7) + 7) % 7);
  return {
    operands: [1, 1],
    apply: (_, [time]) => integerOperand(mapped(asCalendarTime(time), read)),
  };
}

const timestamp: SqlFunction = {
  operands: [1, 2],
  apply({ planner }, [time, clock]) {
    const start = asWallTime(time);
    const evaluate = clock ? combined(start, asText(clock), addClock) : start;
    return { type: 'datetime', scale: timeScaleOf(planner, time), evaluate };
  },
};

function addClock(time: WallTime, clock: string): WallTime | null {
  const [, sign, ...fields] = /^\s*(-?)(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?\s*$/.exec(clock) ?? [];
  if (sign === undefined) throw unsupported("a time of day that is not spelt 'h:m' or 'h:m:s'");
  return addInterval(
    time,
    intervalOf(
      'HOUR_SECOND',
      fields.map((field) => Number(field ?? 0)),
    ),
    sign ? -1 : 1,
  );
}

const padded = (value: number, digits = 2): string => String(value).padStart(digits, '0');

const SPECIFIERS: Record<string, (time: WallTime) => string> = {
  Y: ({ year }) => padded(year, 4),
  y: ({ year }) => padded(year % 100),
  m: ({ month }) => padded(month),
  c: ({ month }) => String(month),
  d: ({ day }) => padded(day),
  e: ({ day }) => String(day),
  H: ({ hour }) => padded(hour),
  k: ({ hour }) => String(hour),
  i: ({ minute }) => padded(minute),
  s: ({ second }) => padded(second),
  S: ({ second }) => padded(second),
  T: (time) => formatted(time, '%H:%i:%s'),
  '%': () => '%',
};

function formatted(time: WallTime, format: string): string {
  return format.replace(/%(.)/g, (specifier, letter: string) => {
    if (!(letter in SPECIFIERS)) throw unsupported(`${specifier} in a date format`);
    return SPECIFIERS[letter](time);
  });
}

export const CALENDAR_FUNCTIONS: Record<string, SqlFunction> = {
  CURDATE: today(({ connection }) => connection.zone),
  CURRENT_DATE: today(({ connection }) => connection.zone),
  UTC_DATE: today(() => UTC),
  DATE: toDate((time) => time),
  LAST_DAY: toDate((time) => (time.month === 0 ? null : { ...time, day: daysInMonth(time.year, time.month) })),
  TIMESTAMP: timestamp,
  DATE_FORMAT: {
    operands: [2, 3],
    apply(_, [time, format, locale]) {
      if (locale) throw unsupported('DATE_FORMAT with a locale');
      return textOperand(combined(asWallTime(time), asText(format), formatted));
    },
  },
  YEAR: part(({ year }) => year),
  QUARTER: part(({ month }) => Math.ceil(month / 3)),
  MONTH: part(({ month }) => month),
  DAY: part(({ day }) => day),
  DAYOFMONTH: part(({ day }) => day),
  HOUR: part(({ hour }) => hour),
  MINUTE: part(({ minute }) => minute),
  SECOND: part(({ second }) => second),
  WEEKDAY: weekday((fromMonday) => fromMonday),
  DAYOFWEEK: weekday((fromMonday) => ((fromMonday + 1) % 7) + 1),
};
