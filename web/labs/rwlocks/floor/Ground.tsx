/** What one lock's threads walk on: the walkway, the queue, and the room with its two doors. */
import type { ReactElement } from 'react';
import { Room } from '../../kit/rooms/Room';
import styles from './floor.module.css';
import type { Move } from './move';
import { poseOf } from './pose';

/** The door opens inwards, so that it never sweeps over whoever stands before it. */
const SWING_DEGREES = -104;

interface GroundProps {
  readonly move: Move;
  readonly progress: number;
  /** Two threads are inside that should not be, or the lock was touched after its end. */
  readonly isBroken?: boolean;
}

export function Ground({ move, progress, isBroken = false }: GroundProps): ReactElement {
  const { room, door, bay, hook, radius, isStepped, seats } = move.plan;
  const { doorOpenness, exitOpenness, ruin } = poseOf(move, progress);
  const leaf = (door.height / 2) * (1 - exitOpenness);
  const lintel = door.y - door.height / 2;
  const isRed = isBroken && progress > 0.6;
  return (
    <g data-destroyed={ruin > 0.5 || undefined}>
      {ruin > 0 && <rect className={styles.ruin} {...room} rx={14} opacity={ruin} data-broken={isRed || undefined} />}
      <rect className={styles.walkway} x={bay.x} y={lintel} width={room.x - bay.x} height={door.height} />
      <g opacity={1 - ruin}>
        <rect className={styles.bay} {...bay} rx={12} data-bay />
        {isStepped &&
          move.after.kind === 'rw-latch' &&
          seats.bay.map(({ box: { x, y, width, height } }) => (
            <rect
              key={`${x} ${y}`}
              className={styles.cell}
              x={x + 3}
              y={y + 3}
              width={width - 6}
              height={height - 6}
              rx={9}
            />
          ))}
        <g transform={`translate(0 ${(room.y + room.height) * ruin}) scale(1 ${1 - ruin})`}>
          <Room
            box={room}
            door={door}
            openness={doorOpenness}
            swingDegrees={SWING_DEGREES}
            exit={{ ...door, openness: 1 }}
            isBroken={isRed}
          />
          <path
            className={styles.wayOut}
            d={`M${room.x + room.width},${lintel}v${leaf}m0,${door.height - 2 * leaf}v${leaf}`}
          />
        </g>
        {isStepped && <circle className={styles.hook} cx={hook.x} cy={hook.y} r={radius * 0.92} />}
      </g>
      {ruin > 0 && <rect className={styles.ruin} {...bay} rx={12} opacity={ruin} data-broken={isRed || undefined} />}
    </g>
  );
}
