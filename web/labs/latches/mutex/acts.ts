/**
 * How each step of the protocol is acted out. An act is made once from the poses at rest on either side of the step,
 * and then gives the pose for any share of its time. It starts from the one and ends on the other, but for its traces.
 */
import { range } from 'd3-array';
import { easeQuadIn, easeQuadOut } from 'd3-ease';
import { along, flight, mix, type Point, phase, pulse, within } from '../../kit/motion';
import type { MergedBeat } from '../stepping/beats';
import { distance, type Route } from '../stepping/routes';
import { type Layout, onRing } from './layout';
import { flagRoute, routeBetween, signalRoute } from './places';
import { type Effect, type Pose, placeIn, poseAtRest, type ThreadPose } from './pose';

/** The share of a signal's step in which a cell lights up. It is short, so that the next signal is still on its way. */
const WAKING = 0.04;

export type Act = (share: number) => Pose;

interface Cast {
  readonly layout: Layout;
  readonly from: Pose;
  readonly to: Pose;
  /** The thread that acts. */
  readonly id: number;
  readonly beat: MergedBeat;
}

/** Everything goes from one pose to the other at once. Threads keep to the ways between their places. */
export function glide(layout: Layout, from: Pose, to: Pose): Act {
  const routes = from.threads.map((_, id) => routeBetween(layout, placeIn(from, id), placeIn(to, id)));
  return (share) => {
    const nearer = share < 0.5 ? from : to;
    const isLeaving = from.threads.some(({ area }, id) => area === 'inside' && to.threads[id].area !== 'inside');
    return {
      ...nearer,
      threads: from.threads.map(({ sleep, done }, id) => ({
        at: along(routes[id], share),
        area: nearer.threads[id].area,
        sleep: mix(sleep, to.threads[id].sleep, share),
        done: mix(done, to.threads[id].done, share),
      })),
      cells: from.cells.map(({ dark, lit }, i) => ({
        owner: nearer.cells[i].owner,
        dark: mix(dark, to.cells[i].dark, share),
        lit: mix(lit, to.cells[i].lit, share),
      })),
      door: mix(from.door, to.door, share),
      exit: isLeaving ? Math.min(1, 3 * pulse(share)) : 0,
      flag: mix(from.flag, to.flag, share),
    };
  };
}

const withThread = (pose: Pose, id: number, change: Partial<ThreadPose>): Pose => ({
  ...pose,
  threads: pose.threads.with(id, { ...pose.threads[id], ...change }),
});

/** The thread walks between two moments, and all else changes between two others. */
function walk({ layout, from, to, id }: Cast, walking: [number, number], changing: [number, number]): Act {
  const route = routeBetween(layout, placeIn(from, id), placeIn(to, id));
  const rest = glide(layout, from, to);
  return (time) => {
    const share = phase(time, ...walking);
    const pose = withThread(rest(phase(time, ...changing)), id, { at: along(route, share) });
    return { ...pose, effects: [{ kind: 'trail', thread: id, route, share }] };
  };
}

function enter(cast: Cast): Act {
  const act = walk(cast, [0, 0.7], [0.62, 1]);
  const aside = glide(cast.layout, cast.from, cast.to);
  return (time) => {
    const pose = act(time);
    // A thread that is inside already makes room, and a door that is shut already is pushed open.
    const threads = aside(phase(time, 0.1, 0.5)).threads.with(cast.id, pose.threads[cast.id]);
    return { ...pose, threads, door: Math.max(pose.door, phase(time, 0, 0.15) - phase(time, 0.62, 1)) };
  };
}

function release(cast: Cast): Act {
  const act = walk(cast, [0.1, 0.7], [0.55, 1]);
  return (time) => ({ ...act(time), exit: phase(time, 0, 0.15) - phase(time, 0.65, 0.85) });
}

