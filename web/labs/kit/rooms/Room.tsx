/** A latch as a room. Threads come in by a door in its left wall, which swings outwards from a hinge at its top. */
import type { ComponentProps, ReactElement } from 'react';
import { type Box, mix } from '../motion';
import styles from './rooms.module.css';

/** A gap in a wall, by its middle. */
export interface Doorway {
  readonly y: number;
  readonly height: number;
}

interface RoomProps extends ComponentProps<'g'> {
  readonly box: Box;
  readonly door: Doorway;
  /** From 0, shut, to 1, open. */
  readonly openness: number;
  /** A way out in the right wall, and how far it has slid open. */
  readonly exit?: Doorway & { readonly openness: number };
  /** How far the open door swings. At 90 or more it is clear of the way in. */
  readonly swingDegrees?: number;
  /** Something has gone wrong inside. */
  readonly isBroken?: boolean;
}

export function Room(props: RoomProps): ReactElement {
  const { box, door, openness, exit, swingDegrees = 130, isBroken, children, ...rest } = props;
  const { x, y, width, height } = box;
  const [right, bottom] = [x + width, y + height];
  const [hinge, sill] = [door.y - door.height / 2, door.y + door.height / 2];
  const corner = Math.max(0, Math.min(14, hinge - y, bottom - sill));
  const wall = Math.max(2.5, Math.min(5, door.height / 16));
  const turn = (across: number, down: number): string =>
    `a${corner},${corner} 0 0 1 ${across * corner},${down * corner}`;
  const gap = exit ? (exit.height / 2) * exit.openness : 0;
  const wayOut = exit && gap > 0 ? `V${exit.y - gap}M${right},${exit.y + gap}` : '';
  const walls = [
    `M${x},${hinge}V${y + corner}${turn(1, -1)}H${right - corner}${turn(1, 1)}${wayOut}`,
    `V${bottom - corner}${turn(-1, 1)}H${x + corner}${turn(-1, -1)}V${sill}`,
  ];
  return (
    <g data-room data-broken={isBroken || undefined} className={styles.room} {...rest}>
      <rect className={styles.floor} {...box} rx={corner} data-floor />
      <path className={styles.walls} d={walls.join('')} strokeWidth={wall} />
      <path
        className={styles.door}
        d={`M0,0V${door.height}`}
        transform={`translate(${x} ${hinge}) rotate(${mix(0, swingDegrees, openness)})`}
        strokeWidth={wall * 2}
        style={{ stroke: `color-mix(in oklab, var(--good) ${Math.round(openness * 100)}%, var(--bad))` }}
        data-door={openness <= 0 ? 'shut' : openness >= 1 ? 'open' : 'swinging'}
      />
      <circle cx={x} cy={hinge} r={wall * 1.3} />
      {children}
    </g>
  );
}
