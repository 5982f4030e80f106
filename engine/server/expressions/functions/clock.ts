import { dayExists, FRACTION_DIGITS_MAX, formatFraction, isOnCalendar, type WallTime } from '../../../time/wall-time';
import { findZone, INSTANT_MAX, toInstant, toWallTime, UTC, type Zone } from '../../../time/zone';
import { formatDecimal, parseDecimal, unitsAt } from '../../../types/decimal';
import { errors, unsupported } from '../../errors';
import type { Context } from '../../session/context';
import { asCalendarTime, asDecimal, asInteger, asText, asTimeReading } from '../convert';
import { combined, integerOperand, mapped, NO_ROW, type Operand } from '../operand';
import { fractionDigitsOf, timeScaleOf } from '../shift';
import type { SqlFunction } from './sql-function';

/** The statement's time in a zone, with so many digits of its fraction. */
export function currentTime({ now }: Context, zone: Zone, scale = 0): Operand {
  const microsecond = Math.min(Math.round((now % 1) * 1e6), 999_999);
  const time = toWallTime(zone, Math.floor(now), microsecond - (microsecond % 10 ** (FRACTION_DIGITS_MAX - scale)));
  return { type: 'datetime', scale, evaluate: () => time };
}

function clock(zoneOf: (context: Context) => Zone): SqlFunction {
  return {
    operands: [0, 1],
    apply({ context }, [digits]) {
      const scale = digits ? Number(digits.constant ? asInteger(context, digits)(NO_ROW) : Number.NaN) : 0;
      if (!(scale >= 0 && scale <= FRACTION_DIGITS_MAX)) throw unsupported('a clock precision other than 0 to 6');
      return currentTime(context, zoneOf(context), scale);
    },
  };
}

const unixTimestamp: SqlFunction = {
  operands: [0, 1],
  apply({ context }, [time]) {
    if (!time) return integerOperand(() => Math.floor(context.now));
    const { connection, diagnostics } = context;
    const wall = mapped(asTimeReading(time), ({ parsed, text }): WallTime | null => {
      if (!parsed || !dayExists(parsed.time)) return diagnostics.warn(errors.badTime(text()));
      if (parsed.truncated) diagnostics.warn(errors.truncatedValue(parsed.hasClock ? 'datetime' : 'date', text()));
      return isOnCalendar(parsed.time) ? parsed.time : null;
    });
    const scale = timeScaleOf(context, time);
    if (scale === 0) return integerOperand(mapped(wall, (value) => toInstant(connection.zone, value)));
    const evaluate = mapped(wall, (value) => {
      const instant = toInstant(connection.zone, value);
      return instant === null ? null : parseDecimal(instant + formatFraction(value.microsecond, scale));
    });
    return { type: 'decimal', scale, evaluate };
  },
};

const fromUnixTime: SqlFunction = {
  operands: [1, 2],
  apply({ context }, [seconds, format]) {
    if (format) throw unsupported('FROM_UNIXTIME with a format');
    const { connection, diagnostics } = context;
    const amount = asDecimal(context, seconds);
    const known = seconds.type === 'string' && seconds.constant ? diagnostics.silently(() => amount(NO_ROW)) : null;
    const evaluate = mapped(amount, (value) => {
      if (value.units < 0n) return null;
      const instant = Number(unitsAt(value, 0));
      if (instant > INSTANT_MAX) return diagnostics.warn(errors.truncatedValue('unixtime', formatDecimal(value)));
      return toWallTime(connection.zone, instant, Number(unitsAt(value, FRACTION_DIGITS_MAX) % 1_000_000n));
    });
    return {
      type: 'datetime',
      scale: Math.min(known?.scale ?? fractionDigitsOf(seconds), FRACTION_DIGITS_MAX),
      evaluate,
    };
  },
};

/** A time that the server cannot hold as an instant comes back as it is. */
const convertZone: SqlFunction = {
  operands: [3, 3],
  apply({ context }, [time, from, to]) {
    const zoneNamed = (name: string): Zone | null => findZone(name, context.server.systemZone);
    const zones = combined(mapped(asText(from), zoneNamed), mapped(asText(to), zoneNamed), (...both) => both);
    const evaluate = combined(zones, asCalendarTime(context, time), ([source, target], parsed) => {
      const instant = toInstant(source, parsed.time);
      return instant ? toWallTime(target, instant, parsed.time.microsecond) : parsed.time;
    });
    return { type: 'datetime', scale: timeScaleOf(context, time), evaluate };
  },
};

export const NOW_NAMES = ['NOW', 'CURRENT_TIMESTAMP', 'LOCALTIME', 'LOCALTIMESTAMP'];

export const CLOCK_FUNCTIONS: Record<string, SqlFunction> = {
  ...Object.fromEntries(NOW_NAMES.map((name) => [name, clock(({ connection }) => connection.zone)])),
  UTC_TIMESTAMP: clock(() => UTC),
  UNIX_TIMESTAMP: unixTimestamp,
  FROM_UNIXTIME: fromUnixTime,
  CONVERT_TZ: convertZone,
};
