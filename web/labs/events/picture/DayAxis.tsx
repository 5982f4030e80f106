/** The backdrop of the plot by date: the times of day, and those that a change skips or repeats on its date. */

import { extent } from 'd3-array';
import { memo, type ReactElement } from 'react';
import { clamp } from '../../kit/motion';
import { clockText, DAY, HOUR, MINUTE, timeOfDay } from '../time';
import type { LaneView, Window, ZoneHistory } from '../worker';
import type { Plot } from './layout';
import styles from './plot.module.css';

// The upright axis of the plot by date: the time of day on the wall clock.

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

function dayTicks({ from, to }: Window, pixels: number): number[] {
  const step = STEPS.find((each) => (each * pixels) / (to - from) >= LABEL_PIXELS) ?? DAY;
  const ticks: number[] = [];
  for (let time = Math.max(0, Math.ceil(from / step) * step); time <= Math.min(to, DAY); time += step) ticks.push(time);
  return ticks;
}

interface DayAxisProps {
  readonly plot: Plot;
  readonly range: Window;
  readonly yOf: (time: number) => number;
  readonly zone: ZoneHistory;
}

export const DayAxis = memo(({ plot, range, yOf, zone }: DayAxisProps): ReactElement => {
  const { left, right, top, bottom, x } = plot;
  const ticks = dayTicks(range, bottom - top);
  const half = clamp((x(DAY) - x(0)) / 4, 3, 44);
  return (
    <g data-axis="day">
      {zone.changes.map(({ instant, before, after }) => {
        const start = timeOfDay(instant + Math.min(before, after));
        const [low, high] = [start, start + Math.abs(after - before)].map((time) => clamp(yOf(time), top, bottom));
        if (low === high || x(instant) - half < left || x(instant) + half > right) return null;
        return (
          <g key={instant}>
            <rect
              className={styles.band}
              data-band={after > before ? 'gap' : 'first'}
              x={x(instant) - half}
              y={high}
              width={2 * half}
              height={low - high}
            />
            {half > 20 && low - high > 24 && (
              <text className={styles.soft} x={x(instant) - half - 6} y={low - 10} textAnchor="end">
                {after > before ? 'skipped' : 'twice'}
              </text>
            )}
          </g>
        );
      })}
      <path className={styles.grid} d={ticks.map((time) => `M${left},${yOf(time)}H${right}`).join('')} />
      {ticks.map((time) => (
        <text key={time} className={styles.tick} x={left - 27} y={yOf(time)}>
          {time === DAY ? '24:00' : clockText(time)}
        </text>
      ))}
    </g>
  );
});
