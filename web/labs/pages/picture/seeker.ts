/** The key that is being sought or inserted, the way that it takes in a step, and what its search has cost. */
import { range } from 'd3-array';
import { grouped } from '../../../components/wording';
import { type Box, clamp, flight, type Point, phase } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { isSought, matchOf, paneOf, recordAt, shortName, unpadded } from '../groups';
import type { Comparison, PagesFrame } from '../worker';
import { isSearching } from './emphasis';
import { aliasAt, finderOf, label, pageKey, ROUTE_LEAD, rightOf, type Shape, TOKEN } from './shape';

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

/** Where the token can stand in a drawing, and how large it is there. */
interface Perches {
  readonly size: number;
  readonly height: number;
  /** At the entrance of a page. */
  door(page: number): Point;
  /** Over a record, or over the gap after it. A record that is not drawn has its page's door instead. */
  over(page: number, origin: number, isAfter?: boolean): Point;
  edgeTo(page: number): Box | undefined;
}

function perchesOf(space: number, inQuestion: number, key: string, shapes: readonly Shape[], room: Box): Perches {
  const find = finderOf(shapes);
  const chips = shapes.filter(
    ({ look, within, hint, tone }) =>
      look === 'record' && !hint && tone !== 'freed' && within === pageKey(space, inQuestion),
  );
  // Between two rows of records there is less room than above one.
  const isWrapped = chips.some(({ y }) => y !== chips[0].y);
  const size = clamp(chips[0]?.size ?? 18, 14, isWrapped ? 16 : 28);
  const height = Math.round(size * 1.5);
  const above = ({ x, y, width }: Box): Point => ({ x: x + width / 2, y: y - height / 2 - (isWrapped ? 4 : size / 2) });
  function door(number: number): Point {
    const page = find(pageKey(space, number)) ?? room;
    if (page.width > DOOR_WIDTH_MIN)
      return { x: page.x + page.width / 2, y: Math.max(room.y + height / 2 + 4, page.y) };
    // A narrow page has no room for it in its title.
    if (page.y - height > room.y) return above(page);
    return { x: page.x - textWidth(key, size, 'mono') / 2 - size, y: page.y + page.height / 2 };
  }
  function over(number: number, origin: number, isAfter = false): Point {
    const chip = find(aliasAt(space, number, origin));
    if (!chip) return door(number);
    return isAfter ? { x: rightOf(chip) + size * 0.35, y: above(chip).y } : above(chip);
  }
  return { size, height, door, over, edgeTo: (number) => find(`edge to ${pageKey(space, number)}`) };
}

/** Where the key is once a step's comparisons are made. Null leaves it at the last of them. */
function endOf(frame: PagesFrame, key: string, page: number, { door, over }: Perches): Stop | null {
  const { step, reshape } = frame;
  const event = step?.event;
  if (event?.kind === 'slot-probed' || event?.kind === 'record-compared') return null;
  if (event?.kind === 'pointer-followed') return { ...over(page, event.origin), text: key };
  if (event?.kind === 'record-read' && isSearching(frame))
    return {
      ...over(page, event.origin),
      text: isSought(frame) ? `found ${key}` : `read ${short(step?.labels.record ?? '')}`,
    };
  if (event?.kind === 'search-ended') {
    const match = matchOf(frame);
    return match === undefined
      ? { ...over(page, event.origin, true), text: key }
      : { ...over(page, match), text: `found ${key}` };
  }
  const leaf = reshape?.cast.find(({ number }) => paneOf(frame, number)?.header.level === 0);
  return { ...door(leaf?.number ?? page), text: key };
}

/** The points of a hop, without its two ends. */
function hop(from: Point | undefined, to: Point, text: string): Stop[] {
  if (!from) return [];
  return range(1, POINTS.hop).map((i) => ({ ...flight(from, to, HOP_HEIGHT, phase(i / POINTS.hop)), text }));
}

