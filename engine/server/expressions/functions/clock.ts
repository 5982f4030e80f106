// The statement's time, and the functions that go between wall times and instants.

import { dayExists, FRACTION_DIGITS_MAX, formatFraction, isOnCalendar, type WallTime } from '../../../time/wall-time';
import { findZone, INSTANT_MAX, toInstant, toWallTime, UTC, type Zone } from '../../../time/zone';
import { formatDecimal, parseDecimal, unitsAt } from '../../../types/decimal';
import { errors, unsupported } from '../../errors';
import type { Context } from '../../session/context';
import { asCalendarTime, asDecimal, asInteger, asText, asTimeReading } from '../convert';
import type { Execution, SqlFunction } from '../operand';
import { combined, integerOperand, mapped, type Operand, once, silent } from '../operand';
import { fractionDigitsOf, timeScaleOf } from '../shift';

/** The statement's time, with so many digits of its fraction. It is on the connection's wall clock by default. */
export function currentTime(zoneOf = ({ connection }: Context): Zone => connection.zone, scale = 0): Operand {
  const evaluate = once((_, { context }) => {
    const microsecond = Math.min(Math.round((context.now % 1) * 1e6), 999_999);
    const shown = microsecond - (microsecond % 10 ** (FRACTION_DIGITS_MAX - scale));
    return toWallTime(zoneOf(context), Math.floor(context.now), shown);
  });
  return { type: 'datetime', scale, evaluate };
}

function clock(zoneOf?: (context: Context) => Zone): SqlFunction {
  return {
    operands: [0, 1],
    apply({ planner }, [digits]) {
      if (!digits) return currentTime(zoneOf);
      const scale = digits.constant ? (planner.decide(mapped(asInteger(digits), Number)) ?? 0) : Number.NaN;
      if (!(scale >= 0 && scale <= FRACTION_DIGITS_MAX)) throw unsupported('a clock precision other than 0 to 6');
      return currentTime(zoneOf, scale);
    },
  };
}

const unixTimestamp: SqlFunction = {
  operands: [0, 1],
  apply({ planner }, [time]) {
    if (!time) return integerOperand((_, { context }) => Math.floor(context.now));
    const wall = mapped(asTimeReading(time), ({ parsed, text }, { diagnostics }): WallTime | null => {
      if (!parsed || !dayExists(parsed.time)) return diagnostics.warn(errors.badTime(text()));
      if (parsed.truncated) diagnostics.warn(errors.truncatedValue(parsed.hasClock ? 'datetime' : 'date', text()));
      return isOnCalendar(parsed.time) ? parsed.time : null;
    });
    const scale = timeScaleOf(planner, time);
    if (scale === 0)
      return integerOperand(mapped(wall, (value, { context }) => toInstant(context.connection.zone, value)));
    const evaluate = mapped(wall, (value, { context }) => {
      const instant = toInstant(context.connection.zone, value);
      return instant === null ? null : parseDecimal(instant + formatFraction(value.microsecond, scale));
    });
    return { type: 'decimal', scale, evaluate };
  },
};

const fromUnixTime: SqlFunction = {
  operands: [1, 2],
  apply({ planner }, [seconds, format]) {
    if (format) throw unsupported('FROM_UNIXTIME with a format');
    const amount = asDecimal(seconds);
    const known =
      seconds.type === 'string' && seconds.constant
        ? planner.decide(silent(mapped(amount, ({ scale }) => scale)))
        : null;
    const evaluate = mapped(amount, (value, { context, diagnostics }) => {
      if (value.units < 0n) return null;
      const instant = Number(unitsAt(value, 0));
      if (instant > INSTANT_MAX) return diagnostics.warn(errors.truncatedValue('unixtime', formatDecimal(value)));
      return toWallTime(context.connection.zone, instant, Number(unitsAt(value, FRACTION_DIGITS_MAX) % 1_000_000n));
    });
    return {
      type: 'datetime',
      scale: Math.min(known ?? fractionDigitsOf(seconds), FRACTION_DIGITS_MAX),
      evaluate,
    };
  },
};

/** A time that MariaDB cannot hold as an instant comes back as it is. */
const convertZone: SqlFunction = {
  operands: [3, 3],
  apply({ planner }, [time, from, to]) {
    const zoneNamed = (name: string, { context }: Execution): Zone | null => findZone(name, context.server.systemZone);
    const zones = combined(mapped(asText(from), zoneNamed), mapped(asText(to), zoneNamed), (source, target) => [
      source,
      target,
    ]);
    const evaluate = combined(zones, asCalendarTime(time), ([source, target], parsed) => {
      const instant = toInstant(source, parsed.time);
      return instant ? toWallTime(target, instant, parsed.time.microsecond) : parsed.time;
    });
    return { type: 'datetime', scale: timeScaleOf(planner, time), evaluate };
  },
};

export const NOW_NAMES = ['NOW', 'CURRENT_TIMESTAMP', 'LOCALTIME', 'LOCALTIMESTAMP'];

export const CLOCK_FUNCTIONS: Record<string, SqlFunction> = {
  ...Object.fromEntries(NOW_NAMES.map((name) => [name, clock()])),
  UTC_TIMESTAMP: clock(() => UTC),
  UNIX_TIMESTAMP: unixTimestamp,
  FROM_UNIXTIME: fromUnixTime,
  CONVERT_TZ: convertZone,
};
