/** What travels from a thread that stays where it is: a signal to the sleepers, or a look at one of the signs. */
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { centreOf, flight, flightPath, type Point, phase, pulse } from '../../kit/motion';
import { hueOfThread } from '../../kit/rooms/threads';
import styles from './floor.module.css';
import type { Labels } from './labels';
import type { Gesture, Move } from './move';
import { actorAmong } from './pose';

interface GestureProps {
  readonly move: Move;
  readonly gesture: Gesture;
  readonly labels: Labels;
  readonly progress: number;
}

export function GestureView({ move, gesture, labels, progress }: GestureProps): ReactElement | null {
  const { plan, tracks, windows, after } = move;
  const actor = actorAmong(
    tracks.filter((each) => each.from),
    gesture.thread,
  );
  const share = phase(progress, ...windows.gesture);
  if (!actor || share <= 0 || !('woken' in gesture || 'target' in gesture)) return null;
  // One that has left the picture signals from the way out.
  const hasLeft = !actor.to && actor.from?.zone === 'inside';
  const from = hasLeft ? { x: plan.room.x + plan.room.width, y: plan.door.y } : actor.start;
  const isAmiss = after.isDestroyed && move.before.isDestroyed;

  if (gesture.kind === 'signal') {
    const sleepers = gesture.woken.flatMap((thread) => actorAmong(tracks, thread)?.start ?? []);
    const targets: readonly Point[] = sleepers.length > 0 ? sleepers : [centreOf(plan.bay)];
    const burst = sleepers.length > 0 ? pulse(progress, windows.gesture[1] - 0.04, windows.gesture[1] + 0.2) : 0;
    const spent = phase(progress, windows.gesture[1], windows.gesture[1] + 0.2);
    const isFollowed = tracks.some(({ way }) => way === 'enters');
    const lift = Math.min(plan.room.height * 0.42, Math.abs(from.x - targets[0].x) * 0.35);
    return (
      <g
        className={styles.signal}
        opacity={1 - (isFollowed ? 0.75 * spent : 0)}
        data-signal
        data-amiss={isAmiss || undefined}
      >
        {targets.map((to) => {
          const at = flight(from, to, lift, share);
          return (
            <g key={`${to.x} ${to.y}`}>
              <path d={flightPath(from, to, lift, share)} />
              <circle
                cx={at.x}
                cy={at.y}
                r={plan.radius * (0.34 + 1.1 * burst)}
                opacity={isFollowed ? 1 - spent : 1}
                data-spark
              />
            </g>
          );
        })}
      </g>
    );
  }
  const label = labels[gesture.target];
  const edge = gesture.target === 'waiters' ? -1 : 1;
  const to = gesture.target === 'key' ? plan.hook : { x: label.x, y: label.y + edge * (plan.labelSize / 2 + 4) };
  // What is read comes to the thread, and what is written goes to the sign.
  const [source, goal] = gesture.kind === 'read' ? [to, from] : [from, to];
  const at = flight(source, goal, 0, share);
  return (
    <g className={styles.glance} style={hue(hueOfThread(gesture.thread))} data-amiss={isAmiss || undefined}>
      <path d={flightPath(source, goal, 0, share)} />
      <circle cx={at.x} cy={at.y} r={plan.radius * 0.2} />
    </g>
  );
}