function bounce({ layout, from, to, id, beat: { count } }: Cast): Act {
  const { doorstep, radius, room } = layout;
  const there = routeBetween(layout, placeIn(from, id), { area: 'threshold', ...doorstep });
  const back = [doorstep, to.threads[id].at];
  const [hit, last] = count > 1 ? [0.22, 0.76] : [0.45, 0.45];
  return (time) => {
    const [going, coming] = [easeQuadIn(within(time, 0, hit)), easeQuadOut(within(time, last, 1))];
    const recoil = count > 1 ? Math.abs(Math.sin(Math.PI * (count - 1) * within(time, hit, last))) : 0;
    const at =
      time < hit
        ? along(there, going)
        : time < last
          ? { x: doorstep.x - recoil * radius * 1.2, y: doorstep.y }
          : along(back, coming);
    const effects: Effect[] = [
      { kind: 'trail', thread: id, route: there, share: going },
      { kind: 'trail', thread: id, route: back, share: coming },
      { kind: 'knock', at: { x: room.x, y: doorstep.y }, share: within(time, hit, hit + 0.08) * (1 - 0.6 * recoil) },
    ];
    return { ...withThread(time < hit ? from : to, id, { at }), effects };
  };
}

function lap({ layout, from, to, id }: Cast): Act {
  const route = range(49).map((i) => onRing(layout, id, i / 48));
  return (time) => {
    const share = phase(time);
    const pose = withThread(time < 1 ? from : to, id, {
      at: share < 1 ? onRing(layout, id, share) : to.threads[id].at,
    });
    return { ...pose, effects: [{ kind: 'trail', thread: id, route, share }] };
  };
}

/** The thread does something from where it stands. Only then does it move on, if it has finished a round. */
function inPlace({ layout, from, to, id }: Cast, act: (time: number, stays: Pose) => Pose): Act {
  const stays = withThread(to, id, from.threads[id]);
  const onward = glide(layout, stays, to);
  const end = from.threads[id].area === to.threads[id].area ? 1 : 0.65;
  return (time) => {
    const pose = act(within(time, 0, end), stays);
    return withThread(pose, id, onward(phase(time, Math.min(end, 0.85), 1)).threads[id]);
  };
}

const look = (cast: Cast, to: Point): Act =>
  inPlace(cast, (time, stays) => ({
    ...(time < 0.7 ? cast.from : stays),
    effects: [{ kind: 'look', thread: cast.id, from: cast.from.threads[cast.id].at, to, share: phase(time, 0, 0.7) }],
  }));

const flagAt = ({ flag }: Layout, height: number): Point => ({
  x: flag.x + flag.height * 0.6,
  y: mix(flag.foot - 4 - flag.height / 2, flag.top + flag.height / 2, height),
});

function hoist(cast: Cast): Act {
  const { layout, from, to, id } = cast;
  return inPlace(cast, (time, stays) => {
    // A flag that is as it should be already gets a tug.
    const tug = from.flag === to.flag ? pulse(time, 0.4, 1) * (0.3 - 0.6 * to.flag) : 0;
    const flag = mix(from.flag, to.flag, phase(time, 0.4, 1)) + tug;
    const route = flagRoute(layout, placeIn(from, id), flagAt(layout, flag));
    return {
      ...(time < 0.8 ? from : stays),
      flag,
      effects: [{ kind: 'reach', thread: id, route, share: phase(time, 0, 0.4) }],
    };
  });
}

/** A tag with the thread's name flies to the cell that it reserves, and back from one that it gives up. */
function tag({ layout, from, to, id }: Cast, isReserving: boolean): Act {
  const index = (isReserving ? to : from).cells.findIndex(({ owner }) => owner === id);
  const ends = [from.threads[id].at, layout.cells[index].seat];
  const [start, end] = isReserving ? ends : ends.toReversed();
  const route = range(25).map((i) => flight(start, end, layout.radius * (isReserving ? 1 : 3), i / 24));
  return (time) => {
    const share = phase(time, 0, 0.9);
    // The trail stops short of the tag.
    const effects: Effect[] = [
      { kind: 'trail', thread: id, route, share: share * (1 - layout.radius / distance(start, end)) },
    ];
    if (share > 0 && share < 1) effects.push({ kind: 'tag', thread: id, at: along(route, share), share });
    return { ...((isReserving ? share < 1 : share <= 0) ? from : to), effects };
  };
}

