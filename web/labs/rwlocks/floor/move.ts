/** How one lock gets from one floor to the next: who walks which way, and when. Causes come before their effects. */
import { pairs } from 'd3-array';
import { matched, mix, type Point } from '../../kit/motion';
import { type Figure, type Floor, keyOfFigure, type Zone } from './floor';
import { type Plan, type Seat, type Spot, seatOf } from './plan';

type Window = readonly [start: number, end: number];

/** What a thread does without going anywhere. */
export type Gesture =
  | { readonly kind: 'signal'; readonly thread: number; readonly woken: readonly number[] }
  | { readonly kind: 'read' | 'write'; readonly thread: number; readonly target: 'room' | 'waiters' | 'key' }
  | { readonly kind: 'bump' | 'spin' | 'hop'; readonly thread: number };

export interface Track {
  readonly key: string;
  readonly from?: Figure;
  readonly to?: Figure;
  readonly figure: Figure;
  readonly start: Spot;
  readonly end: Spot;
  /** The seat that it has afterwards, or else the one that it had. */
  readonly seat: Seat;
  /**
   * One leg, or two: up to the door and on from there, or off at the right and on again at the left for another round.
   * One that stays has none.
   */
  readonly legs: readonly (readonly Point[])[];
  readonly way: 'stays' | 'shifts' | 'walks' | 'enters' | 'turns-away' | 'leaves' | 'returns' | 'fades';
  readonly window: Window;
}

export interface Move {
  readonly plan: Plan;
  readonly before: Floor;
  readonly after: Floor;
  readonly tracks: readonly Track[];
  readonly gestures: readonly Gesture[];
  readonly windows: Readonly<Record<'gesture' | 'key' | 'door', Window>>;
}

const isBeyondDoor = (zone: Zone | undefined): boolean => zone === 'inside' || zone === 'exit';

/** Cuts the corners off a route, so that a thread walks in curves. */
function rounded(route: readonly Point[], reach: number, rounds = 3): readonly Point[] {
  if (rounds === 0 || route.length < 3) return route;
  const cut = pairs(route).flatMap(([a, b]) => {
    const share = Math.min(0.3, reach / Math.max(1, Math.hypot(b.x - a.x, b.y - a.y)));
    return [mix(a, b, share), mix(a, b, 1 - share)];
  });
  return rounded([route[0], ...cut.slice(1, -1), route[route.length - 1]], reach, rounds - 1);
}

/** Every way between two zones goes along the walkway, which runs through both doors, so none crosses a wall. */
function walk({ door, radius }: Plan, ...ends: readonly [Point, Point]): readonly Point[] {
  const [from, to] = ends.map(({ x, y }) => ({ x, y }));
  const corners = [from, { x: from.x, y: door.y }, { x: to.x, y: door.y }, to];
  const distinct = corners.filter(
    (at, i) => i === 0 || Math.hypot(at.x - corners[i - 1].x, at.y - corners[i - 1].y) > 0,
  );
  return rounded(distinct, radius * 0.7);
}

function trackOf(plan: Plan, from: Figure | undefined, to: Figure | undefined, figure: Figure): Omit<Track, 'window'> {
  const { box, door, radius, seats } = plan;
  const [left, right] = [box.x - radius * 0.2, box.x + box.width + radius * 0.2].map((x) => ({ x, y: door.y, radius }));
  const seat = seatOf(plan, figure);
  const start = from ? seatOf(plan, from) : figure.zone === 'lobby' ? seat : left;
  const end = to || !isBeyondDoor(from?.zone) ? seat : from?.zone === 'exit' ? { ...seat, x: right.x } : right;
  const common = { key: keyOfFigure(figure), from, to, figure, start, end, seat };
  const [doorstep] = seats.door;
  if (start.x === end.x && start.y === end.y) return { ...common, way: 'stays', legs: [] };
  if (!to && from?.zone === 'exit') return { ...common, way: 'fades', legs: [[start, end]] };
  if (from?.zone === to?.zone) return { ...common, way: 'shifts', legs: [[start, end]] };
  if (isBeyondDoor(from?.zone)) {
    if (!to || to.zone === 'exit') return { ...common, way: 'leaves', legs: [walk(plan, start, end)] };
    return { ...common, way: 'returns', legs: [walk(plan, start, right), walk(plan, left, end)] };
  }
  const legs = [walk(plan, start, doorstep), walk(plan, doorstep, end)];
  if (isBeyondDoor(to?.zone)) return { ...common, way: 'enters', legs: from?.zone === 'door' ? legs.slice(1) : legs };
  if (to?.zone !== 'bay' || from?.zone === 'door') return { ...common, way: 'walks', legs: [walk(plan, start, end)] };
  const turn = { x: Math.min(end.x, doorstep.x - radius), y: door.y + radius * 1.1 };
  return { ...common, way: 'turns-away', legs: [legs[0], rounded([legs[1][0], turn, { x: end.x, y: end.y }], radius)] };
}

/** Several that go the same way set off one after another. */
function inTurn([start, end]: Window, place: number, count: number): Window {
  const gap = count > 1 ? ((end - start) * Math.min(0.55, 0.28 * (count - 1))) / (count - 1) : 0;
  return [start + place * gap, end - (count - 1 - place) * gap];
}

/** `keepsPace` makes leavers go as early as they do in a handover, for a lock that is shown beside one. */
export function moveOf(
  plan: Plan,
  before: Floor,
  after: Floor,
  gestures: readonly Gesture[] = [],
  keepsPace = false,
): Move {
  const routes = matched(before.figures, after.figures, keyOfFigure).map(({ from, to, item }) =>
    trackOf(plan, from, to, item),
  );
  const going = (...ways: Track['way'][]): typeof routes => routes.filter(({ way }) => ways.includes(way));
  const leavers = going('leaves').filter(({ from }) => from?.zone === 'inside');
  const comers = going('enters', 'turns-away');
  const hasSignal = gestures.some(({ kind }) => kind === 'signal');
  const isHandover = leavers.length > 0 && (comers.length > 0 || hasSignal || keepsPace);
  const isKeyTaken = before.keyHolder === null && after.keyHolder !== null;
  const isKeyReturned = before.keyHolder !== null && after.keyHolder === null;
  const isAnyoneWalking = going('stays', 'fades').length < routes.length;
  const beside: Window = isKeyTaken ? [0, 0.62] : isKeyReturned ? [0.38, 1] : gestures.length > 0 ? [0.6, 1] : [0, 1];
  const coming: Window = isHandover ? [0.52, 1] : beside;

  const tracks = routes.map((route): Track => {
    if (leavers.includes(route))
      return { ...route, window: inTurn(isHandover ? [0, 0.42] : beside, leavers.indexOf(route), leavers.length) };
    if (comers.includes(route)) return { ...route, window: inTurn(coming, comers.indexOf(route), comers.length) };
    if (route.way === 'fades' && route.figure.remark) return { ...route, window: [0, 0.5] };
    return { ...route, window: route.way === 'shifts' ? [mix(coming[0], 1, 0.4), 1] : beside };
  });
  const shutting: Window = going('enters').length > 0 ? [0.82, 1] : [0.5, 0.75];
  return {
    plan,
    before,
    after,
    tracks,
    gestures,
    windows: {
      gesture: isHandover ? [0.26, 0.55] : [0, before.isDestroyed === after.isDestroyed ? 0.75 : 0.4],
      key: !isAnyoneWalking ? [0, 0.9] : isKeyTaken ? [0.6, 1] : [0, 0.42],
      door: after.isShut ? shutting : isHandover ? [0.35, 0.55] : [0.6, 0.95],
    },
  };
}
