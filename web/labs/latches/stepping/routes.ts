/** Routes of straight legs, which things travel along and leave behind as trails. */
import { cumsum, pairs, range } from 'd3-array';
import { line } from 'd3-shape';
import { along, mix, type Point } from '../../kit/motion';

export type Route = readonly Point[];

const CURVE_LEGS = 32;

export const distance = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);

export const onCircle = (centre: Point, radius: number, angle: number): Point => ({
  x: centre.x + radius * Math.cos(angle),
  y: centre.y + radius * Math.sin(angle),
});

export const towards = (from: Point, to: Point, length: number): Point =>
  onCircle(from, length, Math.atan2(to.y - from.y, to.x - from.x));

/** The Bézier curve that has these control points. */
export function curve(...controls: Route): Route {
  const at = (points: Route, share: number): Point =>
    points.length === 1
      ? points[0]
      : at(
          pairs(points, (a, b) => ({ x: mix(a.x, b.x, share), y: mix(a.y, b.y, share) })),
          share,
        );
  return range(CURVE_LEGS + 1).map((leg) => at(controls, leg / CURVE_LEGS));
}

/** The part that has been travelled. */
export function upTo(route: Route, share: number): Route {
  const ends = cumsum(pairs(route, distance));
  const reached = (ends.at(-1) ?? 0) * share;
  return [...route.filter((_, i) => i === 0 || ends[i - 1] < reached), along(route, share)];
}

export const pathOf = (route: Route): string =>
  line<Point>(
    ({ x }) => x,
    ({ y }) => y,
  ).digits(1)(route) ?? '';

/** An arrow's head at the end of a route. */
export function headOf(route: Route, length: number): string {
  const tip = route[route.length - 1];
  const from = route.findLast((point) => distance(point, tip) > length / 2) ?? route[0];
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  return pathOf([onCircle(tip, length, angle + 0.5), tip, onCircle(tip, length, angle - 0.5)]);
}
