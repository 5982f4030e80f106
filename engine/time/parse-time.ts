import { FRACTION_DIGITS_MAX, fractionToMicroseconds, type WallTime, YEAR_MAX } from './wall-time';

export interface ParsedTime {
  time: WallTime;
  /** False for a date alone. */
  hasClock: boolean;
  fractionDigits: number;
  /** Whether something other than spaces followed the time. */
  truncated: boolean;
}

const PUNCTUATION = '[!-/:-@[-`{-~]';
const CLOCK = `(?:(?:\\s+|T|${PUNCTUATION})(\\d+)(?:${PUNCTUATION}(\\d+)(?:${PUNCTUATION}(\\d+)(?:\\.(\\d*))?)?)?)?`;
const DELIMITED = new RegExp(`^(\\d+)${PUNCTUATION}(\\d+)${PUNCTUATION}(\\d+)${CLOCK}`);
const LONE_PUNCTUATION = new RegExp(`^${PUNCTUATION}$`);
const UNDELIMITED = /^(\d{5,14})(?:T(\d{1,6}))?(?:\.(\d*))?$/;

/** Reads a date or a date and time in any of the server's spellings: `2024-1-2 3:04`, `24/01/02`, `20240102030405`. */
export function parseTime(text: string): ParsedTime | null {
  const trimmed = text.trim();
  const undelimited = UNDELIMITED.exec(trimmed);
  if (undelimited) {
    const [, date, clock = '', fraction] = undelimited;
    return fromDigits(date + clock, fraction);
  }
  const delimited = DELIMITED.exec(trimmed);
  if (!delimited) return null;
  const fields = delimited.slice(1, 7).filter((field) => field !== undefined);
  const rest = trimmed.slice(delimited[0].length);
  const truncated = rest !== '' && !(fields.length < 6 && LONE_PUNCTUATION.test(rest));
  return fromFields(fields, delimited[7], truncated);
}

/** Reads a number as [YY]YYMMDD[hhmmss]. Unlike text, it has lost its leading zeros. */
export function parseTimeNumber(number: string): ParsedTime | null {
  const [, whole, fraction] = /^(\d{1,14})(?:\.(\d*))?$/.exec(number) ?? [];
  if (whole === undefined || (whole.length < 3 && whole !== '0')) return null;
  const digits = whole.length === 8 ? 8 : ([6, 12].find((length) => length >= whole.length) ?? 14);
  return fromDigits(whole.padStart(digits, '0'), digits > 8 ? fraction : undefined);
}

function fromDigits(digits: string, fraction?: string): ParsedTime | null {
  const yearDigits = digits.length === 8 || digits.length >= 14 ? 4 : 2;
  return fromFields([digits.slice(0, yearDigits), ...(digits.slice(yearDigits).match(/..?/g) ?? [])], fraction, false);
}

function fromFields(fields: string[], fraction = '', truncated = false): ParsedTime | null {
  const numbers = fields.map(Number);
  const [year, month, day, hour = 0, minute = 0, second = 0] = numbers;
  const shortYear = fields[0].length === 2 && numbers.some((number) => number !== 0);
  const century = shortYear ? (year < 70 ? 2000 : 1900) : 0;
  const microsecond = fractionToMicroseconds(fraction);
  const time = { year: century + year, month, day, hour, minute, second, microsecond };
  if (year > YEAR_MAX || month > 12 || day > 31 || hour > 23 || minute > 59 || second > 59) return null;
  const fractionDigits = Math.min(fraction.length, FRACTION_DIGITS_MAX);
  return { time, hasClock: fields.length > 3, fractionDigits, truncated };
}
