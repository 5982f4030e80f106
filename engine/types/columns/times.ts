// Dates and times. Each is stored as one integer that sorts as the values do: a whole part, and below it the fraction
// of a second, in a byte for every two digits.
//
//   DATETIME   5 bytes: the sign, year × 13 + month (17 bits), day (5), hour (5), minute (6), second (6)
//   DATE       3 bytes: the sign, year (14 bits), month (4), day (5)
//   TIME       3 bytes: the sign, hour (11 bits), minute (6), second (6)
//   TIMESTAMP  4 bytes: the seconds since 1970 in UTC, or 0 for the zero date
//   YEAR       1 byte: the years since 1900, or 0 for the year 0
import { type ParsedTime, parseTime, parseTimeNumber } from '../../time/parse-time';
import {
  dayExists,
  FRACTION_DIGITS_MAX,
  formatDate,
  formatFraction,
  formatTime,
  fractionToMicroseconds,
  fromWallSeconds,
  type WallTime,
  YEAR_MAX,
  ZERO_TIME,
} from '../../time/wall-time';
import { toInstant, toWallTime, type Zone } from '../../time/zone';
import { convertText, UTF8MB4 } from '../charsets';
import {
  type Coercion,
  type ColumnType,
  type Storing,
  sizeOf,
  type TypeDescription,
  type TypeHandler,
} from '../column-type';
import { formatDecimal, roundDecimal } from '../decimal';
import { formatDouble, type Integer } from '../numbers';
import { storedAsInteger } from './integers';

export const SECOND_MICROSECONDS = 1e6;
const TIME_HOURS_MAX = 838;
const YEAR_BASE = 1900;
const MOMENT = /^(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,6}))?)?)?$/;
const DURATION = /^(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(?:\.(\d{1,6}))?)?$/;

/** A stored time, taken apart. */
interface Parts {
  readonly whole: number;
  readonly microsecond: number;
  readonly isNegative?: boolean;
}

interface TimeLayout<Value> {
  readonly wholeBytes: number;
  readonly unsigned?: boolean;
  pack(value: Value): Parts;
  unpack(parts: Parts): Value;
  printWhole(whole: number): string | null;
  /** The text has no sign. */
  parse(text: string): Parts | null;
}

function timeType<Value>(layout: TimeLayout<Value>, { name, scale = 0 }: TypeDescription): ColumnType<Value> {
  const fractionBytes = Math.ceil(scale / 2);
  const fractionBits = 8 * fractionBytes;
  const storedUnit = 10 ** (FRACTION_DIGITS_MAX - 2 * fractionBytes);
  const shownUnit = 10 ** (FRACTION_DIGITS_MAX - scale);

  function join({ whole, microsecond, isNegative }: Parts): Integer {
    if (scale === 0) return isNegative ? -whole : whole;
    const size =
      (BigInt(whole) << BigInt(fractionBits)) + BigInt((microsecond - (microsecond % shownUnit)) / storedUnit);
    return isNegative ? -size : size;
  }

  function split(stored: Integer): Parts {
    const isNegative = stored < 0;
    const size = isNegative ? -stored : stored;
    if (scale === 0) return { whole: Number(size), microsecond: 0, isNegative };
    const fraction = Number(BigInt.asUintN(fractionBits, BigInt(size)));
    return { whole: Number(BigInt(size) >> BigInt(fractionBits)), microsecond: fraction * storedUnit, isNegative };
  }

  const stored = storedAsInteger<Value>(layout.wholeBytes + fractionBytes, layout.unsigned ?? false, {
    pack: (value) => join(layout.pack(value)),
    unpack: (integer) => layout.unpack(split(integer)),
    print(integer) {
      const { whole, microsecond, isNegative } = split(integer);
      const text = microsecond < SECOND_MICROSECONDS ? layout.printWhole(whole) : null;
      return text && `${isNegative ? '-' : ''}${text}${formatFraction(microsecond, scale)}`;
    },
    parse(text) {
      const parts = layout.parse(text.replace(/^-/, ''));
      return parts && join({ ...parts, isNegative: text.startsWith('-') });
    },
  });
  return { ...stored, spelling: scale ? `${name}(${scale})` : name };
}

const describe: TypeHandler['describe'] = ({ parameters: [digits = 0] }) => ({
  scale: sizeOf(digits, FRACTION_DIGITS_MAX, { kind: 'too-precise' }),
});