/** Each cell lights up, and its sleeper wakes, when the signal gets there. With no cell to go to, it ends in a cross. */
function signal(cast: Cast): Act {
  const { layout, from, to, id } = cast;
  const reached = [...to.cells.keys()].filter((index) => to.cells[index].lit === 1);
  const routeTo = (index: number): Route => signalRoute(layout, placeIn(from, id), index);
  const flights = (reached.length > 0 ? reached : [0]).map((index, i, { length }) => {
    const start = length > 1 ? (0.2 * i) / (length - 1) : 0.1;
    return { index, route: routeTo(index), start, end: start + 0.65 };
  });
  return inPlace(cast, (time, stays) => {
    const [cells, threads, effects] = [[...from.cells], [...from.threads], [] as Effect[]];
    for (const { index, route, start, end } of flights) {
      const woken = within(time, end, end + WAKING);
      const { owner, dark, lit } = from.cells[index];
      effects.push({ kind: 'signal', route, share: within(time, start, end) });
      if (reached.length === 0) effects.push({ kind: 'cross', at: route[route.length - 1], share: woken });
      else if (owner !== null) {
        cells[index] = { owner, dark: mix(dark, 0, woken), lit: mix(lit, 1, woken) };
        threads[owner] = { ...threads[owner], sleep: mix(threads[owner].sleep, 0, woken) };
      }
    }
    return { ...(time < 0.9 ? from : stays), cells, threads, effects };
  });
}

function passTime(cast: Cast, didSweep: boolean): Act {
  const { layout, from, to } = cast;
  const act = didSweep ? signal(cast) : glide(layout, from, to);
  return (time) => {
    const pose = act(time);
    return { ...pose, effects: [...pose.effects, { kind: 'clock', at: layout.ring, share: time }] };
  };
}

/** Waking has no motion of its own, so the thread stretches. */
function stir({ layout, from, to, id }: Cast): Act {
  const { x, y } = from.threads[id].at;
  return (time) => withThread(time < 1 ? from : to, id, { at: { x, y: y - pulse(time) * layout.radius * 0.6 } });
}

/** A spin reads the word before its round and after it. The round is the lap, and a read that ends the spin is a look. */
export const isLap = ({ event, count, after }: MergedBeat): boolean =>
  event.kind === 'step' &&
  event.name === 'read-spin' &&
  (count > 1 || after.threads[event.thread].next === 'read-spin');

export function actOf(layout: Layout, beat: MergedBeat): Act {
  const { event } = beat;
  const [from, to] = [poseAtRest(layout, beat.before), poseAtRest(layout, beat.after)];
  const id = event.kind === 'step' ? event.thread : from.threads.length - 1;
  const cast = { layout, from, to, id, beat };
  if (event.kind === 'wait') return passTime(cast, event.didSweep);
  switch (event.name) {
    case 'tas':
    case 'spin-tas':
    case 'retry':
    case 'tas-write':
      if (to.threads[id].area === 'inside') return enter(cast);
      return event.result === 1 ? bounce(cast) : walk(cast, [0, 1], [0.8, 1]);
    case 'read-spin':
      return isLap(beat) ? lap(cast) : look(cast, { x: layout.room.x, y: layout.door.y });
    case 'reserve-cell':
    case 'cancel-cell':
      return tag(cast, event.name === 'reserve-cell');
    case 'set-waiters':
    case 'clear-waiters':
      return hoist(cast);
    case 'read-waiters':
      return look(cast, flagAt(layout, from.flag));
    case 'begin-wait':
      return walk(cast, [0, 0.6], [0.6, 1]);
    case 'sleep':
      return stir(cast);
    case 'critical':
      return (time) => ({
        ...(time < 1 ? from : to),
        effects: [{ kind: 'work', thread: id, at: to.threads[id].at, share: phase(time) }],
      });
    case 'release':
      return release(cast);
    case 'signal':
    case 'sweep':
      return signal(cast);
    default:
      return walk(cast, [0, 1], [0.2, 0.7]);
  }
}
