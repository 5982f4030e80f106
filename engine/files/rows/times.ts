/** Dates and times. A fraction of a second follows the whole part, in a byte for every two digits. */
import { type Codec, padded, topBitOf } from './codec';
import { packed } from './numbers';

const MOMENT = /^(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,6}))?)?)?$/;
/** A packed DATETIME keeps its clock in the low 17 bits, and its date above them. */
const PACKED_DAY = 2 ** 17;

function dateText(year: number, month: number, day: number): string | null {
  return year < 0 || year > 9999 || month > 12 ? null : `${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

/** Of hour × 4096 + minute × 64 + second. */
function clockText(clock: number, hourMax: number): string | null {
  const parts = [clock >> 12, (clock >> 6) & 63, clock & 63];
  return parts[0] > hourMax || parts[1] > 59 || parts[2] > 59 ? null : parts.map((part) => padded(part, 2)).join(':');
}

function momentOf(text: string): { parts: number[]; fraction: string } | null {
  const match = MOMENT.exec(text);
  const parts = match?.slice(1, 7).map((part) => Number(part ?? 0)) ?? [];
  const isInRange = [9999, 12, 31, 23, 59, 59].every((max, i) => parts[i] <= max);
  return match && isInRange ? { parts, fraction: match[7] ?? '' } : null;
}

function withFraction(
  wholeBytes: number,
  digits: number,
  isSigned: boolean,
  print: (whole: number) => string | null,
  parse: (text: string) => { whole: number; fraction: string } | null,
): Codec {
  const fractionBytes = (digits + 1) >> 1;
  const bias = isSigned ? topBitOf(wholeBytes + fractionBytes) : 0n;
  const bits = 8 * fractionBytes;
  return packed(
    wholeBytes + fractionBytes,
    (stored) => {
      const size = stored < bias ? bias - stored : stored - bias;
      const whole = print(Number(size >> BigInt(bits)));
      const fraction = digits ? padded(BigInt.asUintN(bits, size), 2 * fractionBytes) : '';
      if (whole === null || fraction.length > 2 * fractionBytes) return null;
      return `${stored < bias ? '-' : ''}${whole}${digits ? `.${fraction.slice(0, digits)}` : ''}`;
    },
    (text) => {
      const parsed = parse(text.replace(/^-/, ''));
      if (!parsed) return null;
      const size =
        (BigInt(parsed.whole) << BigInt(bits)) +
        BigInt(parsed.fraction.slice(0, digits).padEnd(2 * fractionBytes, '0'));
      return text.startsWith('-') ? bias - size : bias + size;
    },
  );
}

export const YEAR = packed(
  1,
  (stored) => padded(stored && stored + 1900n, 4),
  (text) => (/^\d{4}$/.test(text) ? BigInt(text) && BigInt(text) - 1900n : null),
);

export const DATE = withFraction(
  3,
  0,
  true,
  (whole) => dateText(whole >> 9, (whole >> 5) & 15, whole & 31),
  (text) => {
    const [year, month, day] = momentOf(text)?.parts ?? [];
    return year === undefined ? null : { whole: year * 512 + month * 32 + day, fraction: '' };
  },
);

export function time(digits: number): Codec {
  return withFraction(
    3,
    digits,
    true,
    (whole) => clockText(whole, 838),
    (text) => {
      const match = /^(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(?:\.(\d{1,6}))?)?$/.exec(text);
      return (
        match && {
          whole: Number(match[1]) * 4096 + Number(match[2]) * 64 + Number(match[3] ?? 0),
          fraction: match[4] ?? '',
        }
      );
    },
  );
}

export function dateTime(digits: number): Codec {
  const print = (whole: number): string | null => {
    const days = Math.floor(whole / PACKED_DAY);
    const date = dateText(Math.floor((days >> 5) / 13), (days >> 5) % 13, days & 31);
    const clock = clockText(whole % PACKED_DAY, 23);
    return date && clock && `${date} ${clock}`;
  };
  return withFraction(5, digits, true, print, (text) => {
    const moment = momentOf(text);
    if (!moment) return null;
    const [year, month, day, hour, minute, second] = moment.parts;
    const whole = ((year * 13 + month) * 32 + day) * PACKED_DAY + hour * 4096 + minute * 64 + second;
    return { whole, fraction: moment.fraction };
  });
}

/** In UTC. */
export function timestamp(digits: number): Codec {
  const print = (seconds: number): string =>
    seconds === 0 ? '0000-00-00 00:00:00' : new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
  return withFraction(4, digits, false, print, (text) => {
    const moment = momentOf(text);
    if (!moment) return null;
    const [year, month, day, hour, minute, second] = moment.parts;
    return { whole: year && Date.UTC(year, month - 1, day, hour, minute, second) / 1000, fraction: moment.fraction };
  });
}
