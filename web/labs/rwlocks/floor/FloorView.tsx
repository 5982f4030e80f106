/** One lock, part of the way through a move. Every scene of the lab is drawn with this. */
import { type ReactElement, type ReactNode, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import { mix, type Point, phase, translated, within } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { Room } from '../../kit/rooms/Room';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { textWidth } from '../../kit/text';
import { FigureView, Trail } from './Figures';
import styles from './floor.module.css';
import { GestureView } from './Gestures';
import { captionSpot, type Label, labelsOf } from './labels';
import type { Move } from './move';
import type { Plan } from './plan';
import { poseOf } from './pose';

/** The door opens inwards, so that it never sweeps over whoever stands before it. */
const SWING_DEGREES = -104;

function Key({ at, radius }: { readonly at: Point; readonly radius: number }): ReactElement {
  return (
    <g className={styles.key} transform={`${translated(at)} scale(${Math.max(0.62, radius / 26)})`} data-key>
      <path d="M-3,-3H18V3H17V10H12V3H10V8H6V3H-3A9,9 0 1 1 -3,-3ZM-13,-3a3,3 0 1 0 0.01,0Z" />
    </g>
  );
}

interface SignProps {
  readonly label: Label;
  readonly plan: Plan;
  readonly isStrong?: boolean;
  readonly isMarked?: boolean;
}

function Sign({ label: { text, x, y, width }, plan: { labelSize }, isStrong, isMarked }: SignProps): ReactElement {
  const height = labelSize + 5;
  return (
    <g className={styles.sign} data-strong={isStrong || undefined}>
      {isMarked && <rect x={x - width / 2 - 5} y={y - height / 2} width={width + 10} height={height} rx={5} />}
      <text x={isStrong ? x : x - width / 2} y={y} fontSize={labelSize}>
        {text}
      </text>
    </g>
  );
}

/** A writer that has claimed wait-ex hangs its name on the door. */
function Claim({ move, progress }: { readonly move: Move; readonly progress: number }): ReactElement | null {
  const { before, after, plan, windows } = move;
  const thread = after.claimant ?? before.claimant;
  const shown = mix(
    Number(before.claimant !== null),
    Number(after.claimant !== null),
    phase(progress, windows.door[0], 1),
  );
  if (thread === null || shown <= 0) return null;
  const text = `${plan.room.width >= 150 ? 'shut by ' : ''}${nameOfThread(thread)}`;
  const width = textWidth(text) + 12;
  return (
    <g
      className={styles.claim}
      style={hue(hueOfThread(thread))}
      transform={translated({ x: plan.room.x + width / 2 + 3, y: plan.door.y })}
      opacity={after.claimant === null ? within(shown, 0.9, 1) : shown}
      data-claim={thread}
    >
      <title>{nameOfThread(thread)} has claimed the latch (wait-ex), which keeps new readers out.</title>
      <rect x={-width / 2} y={-12} width={width} height={24} rx={4} />
      <text>{text}</text>
    </g>
  );
}

export interface Remark {
  readonly text: string;
  /** The thread that it is about. Without one it is about the door. */
  readonly thread?: number;
}

interface FloorViewProps {
  readonly move: Move;
  /** The moves before it in the same step, whose trails stay. */
  readonly earlier?: readonly Move[];
  readonly progress: number;
  readonly picture: Size;
  readonly remark?: Remark | null;
  /** Two threads are inside that should not be, or the lock was touched after its end. */
  readonly isBroken?: boolean;
  readonly hasTrails?: boolean;
  readonly stayedOf?: (thread: number) => number;
  /** Is drawn above the floor and beneath the threads. */
  readonly cords?: ReactNode;
}

export function FloorView(props: FloorViewProps): ReactElement {
  const { move, progress, picture, remark, isBroken, hasTrails = true, stayedOf, cords, earlier = [] } = props;
  const { plan, before, after, gestures, tracks } = move;
  const { room, door, bay, hook, radius, isStepped, seats } = plan;
  const { figures, doorOpenness, exitOpenness, key, signs } = poseOf(move, progress);
  const inside = figures.filter(({ x }) => x > room.x && x < room.x + room.width).map(({ figure }) => figure);
  const labels = labelsOf(plan, signs, inside);
  const isMarked = (target: string): boolean =>
    gestures.some((each) => 'target' in each && each.target === target && (each.kind === 'read' || signs === after));
  const standing = 1 - 0.85 * mix(Number(before.isDestroyed), Number(after.isDestroyed), phase(progress, 0.55, 1));
  const leaf = (door.height / 2) * (1 - exitOpenness);
  const captionAt = useMemo(() => {
    const about = tracks.findLast(({ figure }) => figure.thread === remark?.thread);
    return remark && captionSpot(move, remark.text, about?.end ?? { x: seats.door[0].x, y: seats.door[0].y - radius });
  }, [move, remark, tracks, seats, radius]);

  return (
    <>
      <g opacity={standing} data-destroyed={signs.isDestroyed || undefined}>
        <rect
          className={styles.walkway}
          x={bay.x}
          y={door.y - door.height / 2}
          width={room.x - bay.x}
          height={door.height}
        />
        <rect className={styles.bay} {...bay} rx={12} data-bay />
        {isStepped &&
          after.kind === 'rw-latch' &&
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
        <Room
          box={room}
          door={door}
          openness={doorOpenness}
          swingDegrees={SWING_DEGREES}
          exit={{ ...door, openness: 1 }}
          isBroken={isBroken && progress > 0.6}
        />
        <path
          className={styles.wayOut}
          d={`M${room.x + room.width},${door.y - door.height / 2}v${leaf}m0,${door.height - 2 * leaf}v${leaf}`}
        />
        {isStepped && <circle className={styles.hook} cx={hook.x} cy={hook.y} r={radius * 0.92} />}
      </g>
      {(isStepped || figures.some(({ figure }) => figure.zone === 'lobby')) && (
        <Sign label={labels.lobby} plan={plan} />
      )}
      <Sign label={labels.key} plan={plan} />
      <Sign label={labels.bay} plan={plan} />
      <Sign label={labels.room} plan={plan} isStrong isMarked={isMarked('room')} />
      <Sign label={labels.waiters} plan={plan} isStrong isMarked={isMarked('waiters')} />
      <Claim move={move} progress={progress} />
      {hasTrails && earlier.map((each, i) => poseOf(each, 1).figures.map((posed) => <Trail key={`${i} ${posed.track.key}`} plan={plan} posed={posed} />))}
      {hasTrails && figures.map((posed) => <Trail key={posed.track.key} plan={plan} posed={posed} />)}
      {cords}
      {gestures.map((gesture) => (
        <GestureView key={gesture.thread} move={move} gesture={gesture} labels={labels} progress={progress} />
      ))}
      {figures.map((posed) => (
        <FigureView key={posed.track.key} plan={plan} posed={posed} stayed={stayedOf?.(posed.figure.thread)} />
      ))}
      {isStepped && (
        <g opacity={standing}>
          <Key at={key} radius={radius} />
        </g>
      )}
      {remark && captionAt && (
        <Caption text={remark.text} at={captionAt} side="on" room={picture} opacity={within(progress, 0.72, 0.92)} />
      )}
    </>
  );
}
