/** The way from one drawing to another, as a pure function of a progress. */
import { type Box, centreOf, matched, mix, phase, within } from '../../kit/motion';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { finderOf, isWire, ROUTE_LEAD, rightOf, type Shape } from './shape';

/** When in a step a shape moves, and when its words and colours turn, if not as it arrives. */
type Beat = readonly [start: number, end: number, turn?: number];
type Change = 'stays' | 'arrives' | 'leaves' | 'flies';
export type Timing = (shape: Shape, change: Change) => Beat | undefined;

export interface Track {
  readonly from: Shape;
  readonly to: Shape;
  readonly change: Change | 'none';
  readonly beat: Beat;
  readonly lift: number;
}

const WHOLE: Beat = [0, 1];
/** A label that goes is gone before the one that takes its place appears. */
const USUAL: Readonly<Partial<Record<Change, Beat>>> = { leaves: [0, 0.3], arrives: [0.6, 1] };
const DRAWN = ['x', 'y', 'width', 'height', 'hue', 'tone', 'mark', 'isStruck', 'opacity', 'text', 'amount'] as const;
/** The share of its beat that the last of many flying records waits before it sets off. */
const STAGGER = 0.55;
const LIFT_MAX = 90;

const boxOf = ({ x, y, width, height }: Box): Box => ({ x, y, width, height });

/** The form of a shape just before it is there, or just after. */
function absent(shape: Shape, finders: readonly ReturnType<typeof finderOf>[], arrives: boolean): Shape {
  for (const find of finders) {
    for (const { key, isBeside } of shape.anchors ?? []) {
      const anchor = key === shape.key ? undefined : find(key);
      if (!anchor || anchor === shape) continue;
      if (isBeside) return { ...shape, x: rightOf(anchor), y: anchor.y, width: 0 };
      const isCarried = anchor.look === 'token' || anchor.look === 'record' || shape.look === 'column';
      const size = isCarried ? (anchor.size ?? shape.size) : shape.size;
      return { ...shape, ...boxOf(anchor), size, opacity: isCarried && arrives ? shape.opacity : 0 };
    }
  }
  const [there, here] = finders.map((find) => find(shape.within ?? ''));
  if (there && here && (there.width !== here.width || there.height !== here.height)) {
    const [across, down] = [there.width / here.width, there.height / here.height];
    const [x, y] = [there.x + (shape.x - here.x) * across, there.y + (shape.y - here.y) * down];
    return { ...shape, x, y, width: shape.width * across, height: shape.height * down, opacity: 0 };
  }
  return arrives && isWire(shape.look) ? { ...shape, width: 0, height: 0 } : { ...shape, opacity: 0 };
}

export function tracksOf(before: readonly Shape[], after: readonly Shape[], timing: Timing = () => undefined): Track[] {
  const [inBefore, inAfter] = [finderOf(before), finderOf(after)];
  const tracks = matched(before, after, ({ key }) => key).map(({ from, to, item }): Track => {
    if (from && to && !to.route && DRAWN.every((field) => from[field] === to[field]))
      return { from: item, to: item, change: 'none', beat: WHOLE, lift: 0 };
    const flies = from && to && item.look === 'record' && from.place?.page !== to.place?.page;
    const change = flies ? 'flies' : !from ? 'arrives' : to ? 'stays' : 'leaves';
    const usual = item.look === 'label' || isWire(item.look) ? USUAL[change] : undefined;
    return {
      from: from ?? absent(item, [inBefore, inAfter], true),
      to: to ?? absent(item, [inAfter, inBefore], false),
      change,
      beat: to?.beat ?? timing(item, change) ?? usual ?? WHOLE,
      lift: flies ? Math.min(LIFT_MAX, Math.abs(to.x - from.x) / 4) : 0,
    };
  });
  const flying = tracks.filter(({ change }) => change === 'flies');
  // Those nearest to their new page go first, so that none passes through another.
  const inTurn = flying.some(({ from, to }) => to.x > from.x) ? flying.toReversed() : flying;
  const turns = new Map(inTurn.map((track, turn) => [track, turn / Math.max(1, flying.length - 1)]));
  return tracks.map((track) => {
    const [turn, [start, end]] = [turns.get(track), track.beat];
    if (turn === undefined || flying.length === 1) return track;
    const wait = STAGGER * (end - start);
    return { ...track, beat: [start + wait * turn, end - wait * (1 - turn)] };
  });
}

