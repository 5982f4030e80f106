/** Where each thread stands: at its own place, on the page that it last latched, asleep in a cell, or in one of two yards. */
import { max, mean } from 'd3-array';
import type { Size } from '../../../components/hooks/useSize';
import { type Box, centreOf, type Point } from '../../kit/motion';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import type { LiveFrame, ThreadFrame } from '../worker';
import { type Card, layOutTrees, type TreesLayout } from './tree-layout';

const MARGIN = 10;
const BACKGROUND_PITCH = 82;

interface Standing extends Point {
  readonly thread: ThreadFrame;
  readonly place: 'home' | 'page' | 'cell' | 'lock' | 'elsewhere';
  readonly isExclusive: boolean;
  /** The page that it stands on, or that it sleeps for. */
  readonly card: Card | null;
  /** A full yard counts those that it has no room for. */
  readonly isCounted?: boolean;
}

export interface Yard {
  readonly box: Box;
  readonly title: string;
}

export interface ThreadsLayout {
  readonly trees: TreesLayout;
  readonly radius: number;
  readonly homes: readonly (Point & { readonly thread: ThreadFrame; readonly hasLabel: boolean })[];
  readonly homeTitle: Point | null;
  readonly array: Yard;
  readonly cells: readonly Box[];
  readonly hasCellLabels: boolean;
  readonly yards: Readonly<Record<'lock' | 'elsewhere', Yard>>;
  readonly standings: readonly Standing[];
}

/**
 * Moves things that are too close together apart, each huddle about its middle. The wanted places are ascending.
 * @internal Exported for its test, since a whole layout does not tell which places were wanted.
 */
export function spread(wanted: readonly number[], pitch: number, left: number, right: number): number[] {
  const step = Math.min(pitch, (right - left) / Math.max(1, wanted.length - 1));
  const startOf = (huddle: readonly number[]): number => {
    const width = (huddle.length - 1) * step;
    return Math.max(left, Math.min(right - width, (mean(huddle) ?? 0) - width / 2));
  };
  const huddles: number[][] = [];
  for (const each of wanted) {
    let own = [each];
    for (let last = huddles.at(-1); last && startOf(last) + last.length * step > startOf(own); last = huddles.at(-1))
      own = [...(huddles.pop() ?? []), ...own];
    huddles.push(own);
  }
  return huddles.flatMap((huddle) => huddle.map((_, i) => startOf(huddle) + i * step));
}

/** The engine names a latch "page 7" or "tree PRIMARY". */
function cardWanted(name: string, { trees, cards }: TreesLayout): Card | null {
  const number = trees.find((tree) => name === `tree ${tree.name}`)?.root ?? Number(/^page (\d+)$/.exec(name)?.[1]);
  return cards.get(number) ?? null;
}

type Floor = Omit<ThreadsLayout, 'standings'>;

function standingOf(thread: ThreadFrame, space: number, floor: Floor): Standing | null {
  const { beat, wait } = thread;
  const { trees, cells, yards, radius, homes, hasCellLabels } = floor;
  const holds = beat?.holds ?? [];
  const own = holds.filter(({ hold, page }) => page.space === space && !hold.startsWith('space'));
  const held = own.findLast(({ page }) => trees.cards.has(page.number));
  const card = trees.cards.get(held?.page.number ?? -1);
  const common = { thread, card: null, isExclusive: (held ?? holds.at(-1))?.hold.endsWith('X') ?? false };
  if (beat?.kind === 'latch-wait') {
    const { x, y } = centreOf(cells[beat.other]);
    return { ...common, place: 'cell', x, y: y - (hasCellLabels ? 10 : 0), card: cardWanted(wait?.name ?? '', trees) };
  }
  if (wait) return { ...common, place: 'lock', ...centreOf(yards.lock.box) };
  if (card) {
    const { x, y, width, height } = card.box;
    return {
      ...common,
      place: 'page',
      card,
      x: x + width / 2,
      y: card.page.level === 0 ? y + height - radius - 4 : y - radius + 5,
    };
  }
  if (holds.length > 0) return { ...common, place: 'elsewhere', ...centreOf(yards.elsewhere.box) };
  const home = homes.find((each) => each.thread === thread);
  return home ? { ...common, place: 'home', x: home.x, y: home.y } : null;
}

