/** The words that are painted on a floor, and a clear place for a caption among them. */
import { least, range } from 'd3-array';
import type { GlossaryTerm } from '../../../components/glossary';
import { along, type Box, centreOf, type Point } from '../../kit/motion';
import { textWidth, wrapped } from '../../kit/text';
import { type Figure, type Floor, noteOf, occupancy } from './floor';
import type { Move } from './move';
import { NOTE_LEADING, type Plan, type Seat } from './plan';

export interface Label extends Point {
  readonly text: string;
  readonly width: number;
  readonly term?: GlossaryTerm;
}

export type Labels = Readonly<Record<'lobby' | 'key' | 'room' | 'bay' | 'waiters', Label>>;

/** Each label's point is its middle. It takes the first of its wordings that fits. */
export function labelsOf(plan: Plan, floor: Floor, inside: readonly Figure[]): Labels {
  const { box, room, bay, headingY, footingY, labelSize, isStepped } = plan;
  const isPrlock = floor.kind === 'prlock';
  function label(wordings: readonly string[], space: number, edge: number, align: number, y: number): Label {
    const text = wordings.find((each) => textWidth(each, labelSize) <= space) ?? '';
    const width = textWidth(text, labelSize);
    return { text, width, x: edge + (align * width) / 2, y };
  }
  const right = bay.x + bay.width;
  const who = occupancy(inside);
  const signs = isPrlock ? [`Writers waiting: ${floor.waiters}`] : [`Waiters flag: ${floor.waiters ? 'up' : 'down'}`];
  const signWidth = isStepped ? textWidth(isPrlock ? 'Writers waiting: 00' : 'Waiters flag: down', labelSize) : 0;
  const place = !isStepped ? 'Queue' : isPrlock ? 'Condition' : 'Wait array';
  const bayWordings = [`${place}: where threads sleep`, place];
  const waitersRight = Math.max(right, bay.x + textWidth(place, labelSize) + 14 + signWidth);
  const labels = {
    lobby: label(
      [!plan.hasLobbyLabel ? '' : isStepped ? 'Outside' : 'On their way'],
      bay.width,
      box.x + 2,
      1,
      headingY,
    ),
    key: label(
      isStepped ? [`Key: the ${isPrlock ? 'mutex' : 'guard'}`, 'Key'] : [],
      bay.width - 70,
      right,
      -1,
      headingY,
    ),
    room: label(
      floor.isDestroyed ? ['Destroyed'] : [`Inside: ${who}`, who],
      room.width + plan.radius,
      centreOf(room).x,
      0,
      headingY,
    ),
    bay: label(bayWordings, waitersRight - bay.x - signWidth - 12, bay.x + 1, 1, footingY),
    waiters: label(isStepped ? signs : [], box.width, waitersRight, -1, footingY),
  };
  if (!isStepped) return labels;
  return {
    ...labels,
    key: { ...labels.key, term: isPrlock ? 'mutex' : 'guard' },
    bay: { ...labels.bay, term: isPrlock ? 'condition' : 'wait array' },
    waiters: { ...labels.waiters, term: isPrlock ? undefined : 'waiters' },
  };
}

/** As much of a figure's note as its seat has room for. */
export function linesOf(figure: Figure, { noteLines, noteSize, box }: Seat): readonly string[] {
  const note = noteOf(figure);
  const forms = note.length > 1 ? [note, [`for ${note[1]}`], ['waits']] : [note];
  return (
    forms.find(
      (lines) => lines.length <= noteLines && lines.every((line) => textWidth(line, noteSize) <= box.width + 2),
    ) ?? []
  );
}

const CAPTION = { size: 15, line: 19, padding: 11, widthMax: 340, margin: 38 } as const;

const shared = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

const around = ({ x, y }: Point, width: number, height: number): Box => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

/** The middle of the place nearest to `near` where a caption covers no token, label or door. */
export function captionSpot({ plan, tracks }: Move, text: string, near: Point): Point {
  const { box, room, door, hook, radius, headingY, bay } = plan;
  const lines = wrapped(text, Math.min(CAPTION.widthMax, box.width - CAPTION.margin), CAPTION.size);
  const width = Math.max(...lines.map((line) => textWidth(line, CAPTION.size))) + 2 * CAPTION.padding + 8;
  const height = lines.length * CAPTION.line + CAPTION.padding + 4;
  const present = tracks.filter(({ to }) => to);
  const taken = [
    ...present.map(({ end }) => around(end, 2.5 * end.radius, 2.4 * end.radius)),
    ...present.map(({ seat, figure }) => {
      const tall = linesOf(figure, seat).length * (seat.noteSize + NOTE_LEADING);
      return around({ x: seat.x, y: seat.y + seat.radius + tall / 2 + 3 }, Math.min(seat.box.width, 70), tall);
    }),
    around({ x: room.x + door.height / 2, y: door.y - 14 }, door.height + 16, door.height + 28),
    ...(plan.isStepped ? [around(hook, 1.8 * radius, 1.4 * radius)] : []),
  ];
  const trails = tracks
    .flatMap(({ legs, way }) => (way === 'shifts' ? [] : legs))
    .flatMap((leg) => range(0, 1, 1 / 12).map((share) => around(along(leg, share), 26, 26)));
  // What is said of a thread outside would mislead within the room.
  const walls = near.x < room.x ? [room] : [room.x, room.x + room.width].map((x) => ({ ...room, x: x - 3, width: 6 }));
  const [top, bottom] = [headingY + 12 + height / 2, bay.y + bay.height - height / 2];
  const [columns, rows] = [28, 20];
  const places = Array.from({ length: (columns + 1) * (rows + 1) }, (_, i) => ({
    x: box.x + width / 2 + ((i % (columns + 1)) / columns) * (box.width - width),
    y: top + (Math.floor(i / (columns + 1)) / rows) * (bottom - top),
  }));
  const cost = (at: Point): number => {
    const covered = (boxes: readonly Box[]): number =>
      boxes.reduce((sum, each) => sum + shared(each, around(at, width, height)), 0);
    return (
      30 * covered(taken) + 1.5 * covered(walls) + 0.25 * covered(trails) + 3 * Math.hypot(at.x - near.x, at.y - near.y)
    );
  };
  return least(places, cost) ?? near;
}
