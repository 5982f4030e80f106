/** Times in words. They are here, not in the app, because the command prints runs and findings too. */
import { DAY_SECONDS, formatTime, fromWallSeconds, type WallTime } from '../../time/wall-time';
import { toWallTime, type Zone } from '../../time/zone';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const UNITS = [
  ['day', DAY_SECONDS],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;

export const dayText = ({ year, month, day }: WallTime): string => `${day} ${MONTHS[month - 1]} ${year}`;
export const clockText = (time: WallTime): string => formatTime(time).slice(11, time.second === 0 ? 16 : 19);
export const wallClockText = (wallSeconds: number): string => clockText(fromWallSeconds(wallSeconds));

/** The date and time that the clocks of a zone show at an instant. */
export const timeTextIn = (zone: Zone, instant: number): string => formatTime(toWallTime(zone, instant));

/** In the largest unit that divides it. */
export function durationText(seconds: number): string {
  const [unit, size] = UNITS.find(([, each]) => seconds % each === 0) ?? UNITS[3];
  return `${(seconds / size).toLocaleString('en')} ${unit}${seconds === size ? '' : 's'}`;
}
