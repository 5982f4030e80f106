/** What a calendar and a clock show, in no zone. As in the server, the month and the day may be 0. */
export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

export const ZERO_TIME: WallTime = { year: 0, month: 0, day: 0, hour: 0, minute: 0, second: 0, microsecond: 0 };
export const DAY_SECONDS = 86_400;
export const FRACTION_DIGITS_MAX = 6;
export const YEAR_MAX = 9999;

export function daysInMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && year !== 0 && (year % 100 !== 0 || year % 400 === 0);
  if (month === 2) return leap ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** False for 30 February, which can be compared with but not stored. */
export function dayExists({ year, month, day }: WallTime): boolean {
  return day <= daysInMonth(year, month);
}

/** A date with a zero month or day can be stored and compared, but not counted from. */
export function isOnCalendar(time: WallTime): boolean {
  return time.month !== 0 && time.day !== 0 && dayExists(time);
}

/** Whole seconds from 1970-01-01 00:00:00 on the same wall clock. */
export function toWallSeconds({ year, month, day, hour, minute, second }: WallTime): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + hour * 3600 + minute * 60 + second;
}

export function fromWallSeconds(seconds: number, microsecond = 0): WallTime {
  const date = new Date(seconds * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    microsecond,
  };
}

/** The number YYYYMMDDhhmmss. */
export function timeToNumber({ year, month, day, hour, minute, second }: WallTime): number {
  return (year * 10_000 + month * 100 + day) * 1e6 + hour * 10_000 + minute * 100 + second;
}

export function compareTimes(a: WallTime, b: WallTime): number {
  return timeToNumber(a) - timeToNumber(b) || a.microsecond - b.microsecond;
}

const padded = (value: number, digits = 2): string => String(value).padStart(digits, '0');

export function formatDate({ year, month, day }: WallTime): string {
  return `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
}

export function formatFraction(microsecond: number, digits: number): string {
  return digits === 0 ? '' : `.${padded(microsecond, FRACTION_DIGITS_MAX).slice(0, digits)}`;
}

export function formatTime(time: WallTime, fractionDigits = 0): string {
  const clock = `${padded(time.hour)}:${padded(time.minute)}:${padded(time.second)}`;
  return `${formatDate(time)} ${clock}${formatFraction(time.microsecond, fractionDigits)}`;
}

/** The microseconds that the digits after a decimal point stand for. */
export function fractionToMicroseconds(digits: string): number {
  return Number(digits.slice(0, FRACTION_DIGITS_MAX).padEnd(FRACTION_DIGITS_MAX, '0'));
}