const packClock = (hour: number, minute: number, second: number): number => (hour * 64 + minute) * 64 + second;

function isInRange({ year, month, day, hour, minute, second }: WallTime): boolean {
  return year <= YEAR_MAX && month <= 12 && day <= 31 && hour <= 23 && minute <= 59 && second <= 59;
}

/** Reads a time only as `print` writes it, though its clock may be short or missing. */
function parsePrinted(text: string, pack: (time: WallTime) => Parts): Parts | null {
  const match = MOMENT.exec(text);
  if (!match) return null;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  const time = { year, month, day, hour, minute, second, microsecond: fractionToMicroseconds(match[7] ?? '') };
  return isInRange(time) ? pack(time) : null;
}

/** A layout whose values are dates, with or without a clock. */
function calendarLayout(
  wholeBytes: number,
  format: (time: WallTime) => string,
  { pack, unpack }: Pick<TimeLayout<WallTime>, 'pack' | 'unpack'>,
): TimeLayout<WallTime> {
  function printWhole(whole: number): string | null {
    const time = unpack({ whole, microsecond: 0 });
    return isInRange(time) ? format(time) : null;
  }
  return { wholeBytes, pack, unpack, printWhole, parse: (text) => parsePrinted(text, pack) };
}

/** `encode` gives null for a time that the type cannot hold. */
function timeCoercion(encode: (time: WallTime, zone: Zone) => Uint8Array | null): Coercion {
  function store(time: WallTime | null, storing: Storing, show: () => string): Uint8Array {
    const bytes = time && dayExists(time) ? encode(time, storing.zone) : null;
    if (!bytes) throw storing.refusal({ kind: 'bad-value', expected: 'datetime', shown: show() });
    return bytes;
  }
  const whole = (parsed: ParsedTime | null): WallTime | null => (parsed && !parsed.truncated ? parsed.time : null);
  const fromDigits = (text: string, storing: Storing): Uint8Array =>
    store(whole(parseTimeNumber(text)), storing, () => text);
  return {
    fromTime: (time, storing, { scale, isDate }) =>
      store(time, storing, () => (isDate ? formatDate(time) : formatTime(time, scale))),
    fromInteger: (value, storing) => fromDigits(String(value), storing),
    fromDecimal: (value, storing, scale) => fromDigits(formatDecimal(roundDecimal(value, scale)), storing),
    fromDouble: (value, storing) => fromDigits(formatDouble(value), storing),
    fromText(given, storing, charset) {
      const text = convertText(given, charset, UTF8MB4);
      const time = whole(parseTime(text));
      if (time && dayExists(time) && /\.\d{7,}\s*$/.test(text)) storing.note({ kind: 'truncated' });
      return store(time, storing, () => text);
    },
  };
}

const DATETIME_LAYOUT = calendarLayout(5, formatTime, {
  pack: ({ year, month, day, hour, minute, second, microsecond }) => ({
    whole: ((year * 13 + month) * 32 + day) * 2 ** 17 + packClock(hour, minute, second),
    microsecond,
  }),
  unpack({ whole, microsecond }) {
    const months = Math.floor(whole / 2 ** 22);
    return {
      year: Math.floor(months / 13),
      month: months % 13,
      day: (whole >> 17) & 31,
      hour: (whole >> 12) & 31,
      minute: (whole >> 6) & 63,
      second: whole & 63,
      microsecond,
    };
  },
});

/** The planner cannot yet search for a fraction of a second, so only whole seconds have SQL's rules. */
function datetimeType(description: TypeDescription): ColumnType<WallTime> {
  const type = timeType(DATETIME_LAYOUT, description);
  if (description.scale) return { ...type, feature: 'fractions of a second in DATETIME columns' };
  const encode = (time: WallTime): Uint8Array => type.encode(time, true);
  const coercion = timeCoercion(encode);
  const reading = { type: 'datetime', scale: 0, read: type.decode } as const;
  return { ...type, sql: { reading, coercion: () => coercion, searchKey: encode } };
}

/** MariaDB: `Field_datetimef`. */
export const DATETIME: TypeHandler = { names: ['datetime'], describe, make: datetimeType };

