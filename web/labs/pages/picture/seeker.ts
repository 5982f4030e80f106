/** The key that is being sought or inserted, and the way that it takes in a step. */
import { range } from 'd3-array';
import { type Box, mix, type Point, phase } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { isSought, matchOf, paneOf, recordAt, shortName, unpadded } from '../groups';
import type { Comparison, PagesFrame } from '../worker';
import { isSearching } from './emphasis';
import { aliasAt, clamp, finderOf, pageKey, ROUTE_LEAD, rightOf, type Shape, TOKEN } from './shape';

type Stop = Point & { readonly text: string };

const KEY_CHARACTERS_MAX = 10;
/** A route has so many points for a hop from one record to the next, for the rest on it, and for an edge. */
const POINTS = { hop: 5, rest: 6, edge: 16 } as const;
const HOP_HEIGHT = 14;
const DOOR_WIDTH_MIN = 260;

const short = (key: string): string => fitted(unpadded(key), 0.6 * KEY_CHARACTERS_MAX, 1, 'mono');

function comparisonText(frame: PagesFrame, key: string, { page, origin, label: name, order }: Comparison): string {
  const pane = paneOf(frame, page);
  const record = pane && recordAt(pane, origin);
  return `${key} ${order < 0 ? '<' : order > 0 ? '>' : '='} ${short(record ? shortName(record) : name)}`;
}

/** The point of a vertical link of d3's so far along it. */
function alongEdge({ x, y, width, height }: Box, t: number): Point {
  return { x: x + width * (3 * t ** 2 - 2 * t ** 3), y: y + height * (1.5 * t - 1.5 * t ** 2 + t ** 3) };
}

export interface Seeker {
  readonly token: Shape;
  /** When in the step, from 0 to 1, the key reaches each record with which it is compared. */
  readonly arrivals: readonly { readonly alias: string; readonly at: number }[];
}

export function seekerOf(frame: PagesFrame, from: number, shapes: readonly Shape[], room: Box): Seeker | null {
  const { step, search, focus, newcomer, reshape } = frame;
  const isWaiting = newcomer?.after === null;
  if (!step || !focus || !(isSearching(frame) || isWaiting)) return null;
  const [find, { space }, { event }] = [finderOf(shapes), focus.index, step];
  const key = short(isWaiting ? step.labels.key : (search?.key ?? ''));
  const chips = shapes.filter(
    ({ look, within, hint, tone }) =>
      look === 'record' && !hint && tone !== 'freed' && within === pageKey(space, frame.inQuestion[0]),
  );
  // Between two rows of records there is less room than above one.
  const isWrapped = chips.some(({ y }) => y !== chips[0].y);
  const size = clamp(chips[0]?.size ?? 18, 14, isWrapped ? 16 : 28);
  const height = Math.round(size * 1.5);
  const above = ({ x, y, width }: Box): Point => ({ x: x + width / 2, y: y - height / 2 - (isWrapped ? 4 : size / 2) });
  function doorOf(number: number): Point {
    const page = find(pageKey(space, number)) ?? find(pageKey(space, focus?.page.id.number ?? 0)) ?? room;
    if (page.width > DOOR_WIDTH_MIN)
      return { x: page.x + page.width / 2, y: Math.max(room.y + height / 2 + 4, page.y) };
    // A narrow page has no room for it in its title.
    return page.y - height > room.y
      ? above(page)
      : { x: page.x - textWidth(key, size, 'mono') / 2 - size, y: page.y + page.height / 2 };
  }
  function over(number: number, origin: number): Point {
    const chip = find(aliasAt(space, number, origin));
    return chip ? above(chip) : doorOf(number);
  }

  const route: Stop[] = [];
  const arrivals: { alias: string; at: number }[] = [];
  function hopTo(to: Point, text: string, rest: number): void {
    const last = route.at(-1);
    for (const i of last ? range(1, POINTS.hop) : []) {
      const [{ x, y }, share] = [mix({ x: last?.x ?? 0, y: last?.y ?? 0 }, to, phase(i / POINTS.hop)), i / POINTS.hop];
      route.push({ x, y: y - 4 * HOP_HEIGHT * share * (1 - share), text: key });
    }
    route.push(...range(rest + 1).map(() => ({ ...to, text })));
  }
  const made = isSearching(frame) ? (search?.comparisons.filter(({ position }) => position > from) ?? []) : [];
  for (const each of made) {
    hopTo(
      over(each.page, each.origin),
      comparisonText(frame, key, each),
      made.length > 1 || event.kind !== 'slot-probed' ? POINTS.rest : 0,
    );
    arrivals.push({ alias: aliasAt(space, each.page, each.origin), at: route.length - POINTS.rest });
  }
  const number = focus.page.id.number;
  const match = event.kind === 'record-read' ? event.origin : matchOf(frame);
  const isFound = event.kind !== 'record-read' || isSought(frame);
  if (event.kind === 'pointer-followed') {
    const edge = find(`edge to ${pageKey(space, event.child)}`);
    hopTo(over(number, event.origin), key, 1);
    if (edge)
      route.push(...range(1, POINTS.edge + 1).map((i) => ({ ...alongEdge(edge, phase(i / POINTS.edge)), text: key })));
  } else if (match !== undefined)
    hopTo(over(number, match), isFound ? `found ${key}` : `read ${short(step.labels.record)}`, 0);
  else if (event.kind === 'search-ended') {
    const chip = find(aliasAt(space, number, event.origin));
    hopTo(chip ? { x: rightOf(chip) + size * 0.35, y: above(chip).y } : doorOf(number), key, 0);
  } else if (made.length === 0) {
    const last = isSearching(frame) ? search?.comparisons.at(-1) : undefined;
    const door = doorOf(reshape?.cast.find((each) => paneOf(frame, each.number)?.header.level === 0)?.number ?? number);
    hopTo(last ? over(last.page, last.origin) : door, key, 0);
  }

  const end = route[route.length - 1];
  const width = Math.max(...route.map(({ text }) => textWidth(text, size, 'mono'))) + size;
  const kept = route.map((stop) => ({
    ...stop,
    x: clamp(stop.x, room.x + width / 2, rightOf(room) - width / 2),
    y: Math.max(height / 2, stop.y),
  }));
  const own = textWidth(end.text, size, 'mono') + size;
  const box = {
    x: clamp(end.x, room.x + own / 2, rightOf(room) - own / 2) - own / 2,
    y: Math.max(0, end.y - height / 2),
    width: own,
    height,
  };
  const token: Shape = {
    key: TOKEN,
    look: 'token',
    ...box,
    text: end.text,
    size,
    route: route.length > 1 ? kept : undefined,
  };
  return {
    token,
    arrivals: arrivals.map(({ alias, at }) => ({
      alias,
      at: clamp((at + ROUTE_LEAD - 1) / (route.length + ROUTE_LEAD - 1), 0.05, 0.99),
    })),
  };
}
