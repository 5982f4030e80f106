/** The times on a schedule that lie in a gap. They wait where the old clock has them, and the jump sweeps them into one. */
import { range } from 'd3-array';
import type { ReactElement } from 'react';
import { mix } from '../../kit/motion';
import { clockText, timeOfDay } from '../time';
import type { Beats, Frames } from './beats';
import type { Pen } from './Runs';
import styles from './runs.module.css';

const RINGS_MAX = 8;

interface DueProps {
  readonly pen: Pen;
  readonly event: string;
  readonly frames: Frames;
  readonly beats: Beats;
}

export function Due({ pen, event, frames: { before, after }, beats }: DueProps): ReactElement | null {
  const holder = after.inGap.length > 0 ? after : before;
  const due = holder.inGap.find((each) => each.event === event);
  const opacity = after.kind === 'eve' ? beats.landing : after.kind === 'change' ? 1 : 1 - beats.landing;
  if (!due || !holder.change || opacity <= 0) return null;
  const { plot, radius, yOf } = pen;
  const { slotWall, delaySeconds, everySeconds, slots } = due;
  const { instant, after: offset } = holder.change;
  const swept = after.kind === 'eve' ? 0 : after.kind === 'change' ? beats.turning : 1;
  const stride = Math.max(1, (slots - 1) / (RINGS_MAX - 1));
  return (
    <g className={styles.due} opacity={opacity}>
      {range(Math.min(slots, RINGS_MAX)).map((i) => {
        const later = Math.round(i * stride) * everySeconds;
        const x = plot.x(instant + (yOf ? 0 : (delaySeconds + later) * (1 - swept)));
        const y = yOf?.(timeOfDay(mix(slotWall + later, instant + offset, swept))) ?? 0;
        return (
          <g key={i} transform={`translate(${x} ${y})`} data-due>
            <circle r={radius} />
            {slots === 1 && swept < 0.5 && (
              <text x={radius + 6} y={yOf ? 0 : -10} opacity={1 - 2 * swept}>
                due at {clockText(slotWall)}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}
