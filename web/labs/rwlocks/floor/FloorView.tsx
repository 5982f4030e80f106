/** One lock's threads, signs and caption, part of the way through a move. They stand on its `Ground`. */
import { type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import { type Point, translated, within } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { textWidth } from '../../kit/text';
import { FigureView, Trail } from './Figures';
import styles from './floor.module.css';
import { GestureView } from './Gestures';
import { captionSpot, type Label, labelsOf } from './labels';
import type { Move } from './move';
import type { Plan } from './plan';
import { poseOf } from './pose';
import { Word } from './Word';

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

function Sign({
  label: { text, x, y, width, term },
  plan: { labelSize },
  isStrong,
  isMarked,
}: SignProps): ReactElement {
  const height = labelSize + 5;
  return (
    <g className={styles.sign} data-strong={isStrong || undefined} data-marked={isMarked || undefined}>
      {isMarked && <rect x={x - width / 2 - 5} y={y - height / 2} width={width + 10} height={height} rx={5} />}
      <Word text={text} x={isStrong ? x : x - width / 2} y={y} size={labelSize} term={term} />
    </g>
  );
}

/** A writer that has claimed wait-ex hangs its name on the door. */
function Claim({ move, doorOpenness }: { readonly move: Move; readonly doorOpenness: number }): ReactElement | null {
  const { before, after, plan } = move;
  const thread = after.claimant ?? before.claimant;
  const shown = 1 - within(doorOpenness, 0, 0.25);
  if (thread === null || shown <= 0) return null;
  const text = plan.room.width >= 105 ? `shut by ${nameOfThread(thread)}` : 'shut';
  const width = textWidth(text) + 12;
  return (
    <g
      className={styles.claim}
      style={hue(hueOfThread(thread))}
      transform={translated({ x: plan.room.x + width / 2 + 3, y: plan.door.y })}
      opacity={shown}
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
  /** It stands at the top left instead, since a ring of waits runs through the queue and the room. */
  readonly isAside?: boolean;
}

interface FloorViewProps {
  readonly move: Move;
  /** The moves before it in the same step, whose trails stay. */
  readonly earlier?: readonly Move[];
  readonly progress: number;
  readonly picture: Size;
  readonly remark?: Remark | null;
  readonly hasTrails?: boolean;
  readonly stayedOf?: (thread: number) => number;
}

export function FloorView(props: FloorViewProps): ReactElement {
  const { move, progress, picture, remark, hasTrails = true, stayedOf, earlier = [] } = props;
  const { plan, after, gestures, tracks } = move;
  const { room, radius, isStepped, seats } = plan;
  const { figures, doorOpenness, ruin, key, keyTrail, signs } = poseOf(move, progress);
  const inside = figures.filter(({ x }) => x > room.x && x < room.x + room.width).map(({ figure }) => figure);
  const labels = labelsOf(plan, signs, inside);
  const isMarked = (target: string): boolean =>
    gestures.some((each) => 'target' in each && each.target === target && (each.kind === 'read' || signs === after));
  // A claim ends when its writer goes in.
  const isClaimShown =
    after.claimant !== null || (progress < 1 && !inside.some(({ thread }) => thread === move.before.claimant));
  const isHandover = tracks.some(({ way }) => way === 'enters');
  const captionAt = useMemo(() => {
    const about = tracks.findLast(({ figure }) => figure.thread === remark?.thread);
    const near = about?.end ?? { x: seats.door[0].x, y: seats.door[0].y - radius };
    return remark && captionSpot(move, remark.text, remark.isAside ? move.plan.box : near);
  }, [move, remark, tracks, seats, radius]);

  return (
    <>
      {(isStepped || figures.some(({ figure }) => figure.zone === 'lobby')) && (
        <Sign label={labels.lobby} plan={plan} />
      )}
      <Sign label={labels.bay} plan={plan} />
      <Sign label={labels.room} plan={plan} isStrong isMarked={isMarked('room')} />
      {!signs.isDestroyed && (
        <>
          <Sign label={labels.key} plan={plan} />
          <Sign label={labels.waiters} plan={plan} isStrong isMarked={isMarked('waiters')} />
        </>
      )}
      {isClaimShown && <Claim move={move} doorOpenness={doorOpenness} />}
      {hasTrails &&
        earlier.map((each, i) =>
          poseOf(each, 1).figures.map((posed) => <Trail key={`${i} ${posed.track.key}`} plan={plan} posed={posed} />),
        )}
      {hasTrails &&
        figures.map((posed) => (
          <g
            key={posed.track.key}
            opacity={posed.track.way === 'leaves' && isHandover ? 1 - within(progress, 0.45, 0.6) : 1}
          >
            <Trail plan={plan} posed={posed} />
          </g>
        ))}
      {isStepped && hasTrails && keyTrail && <path className={styles.keyTrail} d={keyTrail} />}
      {gestures.map((gesture) => (
        <GestureView key={gesture.thread} move={move} gesture={gesture} labels={labels} progress={progress} />
      ))}
      {figures.map((posed) => (
        <FigureView key={posed.track.key} plan={plan} posed={posed} stayed={stayedOf?.(posed.figure.thread)} />
      ))}
      {isStepped && (
        <g opacity={1 - ruin}>
          <Key at={key} radius={radius} />
        </g>
      )}
      {remark && captionAt && (
        <Caption text={remark.text} at={captionAt} side="on" room={picture} opacity={within(progress, 0.72, 0.92)} />
      )}
    </>
  );
}