function alongRoute(to: Shape, route: NonNullable<Shape['route']>, from: Shape, share: number): Shape {
  const lead = to.look === 'token' ? ROUTE_LEAD : 1;
  const at = share * (route.length + lead - 1) - lead;
  const start = { ...centreOf(from), text: from.text ?? '' };
  const [last, next, part] =
    at < 0 ? [start, route[0], phase(at, -lead, 0)] : [route[Math.floor(at)], route[Math.ceil(at)], at % 1];
  const size = to.size ?? LABEL_SIZE;
  const width = to.look === 'token' ? textWidth(last.text, size, 'mono') + size : 0;
  const [x, y] = [mix(last.x, next.x, part) - width / 2, mix(last.y, next.y, part) - to.height / 2];
  return { ...to, x, y, width, text: last.text };
}

function shapeAt({ from, to, change, beat, lift }: Track, progress: number): Shape | null {
  if (change === 'none') return to;
  const [start, end, turn] = beat;
  const share = phase(progress, start, end);
  if (share >= 1 && change === 'stays' && progress < (turn ?? 0)) return { ...from, ...boxOf(to), size: to.size };
  if (share <= 0) return change === 'arrives' ? null : from;
  if (share >= 1) return change === 'leaves' ? null : to;
  if (to.route && change === 'stays') return alongRoute(to, to.route, from, within(progress, start, end));
  const blended = (field: 'size' | 'amount' | 'mouth'): number | undefined =>
    to[field] === undefined ? undefined : mix(from[field] ?? to[field], to[field], share);
  return {
    // Words and numbers change when the thing has all but arrived.
    ...(progress < (turn ?? 0) || share < (to.look === 'label' || change === 'flies' ? 0.9 : 0.5) ? from : to),
    x: mix(from.x, to.x, share),
    y: mix(from.y, to.y, share) - 4 * lift * share * (1 - share),
    width: mix(from.width, to.width, share),
    height: mix(from.height, to.height, share),
    opacity: mix(from.opacity ?? 1, to.opacity ?? 1, share),
    size: blended('size'),
    amount: blended('amount'),
    mouth: blended('mouth'),
    ...(change === 'flies' && { mark: 'changed' }),
  };
}

/**
 * The way to another view of the same moment. Whatever only one of the two shows moves with the page named by `lens`,
 * as it would if a camera closed in on that page.
 */
export function tracksOfView(before: readonly Shape[], after: readonly Shape[], lens?: string): Track[] {
  const settled = (own: readonly Shape[], other: readonly Shape[]): Shape[] => {
    const pages = new Set(other.flatMap(({ look, key }) => (look === 'page' ? [key] : [])));
    return own.map((shape) => {
      const isCarried = lens !== undefined && !pages.has(shape.within ?? '');
      const still = { ...shape, route: undefined, beat: undefined, markAt: undefined };
      return isCarried ? { ...still, within: lens, anchors: undefined } : still;
    });
  };
  return tracksOf(settled(before, after), settled(after, before), ({ look }, change) =>
    look === 'label' && change !== 'stays' ? undefined : WHOLE,
  );
}

/** A shape that stands still is the very same object at every progress, so it need not be drawn again. */
export function blend(tracks: readonly Track[], progress: number): Shape[] {
  const shapes: Shape[] = [];
  for (const track of tracks) {
    const shape = shapeAt(track, progress);
    const { from, to, change } = track;
    if (shape && to.markAt !== undefined && change !== 'none')
      shapes.push({
        ...shape,
        mark:
          progress >= to.markAt
            ? progress < 1 && to.mark === 'active'
              ? 'seen'
              : to.mark
            : change === 'stays'
              ? from.mark
              : undefined,
      });
    else if (shape) shapes.push(shape);
  }
  return shapes;
}
