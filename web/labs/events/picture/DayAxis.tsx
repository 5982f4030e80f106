/** The backdrop of the plot by date: the times of day, and those that a change skips or repeats on its date. */

import { memo, type ReactElement } from 'react';
import { clamp } from '../../kit/motion';
import { clockText, DAY, timeOfDay } from '../time';
import type { Window, ZoneHistory } from '../worker';
import { dayTicks } from './day-scale';
import type { Plot } from './layout';
import styles from './plot.module.css';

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
