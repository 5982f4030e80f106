/** Printing times. An instant is seconds since 1970 UTC; a wall time is the same count on some zone's clock. */
import { counted } from '../../components/wording';

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;
export const YEAR = 365 * DAY;

/** A zone's offset from UTC at first, and after each change of its clocks. */
interface Offsets {
  readonly offset: number;
  readonly changes: readonly { readonly instant: number; readonly after: number }[];
}

export function offsetAt({ offset, changes }: Offsets, instant: number): number {
  return changes.findLast((change) => change.instant <= instant)?.after ?? offset;
}

export const wallOf = (zone: Offsets, instant: number): number => instant + offsetAt(zone, instant);

/** As SQL writes it. */
export const sqlTime = (wall: number): string => new Date(wall * 1000).toISOString().slice(0, 19).replace('T', ' ');
export const clockText = (wall: number): string => sqlTime(wall).slice(11, wall % MINUTE === 0 ? 16 : 19);

function formatter(options: Intl.DateTimeFormatOptions): (wall: number) => string {
  const format = new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' });
  return (wall) => format.format(wall * 1000);
}

export const longDate = formatter({ weekday: 'long', day: 'numeric', month: 'long', year: 'numeric' });
export const fullDate = formatter({ day: 'numeric', month: 'short', year: 'numeric' });
export const shortDate = formatter({ day: 'numeric', month: 'short' });
export const weekDate = formatter({ weekday: 'short', day: 'numeric', month: 'short' });
export const monthName = formatter({ month: 'short' });
export const yearOf = (wall: number): number => new Date(wall * 1000).getUTCFullYear();
export const startOfYear = (year: number): number => Date.UTC(year, 0) / 1000;
export const timeOfDay = (wall: number): number => wall - startOfDay(wall);
export const startOfDay = (wall: number): number => Math.floor(wall / DAY) * DAY;

/** The time alone on the day of another, and with its date on any other day. */
export function timeNear(wall: number, other: number): string {
  if (startOfDay(wall) === startOfDay(other)) return clockText(wall);
  return `${(Math.abs(wall - other) < YEAR / 2 ? shortDate : fullDate)(wall)} ${clockText(wall)}`;
}

export function offsetText(offset: number): string {
  return offset === 0 ? 'UTC' : `UTC${offset < 0 ? '−' : '+'}${clockText(Math.abs(offset)).replace(/^0|:00$/g, '')}`;
}

export function durationText(seconds: number): string {
  if (seconds > HOUR && seconds < 2 * HOUR && seconds % MINUTE === 0) return counted(seconds / MINUTE, 'minute');
  if (seconds > DAY && seconds < 2 * DAY && seconds % HOUR === 0) return counted(seconds / HOUR, 'hour');
  const units = [
    ['day', DAY],
    ['hour', HOUR],
    ['minute', MINUTE],
    ['second', 1],
  ] as const;
  const parts = units.flatMap(([unit, size], i) => {
    const count = Math.floor((i === 0 ? seconds : seconds % units[i - 1][1]) / size);
    return count > 0 ? [counted(count, unit)] : [];
  });
  return parts.join(' ') || 'no time';
}

/** In one unit, rounded. A silence of 75 minutes and a day of 23 hours are what the lab is about, so those stay exact. */
export function roughly(seconds: number): readonly [count: number, unit: 'second' | 'minute' | 'hour' | 'day'] {
  if (seconds < MINUTE) return [Math.round(seconds), 'second'];
  if (seconds < 2 * HOUR) return [Math.round(seconds / MINUTE), 'minute'];
  return seconds < 2 * DAY ? [Math.round(seconds / HOUR), 'hour'] : [Math.round(seconds / DAY), 'day'];
}

export const cityOf = (zone: string): string =>
  zone === '+00:00' ? 'UTC' : zone.slice(zone.lastIndexOf('/') + 1).replaceAll('_', ' ');
