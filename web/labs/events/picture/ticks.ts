/** Where the two axes get their labels. The wall clock is cut at each change, so that it can repeat or skip. */
import { scaleUtc } from 'd3-scale';
import { clockText, DAY, monthName, offsetAt, shortDate, startOfYear, weekDate, yearOf } from '../time';
import type { Window, ZoneHistory } from '../worker';

export interface Tick {
  readonly instant: number;
  readonly label: string;
  /** It names the day, month or year that starts there, and not an instant. */
  readonly isDate: boolean;
}

const TICK_PIXELS = 110;
const MONTH_TICK_PIXELS = 76;
const MONTHS_FROM_SECONDS = 100 * DAY;
const LABEL_PIXELS_MIN = { time: 54, seconds: 76, date: 62, month: 36, weekday: 100 } as const;

export function ticksOf(zone: ZoneHistory, { from, to }: Window, width: number): Tick[] {
  const span = to - from;
  const hasWeekdays = span > 2 * DAY && (width * DAY) / span >= LABEL_PIXELS_MIN.weekday;
  function labelOf(wall: number): string {
    if (wall % DAY !== 0 || span <= DAY) return clockText(wall);
    if (span < MONTHS_FROM_SECONDS) return (hasWeekdays ? weekDate : shortDate)(wall);
    return wall === startOfYear(yearOf(wall)) ? String(yearOf(wall)) : monthName(wall);
  }
  const cuts = [from, ...zone.changes.map(({ instant }) => instant).filter((each) => each > from && each < to), to];
  // The ticks are no finer than what their labels name, however much room there is.
  const [unit, pixels] =
    span >= MONTHS_FROM_SECONDS ? [31 * DAY, MONTH_TICK_PIXELS] : [span > 2 * DAY ? DAY : 1, TICK_PIXELS];
  const count = Math.min(Math.max(3, width / pixels), span / unit);
  const ticks = cuts.slice(0, -1).flatMap((start, i) => {
    const offset = offsetAt(zone, start);
    return scaleUtc([(from + offset) * 1000, (to + offset) * 1000], [])
      .ticks(count)
      .map((date) => date.getTime() / 1000)
      .filter((wall) => Number.isInteger(wall) && wall - offset >= start && wall - offset < cuts[i + 1])
      .map((wall) => ({ instant: wall - offset, label: labelOf(wall), isDate: span > 2 * DAY }));
  });
  const least =
    LABEL_PIXELS_MIN[span >= MONTHS_FROM_SECONDS ? 'month' : span > DAY ? 'date' : span < 600 ? 'seconds' : 'time'];
  const kept: Tick[] = [];
  for (const tick of ticks) {
    if (tick.instant - (kept.at(-1)?.instant ?? Number.NEGATIVE_INFINITY) >= (least * span) / width) kept.push(tick);
  }
  return kept;
}
