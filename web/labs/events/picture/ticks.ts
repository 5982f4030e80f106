/** Where the two axes get their labels. The wall clock is cut at each change, so that it can repeat or skip. */
import { scaleUtc } from 'd3-scale';
import type { Window, ZoneHistory } from '../../../workers/events';
import { clockText, DAY, monthName, offsetAt, shortDate, startOfYear, yearOf } from '../time';

export interface Tick {
  readonly instant: number;
  readonly label: string;
}

const TICK_PIXELS = 86;
const LABEL_PIXELS_MIN = 50;

function labelOf(wall: number, span: number): string {
  if (wall % DAY !== 0) return clockText(wall);
  if (span < 100 * DAY) return shortDate(wall);
  return wall === startOfYear(yearOf(wall)) ? String(yearOf(wall)) : monthName(wall);
}

export function ticksOf(zone: ZoneHistory, { from, to }: Window, width: number): Tick[] {
  const cuts = [
    from,
    ...zone.changes.map(({ instant }) => instant).filter((instant) => instant > from && instant < to),
    to,
  ];
  const ticks = cuts.slice(0, -1).flatMap((start, i) => {
    const offset = offsetAt(zone, start);
    const walls = scaleUtc([(from + offset) * 1000, (to + offset) * 1000], []).ticks(Math.max(2, width / TICK_PIXELS));
    return walls
      .map((date) => date.getTime() / 1000)
      .filter((wall) => Number.isInteger(wall) && wall - offset >= start && wall - offset < cuts[i + 1])
      .map((wall) => ({ instant: wall - offset, label: labelOf(wall, to - from) }));
  });
  const apart = (LABEL_PIXELS_MIN * (to - from)) / width;
  const kept: Tick[] = [];
  for (const tick of ticks) {
    if (tick.instant - (kept.at(-1)?.instant ?? Number.NEGATIVE_INFINITY) >= apart) kept.push(tick);
  }
  return kept;
}
