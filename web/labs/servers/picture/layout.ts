/**
 * Where things stand. The connections' homes are at the left, or along the top of a narrow picture. The cache lies inside
 * a room, which is the lock, and the table outside it, with each server's two copies on one line.
 */
import type { Size } from '../../../components/hooks/useSize';
import { type Box, clamp, type Point } from '../../kit/motion';
import type { Doorway } from '../../kit/rooms/Room';
import { LABEL_SIZE } from '../../kit/text';
import type { Side } from '../deeds';
import { type Pair, pairUp } from '../pairs';
import { CONNECTIONS } from '../words';
import type { ServersFrame } from '../worker';

const ROW_PITCH_MIN = 46;
/** Fewer servers leave their room free, so that one more moves nothing. */
const ROWS_MIN = 3;

export type Spot = 'home' | 'queue' | 'inside';

interface Home {
  readonly box: Box;
  readonly clone: Box;
  readonly table: Box;
  readonly spots: Readonly<Record<Spot, Point>>;
}

export interface Plan {
  readonly size: Size;
  readonly font: number;
  readonly isNarrow: boolean;
  readonly radius: number;
  readonly statement: Box;
  readonly homes: readonly Home[];
  /** The way round the room, which takes no lock. */
  readonly bypassY: number;
  readonly queue: Box;
  readonly room: Box;
  readonly door: Doorway;
  readonly shelves: Readonly<Record<Side, Box>>;
  readonly headHeight: number;
}

export function planOf(size: Size): Plan {
  const { width, height } = size;
  const isNarrow = width < 600;
  const font = Math.round(clamp(Math.min(width / 62, height / 31), LABEL_SIZE, 22));
  const radius = isNarrow ? 16 : Math.round(clamp(Math.min(width / 44, height / 19), 18, 38));
  const statement = { x: 4, y: 0, width: width - 8, height: isNarrow ? 38 : font * 1.9 };
  const homeWidth = isNarrow ? (width - 8) / CONNECTIONS.length : clamp(width * 0.265, 205, 440);
  const homeHeight = isNarrow ? 98 : (height - statement.height - 2 * 8 - 4) / CONNECTIONS.length;
  const bypassY = statement.height + (isNarrow ? homeHeight + 9 : font * 0.9);
  const [left, top] = [isNarrow ? 0 : homeWidth, bypassY + (isNarrow ? 10 : font * 1.1)];
  const yard = radius * (isNarrow ? 2.7 : 4.2);
  const stand = radius * (isNarrow ? 2.6 : 4.4);
  const [pad, gap] = isNarrow ? [5, 22] : [font * 0.7, font * 2.8];
  const shelfWidth = (width - left - yard - stand - pad - gap) / 2;
  const room = { x: left + yard, y: top, width: stand + shelfWidth + pad, height: height - top - 4 };
  const door = { y: room.y + Math.min(room.height * 0.32, radius * 5), height: radius * 2.5 };
  const pitch = Math.min(
    radius * 2.4,
    (room.y + room.height - door.y - radius - (isNarrow ? 4 : 28)) / CONNECTIONS.length,
  );
  const queueX = isNarrow ? yard / 2 - 2 : left + radius * 1.7;
  const shelf = { y: room.y + pad, width: shelfWidth, height: room.height - 2 * pad };

  const homes = CONNECTIONS.map((_, i): Home => {
    const corner = isNarrow
      ? { x: i * (homeWidth + 4), y: statement.height }
      : { x: 1, y: statement.height + 2 + i * (homeHeight + 8) };
    const box = { ...corner, width: homeWidth - 1, height: homeHeight };
    const inner = { x: box.x + pad, width: box.width - 2 * pad - (isNarrow ? 0 : radius * 2 + pad) };
    const [head, foot] = isNarrow ? [36, 20] : [font * 1.8, font * 1.5];
    const clone = {
      ...inner,
      y: box.y + head,
      height: Math.min(font * 5.4, box.height - head - foot - (isNarrow ? 4 : pad)),
    };
    return {
      box,
      clone,
      table: {
        ...inner,
        width: isNarrow ? inner.width : box.width - 2 * pad,
        y: clone.y + clone.height + (isNarrow ? 2 : pad / 3),
        height: foot,
      },
      spots: {
        home: {
          x: box.x + box.width - radius - (isNarrow ? 2 : pad),
          y: box.y + (isNarrow ? radius + 2 : box.height / 2),
        },
        queue: { x: queueX, y: door.y + (i + 1) * pitch },
        inside: { x: room.x + stand / 2, y: door.y + i * pitch },
      },
    };
  });
  const reach = radius + (isNarrow ? 2 : 7);
  return {
    size,
    font,
    isNarrow,
    radius,
    statement,
    homes,
    bypassY,
    room,
    door,
    queue: { x: queueX - reach, y: door.y + pitch - reach, width: 2 * reach, height: 2 * (pitch + reach) },
    shelves: { cache: { ...shelf, x: room.x + stand }, table: { ...shelf, x: width - shelfWidth } },
    headHeight: font * (isNarrow ? 1.7 : 3.1),
  };
}