function layOutFloor(frame: LiveFrame, index: number, { width, height }: Size): Floor {
  const connections = frame.threads.filter(({ role }) => role === 'connection');
  const background = frame.threads.filter(({ role }) => role !== 'connection');
  const [isTall, isNarrow, inner] = [height >= 480, width < 620, width - 2 * MARGIN];
  const fontSize = isTall && width >= 1100 ? 16 : LABEL_SIZE;
  const sleeping = frame.threads.map(({ beat }) => (beat?.kind === 'latch-wait' ? beat.other + 1 : 0));
  const cellCount = Math.max(3, connections.length + 1, max(sleeping) ?? 0);
  const radius = Math.max(
    10,
    Math.min(isTall ? 23 : 15, ((isNarrow ? inner : 0.62 * inner) / (connections.length + 1) - 2) / 2),
  );

  const titleWidth = isNarrow && connections.length > 6 ? 0 : textWidth('Connections', fontSize + 2) + 10;
  const backgroundWidth = background.length * BACKGROUND_PITCH;
  const hasBackground = isTall && titleWidth + connections.length * (2 * radius + 4) + backgroundWidth <= inner;
  const pitch = Math.min(96, (inner - titleWidth - (hasBackground ? backgroundWidth : 0)) / connections.length);
  const y = radius + 5;
  const homes = [
    ...connections.map((thread, i) => ({
      thread,
      x: MARGIN + titleWidth + (i + 0.5) * pitch,
      y,
      hasLabel: isTall && pitch >= 66,
    })),
    ...(hasBackground ? background : []).map((thread, i) => ({
      thread,
      x: width - MARGIN - backgroundWidth + (i + 0.5) * BACKGROUND_PITCH,
      y,
      hasLabel: true,
    })),
  ];

  // Titles stand beneath their places, clear of the lines from sleepers to pages.
  const titleHeight = 1.7 * fontSize;
  const yardHeight = 2 * radius + 8;
  const arrayWidth = isNarrow ? inner : inner * 0.66;
  const cellPitch = Math.min(190, arrayWidth / cellCount);
  const hasCellLabels = cellPitch >= 72 && (!isNarrow || height >= 380);
  const cellHeight = yardHeight + (hasCellLabels ? 20 : 0) + (isTall ? 8 : 0);
  const arrayY = height - titleHeight - cellHeight - (isNarrow ? yardHeight + titleHeight : 0);
  const array = { title: 'Wait array', box: { x: MARGIN, y: arrayY, width: arrayWidth, height: cellHeight } };
  const cellGap = Math.min(10, cellPitch / 12);
  const cells = Array.from({ length: cellCount }, (_, i) => ({
    ...array.box,
    x: MARGIN + i * cellPitch,
    width: cellPitch - cellGap,
  }));
  const yardsX = isNarrow ? MARGIN : MARGIN + arrayWidth + 14;
  const yardWidth = (width - MARGIN - yardsX - 14) / 2;
  const yard = (i: number, ...titles: string[]): Yard => ({
    title: titles.find((title) => textWidth(title, fontSize + 2) <= yardWidth + 8) ?? titles[titles.length - 1],
    box: {
      x: yardsX + i * (yardWidth + 14),
      y: isNarrow ? height - titleHeight - yardHeight : arrayY,
      width: yardWidth,
      height: isNarrow ? yardHeight : cellHeight,
    },
  });

  const top = y + radius + (isTall ? 36 : 4);
  const box = { x: MARGIN, y: top, width: inner, height: arrayY - (isTall ? 42 : 16) - top };
  return {
    trees: layOutTrees(frame.pictures.trees, index, box, { fontSize, headroom: 2 * radius - (isTall ? 5 : 8) }),
    radius,
    homes,
    homeTitle: titleWidth > 0 ? { x: MARGIN, y } : null,
    array,
    cells,
    hasCellLabels,
    yards: { lock: yard(0, 'Waiting for a lock', 'Lock waits'), elsewhere: yard(1, 'On other pages', 'Other pages') },
  };
}

export function layOutThreads(frame: LiveFrame, index: number, room: Size): ThreadsLayout {
  const floor = layOutFloor(frame, index, room);
  const { radius, yards } = floor;
  const rows = new Map<string, Standing[]>();
  for (const thread of frame.threads) {
    const standing = standingOf(thread, frame.pictures.space, floor);
    if (standing)
      rows.set(`${standing.place} ${standing.y}`, [...(rows.get(`${standing.place} ${standing.y}`) ?? []), standing]);
  }
  const standings = [...rows.values()].flatMap((row) => {
    const [{ place }] = row.sort((a, b) => a.x - b.x);
    if (place === 'home' || place === 'cell') return row;
    const { x, width } = place === 'page' ? { x: 0, width: room.width } : yards[place].box;
    const seats = Math.max(1, Math.floor((width - 4) / (2 * radius + 2)));
    const places = spread(
      row.slice(0, place === 'page' ? row.length : seats).map((each) => each.x),
      2 * radius + 2,
      x + radius + 3,
      x + width - radius - 3,
    );
    const isFull = places.length < row.length;
    return row.map((each, i) => ({
      ...each,
      x: places[Math.min(i, places.length - 1)],
      isCounted: isFull && i >= seats - 1,
    }));
  });
  return { ...floor, standings: standings.sort((a, b) => a.thread.id - b.thread.id) };
}
