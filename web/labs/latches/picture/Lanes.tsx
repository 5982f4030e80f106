/** A swimlane for each thread, with a playhead. Pressing or dragging in it moves the player. */

import classes from 'clsx';
import type { PointerEvent, ReactElement } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { pointIn } from '../../../components/pointer';
import type { Status } from '../../../workers/latches';
import { hueClass } from '../wording';
import './lanes.css';
import { pointingAt, useLitThread } from './lit-thread';

export interface Lane {
  readonly name: string;
  readonly bars: readonly {
    readonly from: number;
    readonly to: number;
    readonly status: Status;
    readonly label: string;
  }[];
  /** The positions at which this thread took a step. */
  readonly ticks?: readonly number[];
}

interface LanesProps {
  readonly lanes: readonly Lane[];
  /** The last position. The axis runs one further, so that the last state has a width. */
  readonly length: number;
  readonly position: number;
  /** Whether the lanes widen to fill the height that is left. */
  readonly fills?: boolean;
  readonly onSeek: (position: number) => void;
}

const PITCH_MAX = 38;
const POSITIONS_MIN = 12;
const CHARACTER_WIDTH = 6.2;

export function Lanes({ lanes, length, position, fills, onSeek }: LanesProps): ReactElement {
  const [ref, { width, height: room }] = useSize();
  const lit = useLitThread(({ id }) => id);
  const pitchMin = lanes.length <= 5 ? 23 : lanes.length <= 10 ? 17 : 11;
  const pitch = fills ? Math.max(pitchMin, Math.min(PITCH_MAX, (room - 4) / lanes.length)) : pitchMin;
  const left = 10 + CHARACTER_WIDTH * Math.max(...lanes.map(({ name }) => name.length));
  const stride = Math.max(0, width - left - 2) / Math.max(POSITIONS_MIN, length + 1);
  const xOf = (at: number): number => left + at * stride;
  const height = lanes.length * pitch + 4;
  const scrub = (event: PointerEvent): void => {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    if (event.buttons === 1) onSeek(Math.floor((pointIn(event.currentTarget, event).x - left) / stride));
  };
  return (
    <div ref={ref} className={classes({ 'lanes-room': fills })} style={{ minHeight: lanes.length * pitchMin + 4 }}>
      <svg
        className="lanes"
        width={width}
        height={height}
        role="img"
        aria-label="Each thread over time"
        onPointerDown={scrub}
        onPointerMove={scrub}
      >
        {lanes.map(({ name, bars, ticks = [] }, id) => (
          <g
            key={id}
            className={classes(hueClass(id), { lit: lit === id })}
            transform={`translate(0,${2 + id * pitch})`}
            {...pointingAt(id)}
          >
            <text className="name" y={pitch / 2} fontSize={Math.min(11.5, pitch - 1)}>
              {name}
            </text>
            <line x1={left} x2={width} y1={pitch / 2} y2={pitch / 2} />
            {bars.map(({ from, to, status, label }) => (
              <g key={from} className={status}>
                <rect x={xOf(from)} y={1.5} width={Math.max(1, (to - from) * stride - 1)} height={pitch - 3} rx={3} />
                {pitch > 12 && (to - from) * stride > label.length * CHARACTER_WIDTH + 6 && (
                  <text x={xOf(from) + 4} y={pitch / 2 - (ticks.length > 0 ? 1 : 0)}>
                    {label}
                  </text>
                )}
              </g>
            ))}
            {stride > 3 && ticks.map((at) => <path key={at} d={`M${xOf(at)},${pitch - 5}v4`} />)}
          </g>
        ))}
        <rect className="future" x={xOf(position + 1)} width={Math.max(0, width - xOf(position + 1))} height={height} />
        <path className="playhead" d={`M${xOf(position + 1)},0v${height}`} />
      </svg>
    </div>
  );
}