export function spotOf({ lock, actors }: ServersFrame, connection: number): Spot {
  const thread = connection + 1;
  if (lock.writer === thread || lock.readers.includes(thread)) return 'inside';
  const { pending } = actors[connection];
  return pending === null || pending === 'servers-release-tables' ? 'home' : 'queue';
}

/** Just outside the door. */
export const doorstepOf = ({ room, door, radius }: Plan): Point => ({ x: room.x - radius - 6, y: door.y });

/** The way from one of a connection's spots to another. Only the door leads into the room. */
export function routeOf(plan: Plan, connection: number, from: Spot, to: Spot): Point[] {
  const { spots } = plan.homes[connection];
  const doorstep = doorstepOf(plan);
  const outside = (spot: Spot): Point[] => {
    if (spot === 'queue') return [spots.queue, { x: doorstep.x, y: spots.queue.y - plan.radius }];
    const corners = [spots.home.x, spots.queue.x].map((x) => ({ x, y: plan.bypassY }));
    return plan.isNarrow ? [spots.home, ...corners] : [spots.home];
  };
  const inward = [doorstep, { x: spots.inside.x, y: doorstep.y }, spots.inside];
  if (from === to) return [spots[to]];
  if (to === 'inside') return [...outside(from), ...inward];
  if (from === 'inside') return [...outside(to), ...inward].reverse();
  const way = [...outside('home'), spots.queue];
  return from === 'home' ? way : way.reverse();
}

export interface Row extends Pair {
  readonly boxes: Readonly<Record<Side, Box>>;
}

export interface Rows {
  readonly rows: readonly Row[];
  readonly leftOut: number;
}

/** A name that is being looked for, or has just gone, has an empty line. Those that matter are kept when room is short. */
export function rowsOf(frame: ServersFrame, selected: string, { shelves, headHeight, font, isNarrow }: Plan): Rows {
  const present = new Map(pairUp(frame).map((pair) => [pair.key, pair]));
  const subjects = frame.actors.flatMap(({ subject, pending }) => (subject && pending ? subject.toLowerCase() : []));
  const keys = [...new Set([...present.keys(), ...pairUp(frame.before).map(({ key }) => key), ...subjects])];
  const pairs = keys.sort().map((key) => present.get(key) ?? { key, row: undefined, entry: undefined, differs: false });
  const room = shelves.cache.height - headHeight;
  const fits = pairs.length * ROW_PITCH_MIN <= room;
  const count = fits ? pairs.length : Math.max(1, Math.floor((room - font * 1.4) / ROW_PITCH_MIN));
  const rankOf = ({ key, differs }: Pair): number =>
    subjects.includes(key) ? 0 : key === selected ? 1 : differs ? 2 : 3;
  const kept = new Set(pairs.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, count));
  const pitch = fits ? Math.max(ROW_PITCH_MIN, room / Math.max(ROWS_MIN, count)) : ROW_PITCH_MIN;
  const height = clamp(pitch - (font > 16 ? font * 1.9 : 10), ROW_PITCH_MIN - 6, font * 6);
  const inset = isNarrow ? 3 : font * 0.55;
  const rows = pairs
    .filter((pair) => kept.has(pair))
    .map((pair, i): Row => {
      const boxOn = ({ x, y, width }: Box): Box => ({
        x: x + inset,
        y: y + headHeight + i * pitch,
        width: width - 2 * inset,
        height,
      });
      return { ...pair, boxes: { cache: boxOn(shelves.cache), table: boxOn(shelves.table) } };
    });
  return { rows, leftOut: pairs.length - rows.length };
}
