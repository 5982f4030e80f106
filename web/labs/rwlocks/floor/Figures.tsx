/** The threads on a floor, with their trails and notes. */
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { along, type Point } from '../../kit/motion';
import { Token } from '../../kit/rooms/Token';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { noteOf } from './floor';
import styles from './floor.module.css';
import { linesOf } from './labels';
import { NOTE_LINE, type Plan, seatOf } from './plan';
import type { Posed } from './pose';

const TRAIL_POINTS = 24;
const pathThrough = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).digits(1);

export function Trail({ posed: { track, walked } }: { readonly posed: Posed }): ReactElement | null {
  if (track.way === 'shifts' || track.legs.length === 0) return null;
  const legs = track.legs.map((leg, i) =>
    walked[i] > 0
      ? pathThrough(Array.from({ length: TRAIL_POINTS + 1 }, (_, n) => along(leg, (walked[i] * n) / TRAIL_POINTS)))
      : '',
  );
  return <path className={styles.trail} style={hue(hueOfThread(track.figure.thread))} d={legs.join('')} />;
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
  const lines = noteOpacity > 0 ? linesOf(figure, seatOf(plan, figure)) : [];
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
      <g className={styles.note} opacity={noteOpacity}>
        {lines.map((text, i) => (
          <text key={text} y={radius + 3 + (i + 0.5) * NOTE_LINE}>
            {text}
          </text>
        ))}
        {zone === 'inside' && depth > 0 && <text x={radius + 14}>×{depth + 1}</text>}
      </g>
    </Token>
  );
}
