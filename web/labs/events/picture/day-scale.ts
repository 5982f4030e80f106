/** The upright axis of the plot by date: the time of day on the wall clock. */
import { extent } from 'd3-array';
import { DAY, HOUR, MINUTE } from '../time';
import type { LaneView, Window } from '../worker';

/** The axis reaches this far to both sides of the first run, so its extent does not tell which way the later ones go. */
const REACH_SECONDS = HOUR;
const MARGIN_SECONDS = 20 * MINUTE;
const STEPS = [15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const LABEL_PIXELS = 44;

/** The times of day that the runs in a window need. */
export function dayRangeOf(lanes: readonly LaneView[], window: Window, hasUtcRule: boolean): Window {
  const times = lanes
    .flatMap(({ past, coming, underUtcRule }) => [...past, ...coming, ...(hasUtcRule ? underUtcRule : [])])
    .filter(([from, to]) => to >= window.from && from <= window.to)
    .flatMap(([, , time]) => time ?? [0, DAY]);
  const [low = 0, high = DAY] = extent(
    times.length > 0 ? [...times, times[0] - REACH_SECONDS, times[0] + REACH_SECONDS] : [],
  );
  const margin = Math.max(MARGIN_SECONDS, (high - low) / 16);
  return { from: low - margin, to: high + margin };
}

export function dayTicks({ from, to }: Window, pixels: number): number[] {
  const step = STEPS.find((each) => (each * pixels) / (to - from) >= LABEL_PIXELS) ?? DAY;
  const ticks: number[] = [];
  for (let time = Math.max(0, Math.ceil(from / step) * step); time <= Math.min(to, DAY); time += step) ticks.push(time);
  return ticks;
}
