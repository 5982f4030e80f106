/** The threads on a floor, with their trails and notes. */

import { range } from 'd3-array';
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { along, type Point, translated } from '../../kit/motion';
import { hueOfThread, nameOfThread, Token } from '../../kit/rooms/threads';
import { noteOf } from './floor';
import styles from './floor.module.css';
import { linesOf } from './labels';
import { NOTE_LEADING, type Plan, seatOf } from './plan';
import type { Posed } from './pose';

const TRAIL_POINTS = 24;
const pathThrough = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).digits(1);

/** The way that a thread has come, with arrowheads, so that a still picture says which way it went. */
export function Trail({ plan, posed }: Omit<FigureProps, 'stayed'>): ReactElement | null {
  const { way, legs, figure, from } = posed.track;
  if (way === 'shifts' || way === 'fades' || legs.length === 0) return null;
  // The way back from the door would only cover the way there.
  if (from?.zone === 'door' && figure.zone === 'lobby') return null;
  // Another thread moves up into the seat of one that was on its way, so the trail starts clear of it.
  const top = !plan.isStepped && from?.zone === 'lobby' ? plan.door.y - plan.radius : 0;
  const size = Math.max(5, plan.radius * 0.26);
  return (
    <g className={styles.trail} style={hue(hueOfThread(figure.thread))}>
      {legs.map((leg, i) => {
        const walked = posed.walked[i];
        const points = range(TRAIL_POINTS + 1).map((n) => along(leg, (walked * n) / TRAIL_POINTS));
        const [head, ahead] = [along(leg, 0.5), along(leg, 0.52)];
        const degrees = (Math.atan2(ahead.y - head.y, ahead.x - head.x) * 180) / Math.PI;
        return (
          <g key={i}>
            {walked > 0 && <path d={pathThrough(points.filter(({ y }) => i > 0 || y >= top)) ?? ''} />}
            {walked > 0.5 && (
              <polygon
                points={`${size},0 ${-size},${size} ${-size},${-size}`}
                transform={`${translated(head)} rotate(${degrees})`}
              />
            )}
          </g>
        );
      })}
    </g>
  );
}

interface FigureProps {
  readonly plan: Plan;
  readonly posed: Posed;
  /** How much of its stay inside is over, where that is known. */
  readonly stayed?: number;
}

export function FigureView({ plan, posed, stayed = 0 }: FigureProps): ReactElement | null {
  const { figure, radius, opacity, sleep, noteOpacity } = posed;
  if (opacity <= 0) return null;
  const { thread, mode, zone, depth } = figure;
  const reach = radius * (mode === 'S' ? 1 : 0.92) + 4;
  const corner = mode === 'S' ? reach : reach / 4;
  const seat = seatOf(plan, figure);
  const lines = noteOpacity > 0 ? linesOf(figure, seat) : [];
  return (
    <Token
      thread={thread}
      at={posed}
      radius={radius}
      shape={mode === 'S' ? 'round' : 'square'}
      sleep={sleep}
      opacity={opacity}
      data-zone={zone}
    >
      <title>{[nameOfThread(thread), mode === 'S' ? '(reader)' : '(writer)', ...noteOf(figure)].join(' ')}</title>
      {stayed > 0 && (
        <rect
          className={styles.stay}
          x={-reach}
          y={-reach}
          width={2 * reach}
          height={2 * reach}
          rx={corner}
          pathLength={1}
          strokeDasharray={`${stayed} 1`}
        />
      )}
      <g className={styles.note} opacity={noteOpacity} fontSize={seat.noteSize}>
        {lines.map((text, i) => (
          <text key={text} y={radius + 3 + (i + 0.5) * (seat.noteSize + NOTE_LEADING)}>
            {text}
          </text>
        ))}
        {zone === 'inside' && depth > 0 && <text x={radius + 14}>×{depth + 1}</text>}
      </g>
    </Token>
  );
}
