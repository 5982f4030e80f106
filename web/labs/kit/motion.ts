/** The arithmetic of a transition. Each function is pure in its progress, so a picture can be drawn at any point of a step. */
import { cumsum, pairs } from 'd3-array';
import { easeCubicInOut } from 'd3-ease';
import { interpolate } from 'd3-interpolate';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));
export const centreOf = ({ x, y, width, height }: Box): Point => ({ x: x + width / 2, y: y + height / 2 });
export const translated = ({ x, y }: Point): string => `translate(${x} ${y})`;

/** The even progress of a part of a step that runs from `start` to `end`. */
export const within = (progress: number, start: number, end: number): number =>
  Math.max(0, Math.min(1, (progress - start) / (end - start)));

/** The same, with a gentle start and finish. */
export const phase = (progress: number, start = 0, end = 1): number => easeCubicInOut(within(progress, start, end));

/** Rises from 0 to 1 and falls back, for what is only there on the way. */
export const pulse = (progress: number, start = 0, end = 1): number => {
  const share = within(progress, start, end);
  return share === 1 ? 0 : Math.sin(Math.PI * share);
};

/** Between two numbers, points or boxes. Only give it numbers: d3 would also blend the digits of a text. */
export function mix(from: number, to: number, share: number): number;
export function mix<Shape extends object>(from: Shape, to: Shape, share: number): Shape;
export function mix(from: number | object, to: number | object, share: number): number | object {
  if (share <= 0 || share >= 1) return share <= 0 ? from : to;
  return interpolate(from, to as object)(share);
}

/** The point so far along a route of straight legs, by distance. */
export function along(route: readonly Point[], share: number): Point {
  const ends = cumsum(pairs(route, (a, b) => Math.hypot(b.x - a.x, b.y - a.y)));
  const distance = (ends.at(-1) ?? 0) * share;
  const leg = ends.findIndex((end) => end > distance);
  if (leg < 0) return route[route.length - 1];
  const start = leg === 0 ? 0 : ends[leg - 1];
  return mix(route[leg], route[leg + 1], (distance - start) / (ends[leg] - start));
}

/** The point so far along a flight that rises `lift` above the straight way. */
export function flight(from: Point, to: Point, lift: number, share: number): Point {
  return { x: mix(from.x, to.x, share), y: mix(from.y, to.y, share) - 4 * lift * share * (1 - share) };
}

/** The path of that flight as far as it has got, for a trail. */
export function flightPath(from: Point, to: Point, lift: number, share = 1): string {
  const top = mix({ x: from.x, y: from.y }, { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 - 2 * lift }, share);
  const end = flight(from, to, lift, share);
  return `M${from.x},${from.y}Q${top.x},${top.y} ${end.x},${end.y}`;
}

/** One thing in two layouts. `from` is missing for what arrives and `to` for what leaves; `item` is its latest form. */
export interface Matched<Item> {
  readonly key: string | number;
  readonly from?: Item;
  readonly to?: Item;
  readonly item: Item;
}

/** Pairs up the things of two layouts by their identity. What leaves comes first, so it is drawn beneath the rest. */
export function matched<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string | number,
): Matched<Item>[] {
  const old = new Map(before.map((item) => [keyOf(item), item]));
  const present = after.map((item) => ({ key: keyOf(item), from: old.get(keyOf(item)), to: item, item }));
  for (const { key } of present) old.delete(key);
  return [...Array.from(old, ([key, item]) => ({ key, from: item, item })), ...present];
}

/** 1 for what stays, rising for what arrives and falling for what leaves. */
export const presence = ({ from, to }: Matched<unknown>, share: number): number =>
  from === undefined ? share : to === undefined ? 1 - share : 1;