/** A value is the microseconds since 1970. */
const TIMESTAMP_LAYOUT: TimeLayout<number> = {
  wholeBytes: 4,
  unsigned: true,
  pack: (value) => ({ whole: Math.floor(value / SECOND_MICROSECONDS), microsecond: value % SECOND_MICROSECONDS }),
  unpack: ({ whole, microsecond }) => whole * SECOND_MICROSECONDS + microsecond,
  printWhole: (seconds) => formatTime(seconds === 0 ? ZERO_TIME : fromWallSeconds(seconds)),
  parse: (text) =>
    parsePrinted(text, ({ year, month, day, hour, minute, second, microsecond }) => ({
      whole: year && Date.UTC(year, month - 1, day, hour, minute, second) / 1000,
      microsecond,
    })),
};

/**
 * Statements read and write a TIMESTAMP in the connection's zone. When the clocks go back, that order differs from the
 * stored one, so there is no search key yet. Nor do statements know the zero date: they read 0 as the start of 1970.
 */
function timestampType(description: TypeDescription): ColumnType<number> {
  const type = timeType(TIMESTAMP_LAYOUT, description);
  if (description.scale) return type;
  const coercion = timeCoercion((time, zone) => {
    const instant = toInstant(zone, time);
    return instant === null ? null : type.encode(instant * SECOND_MICROSECONDS, true);
  });
  const read = (bytes: Uint8Array, zone: Zone): WallTime => toWallTime(zone, type.decode(bytes) / SECOND_MICROSECONDS);
  return { ...type, sql: { reading: { type: 'datetime', scale: 0, read }, coercion: () => coercion } };
}

/** MariaDB: `Field_timestampf`. */
export const TIMESTAMP: TypeHandler = { names: ['timestamp'], describe, make: timestampType };

const DATE_LAYOUT = calendarLayout(3, formatDate, {
  pack: ({ year, month, day }) => ({ whole: (year * 16 + month) * 32 + day, microsecond: 0 }),
  unpack: ({ whole }) => ({ ...ZERO_TIME, year: whole >> 9, month: (whole >> 5) & 15, day: whole & 31 }),
});

/** MariaDB: `Field_newdate`. */
export const DATE: TypeHandler = { names: ['date'], make: (description) => timeType(DATE_LAYOUT, description) };

const unpackClock = (whole: number): number[] => [whole >> 12, (whole >> 6) & 63, whole & 63];

/** A value is a signed count of microseconds. */
const TIME_LAYOUT: TimeLayout<number> = {
  wholeBytes: 3,
  pack(value) {
    const seconds = Math.floor(Math.abs(value) / SECOND_MICROSECONDS);
    const whole = packClock(Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60);
    return { whole, microsecond: Math.abs(value) % SECOND_MICROSECONDS, isNegative: value < 0 };
  },
  unpack({ whole, microsecond, isNegative }) {
    const [hour, minute, second] = unpackClock(whole);
    return (isNegative ? -1 : 1) * ((hour * 3600 + minute * 60 + second) * SECOND_MICROSECONDS + microsecond);
  },
  printWhole(whole) {
    const parts = unpackClock(whole);
    if (parts[0] > TIME_HOURS_MAX || parts[1] > 59 || parts[2] > 59) return null;
    return parts.map((part) => String(part).padStart(2, '0')).join(':');
  },
  parse(text) {
    const match = DURATION.exec(text);
    if (!match) return null;
    const [, hour, minute, second = 0, fraction = ''] = match;
    const whole = packClock(Number(hour), Number(minute), Number(second));
    return { whole, microsecond: fractionToMicroseconds(fraction) };
  },
};

/** MariaDB: `Field_timef`. */
export const TIME: TypeHandler = {
  names: ['time'],
  describe,
  make: (description) => timeType(TIME_LAYOUT, description),
};

/** MariaDB: `Field_year`. */
export const YEAR: TypeHandler = {
  names: ['year'],
  make(): ColumnType<number> {
    const pack = (year: number): number => year && year - YEAR_BASE;
    const unpack = (stored: Integer): number => Number(stored) && Number(stored) + YEAR_BASE;
    const print = (stored: Integer): string => String(unpack(stored)).padStart(4, '0');
    const parse = (text: string): number | null => (/^\d{4}$/.test(text) ? pack(Number(text)) : null);
    return { ...storedAsInteger(1, true, { pack, unpack, print, parse }), spelling: 'year(4)' };
  },
};
