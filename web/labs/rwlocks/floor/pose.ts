/** Where everything of a move is at a given progress. */
import { greatest, max } from 'd3-array';
import { easeSinIn, easeSinOut } from 'd3-ease';
import { along, flight, flightPath, mix, type Point, phase, pulse, within } from '../../kit/motion';
import type { Figure, Floor } from './floor';
import type { Gesture, Move, Track } from './move';
import type { Spot } from './plan';

export interface Posed extends Spot {
  readonly track: Track;
  /** Its earlier form until it has arrived. */
  readonly figure: Figure;
  readonly opacity: number;
  readonly sleep: number;
  readonly noteOpacity: number;
  /** How much of each leg it has walked. */
  readonly walked: readonly number[];
}

export interface Pose {
  readonly figures: readonly Posed[];
  readonly doorOpenness: number;
  readonly exitOpenness: number;
  /** How far a destroyed lock has fallen. */
  readonly ruin: number;
  readonly key: Point;
  /** The path that the key has flown. */
  readonly keyTrail: string | null;
  /** The floor whose signs are on show: they change when the gesture reaches them. */
  readonly signs: Floor;
}

/** One that goes in speeds up to the door and slows down after it. One that is refused stops dead there for a moment. */
function walkedOf({ way, legs, window }: Track, progress: number): number[] {
  const share = within(progress, ...window);
  if (legs.length < 2) return legs.map(() => phase(share));
  const second = way === 'turns-away' ? phase(share, 0.62, 1) : easeSinOut(within(share, 0.5, 1));
  return [easeSinIn(within(share, 0, 0.5)), second];
}

/** Of a thread's figures, the one that acts is the latest. */
export const actorAmong = <Each extends { readonly figure: Figure }>(
  all: readonly Each[],
  thread: number,
): Each | undefined =>
  greatest(
    all.filter(({ figure }) => figure.thread === thread),
    ({ figure }) => figure.depth,
  );

function fidget(gesture: Gesture | undefined, radius: number, progress: number): Point {
  if (gesture?.kind === 'bump')
    return { x: radius * (0.25 * pulse(progress, 0, 0.3) - 0.9 * pulse(progress, 0.3, 1)), y: 0 };
  if (gesture?.kind === 'hop') return { x: 0, y: -0.6 * radius * pulse(progress, 0.1, 0.8) };
  const angle = gesture?.kind === 'spin' ? 4 * Math.PI * phase(progress) : 0;
  return { x: 0.3 * radius * Math.sin(angle), y: 0.3 * radius * (1 - Math.cos(angle)) };
}

function posedOf({ gestures, windows, tracks }: Move, track: Track, progress: number): Posed {
  const { from, to, figure, start, end, legs, way, window } = track;
  const share = within(progress, ...window);
  const walked = walkedOf(track, progress);
  const leg = Math.max(
    0,
    walked.findLastIndex((each) => each > 0),
  );
  const at = legs.length > 0 ? along(legs[leg], walked[leg]) : end;
  const isActor = (thread: number): boolean =>
    actorAmong(
      tracks.filter((each) => each.from),
      thread,
    ) === track;
  const offset = fidget(
    gestures.find(({ thread }) => isActor(thread)),
    end.radius,
    progress,
  );

  const isWoken = gestures.some((each) => each.kind === 'signal' && each.woken.some(isActor));
  const wakesAt = isWoken ? windows.gesture[1] - 0.04 : way === 'stays' ? 0.2 : window[0];
  const staysAsleep = from?.isAsleep && to?.isAsleep && !isWoken;
  const woken = from?.isAsleep ? 1 - within(progress, wakesAt, wakesAt + 0.1) : 0;
  const dozing = to?.isAsleep ? within(progress, way === 'stays' && !isWoken ? 0.2 : 0.88, 1) : 0;

  const isTravelling = way !== 'stays' && way !== 'shifts';
  const hasArrived = isTravelling ? share > 0.5 : progress > Math.max(0.5, windows.gesture[1]);
  const edge = way === 'returns' ? Math.min(1, Math.abs(share - 0.5) * 8) : 1;
  const radius = isTravelling
    ? mix(
        mix(start.radius, Math.max(start.radius, end.radius), phase(share, 0, 0.35)),
        end.radius,
        phase(share, 0.6, 1),
      )
    : mix(start.radius, end.radius, phase(share));
  return {
    track,
    figure: hasArrived ? figure : (from ?? figure),
    x: at.x + offset.x,
    y: at.y + offset.y,
    radius,
    walked,
    opacity: (from ? 1 : within(share, 0, 0.25)) * (to ? 1 : 1 - within(share, 0.62, 0.95)) * edge,
    sleep: staysAsleep ? 1 : Math.max(woken, dozing),
    noteOpacity: isTravelling ? Math.max(1 - share * 10, share * 10 - 9, 0) : 1,
  };
}

function keyAt(
  { plan, before, after, windows }: Move,
  figures: readonly Posed[],
  progress: number,
): Pick<Pose, 'key' | 'keyTrail'> {
  const [from, to] = [before, after].map(({ keyHolder }, i) => {
    const present = figures.filter(({ track }) => (i === 0 ? track.from : track.to));
    const holder = keyHolder === null ? undefined : actorAmong(present, keyHolder);
    return holder ? { x: holder.x + holder.radius * 0.55, y: holder.y - holder.radius * 0.95 } : plan.hook;
  });
  const [lift, share] = [plan.radius * 0.5, phase(progress, ...windows.key)];
  if (before.keyHolder === after.keyHolder) return { key: to, keyTrail: null };
  return { key: flight(from, to, lift, share), keyTrail: share > 0 ? flightPath(from, to, lift, share) : null };
}

export function poseOf(move: Move, progress: number): Pose {
  const { plan, before, after, tracks, windows } = move;
  const figures = tracks.map((track) => posedOf(move, track, progress));
  /** A door that is otherwise shut opens for as long as somebody is going through it. */
  const heldOpen = (wall: number, reach: number, ways: readonly Track['way'][]): number =>
    max(figures, ({ track, x, radius }) => {
      const share = within(progress, ...track.window);
      const nearness = Math.min(
        within(x, wall - 2.6 * radius, wall - radius),
        1 - within(x, wall + reach, wall + reach + radius),
      );
      return ways.includes(track.way) ? Math.min(nearness, share * 5, (1 - share) * 8) : 0;
    }) ?? 0;
  const swung = mix(Number(!before.isShut), Number(!after.isShut), phase(progress, ...windows.door));
  return {
    figures,
    doorOpenness: Math.max(swung, heldOpen(plan.room.x, plan.door.height + plan.radius, ['enters'])),
    exitOpenness: heldOpen(plan.room.x + plan.room.width, plan.radius, ['leaves', 'returns']),
    ruin: mix(Number(before.isDestroyed), Number(after.isDestroyed), phase(progress, 0.4, 1)),
    ...keyAt(move, figures, progress),
    signs: progress >= windows.gesture[1] ? after : before,
  };
}