export function seekerOf(frame: PagesFrame, from: number, shapes: readonly Shape[], room: Box): Seeker | null {
  const { step, search, focus, newcomer, inQuestion } = frame;
  const isWaiting = newcomer?.after === null;
  if (!step || !focus || !(isSearching(frame) || isWaiting)) return null;
  const { space, number } = focus.page.id;
  const key = short(isWaiting ? step.labels.key : (search?.key ?? ''));
  const perches = perchesOf(space, inQuestion[0], key, shapes, room);

  const route: Stop[] = [];
  const made = isSearching(frame) ? (search?.comparisons.filter(({ position }) => position > from) ?? []) : [];
  const end = endOf(frame, key, number, perches);
  const reached = made.map((each) => {
    const stop = { ...perches.over(each.page, each.origin), text: comparisonText(frame, key, each) };
    const at = route.push(...hop(route.at(-1), stop, key), stop);
    if (end || made.length > 1) route.push(...range(POINTS.rest).map(() => stop));
    return { alias: aliasAt(space, each.page, each.origin), at };
  });
  const last = end ?? route.at(-1) ?? { ...perches.door(number), text: key };
  if (end || route.length === 0) route.push(...hop(route.at(-1), last, key), last);
  const edge = step.event.kind === 'pointer-followed' && perches.edgeTo(step.event.child);
  if (edge)
    route.push(...range(1, POINTS.edge + 1).map((i) => ({ ...alongEdge(edge, phase(i / POINTS.edge)), text: key })));

  const { size, height } = perches;
  const widthOf = ({ text }: Stop): number => textWidth(text, size, 'mono') + size;
  const kept = route.map((stop) => ({
    ...stop,
    x: clamp(stop.x, room.x + widthOf(stop) / 2, rightOf(room) - widthOf(stop) / 2),
    y: Math.max(height / 2, stop.y),
  }));
  const rest = kept[kept.length - 1];
  const box = { x: rest.x - widthOf(rest) / 2, y: rest.y - height / 2, width: widthOf(rest), height };
  const timeOf = (points: number): number =>
    Math.min(0.99, (points + ROUTE_LEAD - 1) / (route.length + ROUTE_LEAD - 1));
  return {
    token: { key: TOKEN, look: 'token', ...box, text: rest.text, size, route: kept.length > 1 ? kept : undefined },
    arrivals: reached.map(({ alias, at }) => ({ alias, at: timeOf(at) })),
  };
}

const BAR = { width: 170, height: 11 } as const;
/** The bars are drawn to this scale at least, so that a short search has a short one. */
const SCALE_MIN = 12;
const TICKS = 100;

/** Two counts, one above the other: what a search has cost so far, and what walking from the first record would. */
export function counterShapes({ search }: PagesFrame, line: Box, arrivals: Seeker['arrivals']): Shape[] {
  if (!search) return [];
  const [made, { walking }] = [search.comparisons.length, search];
  const barWidth = line.width > 750 ? BAR.width : line.width > 480 ? BAR.width / 3 : 0;
  const [size, walk] = line.width > 480 ? [15, 'if it walked row by row'] : [14, 'walking'];
  const counts = [['comparisons', made] as const, ...(walking === null ? [] : [[walk, walking] as const])];
  const barX = rightOf(line) - barWidth;
  const x =
    barX - 8 - Math.max(...counts.map(([name, count]) => textWidth(`${name}: ${grouped(Math.max(count, 10))}`, size)));
  if (x < 0) return [];
  return counts.flatMap(([name, count], row): Shape[] => {
    const y = line.y + (line.height * (row + 0.5)) / counts.length;
    const said = (number: number): string => `${name}: ${grouped(number)}`;
    // The count goes up as the key reaches each record.
    const reachedBy = (tick: number): number => count - arrivals.filter(({ at }) => at * TICKS > tick).length;
    const route =
      row === 0 && arrivals.length > 1
        ? range(1, TICKS + 1).map((tick) => ({ x, y, text: said(reachedBy(tick)) }))
        : undefined;
    const text = {
      ...label(`count ${row}`, said(count), { x, y }, { align: 'start', tone: row === 0 ? 'strong' : 'soft', size }),
      route,
    };
    const width = Math.max(count > 0 ? 2 : 0, (barWidth * count) / Math.max(made, walking ?? 0, SCALE_MIN));
    const bar = { x: barX, y: y - BAR.height / 2, width, height: BAR.height, hue: 1 - row };
    return barWidth > 0 ? [text, { key: `count ${row} bar`, look: 'block', tone: 'solid', ...bar }] : [text];
  });
}
