/** Places a table's trees in a box: the chosen index large, and another beside it if there is room. */
import { max, sum } from 'd3-array';
import { hierarchy, partition } from 'd3-hierarchy';
import { counted } from '../../../components/wording';
import type { Box, Point } from '../../kit/motion';
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';
import type { LivePage, LiveTree } from '../worker';

const BESIDE = { widthMin: 720, share: 0.27, gap: 36 } as const;
const LEAF_PITCH_MAX = 170;
const AXIS_HEIGHT = 22;

export interface Card {
  readonly page: LivePage;
  /** The number of its tree's root. */
  readonly tree: number;
  readonly box: Box;
  /** Where the pointer to it starts. */
  readonly pointer: Point | null;
  /** What a leaf has room for, from the top down. */
  readonly name: string | null;
  readonly range: readonly string[];
  /** A page above the leaves shows its keys, or as many of them as fit. */
  readonly keys: readonly string[];
}

interface PlacedTree {
  readonly name: string;
  readonly root: number | null;
  readonly box: Box;
  readonly note: string;
}

export interface TreesLayout {
  readonly fontSize: number;
  readonly trees: readonly PlacedTree[];
  readonly cards: ReadonlyMap<number, Card>;
  /** The first keys of some leaves, beneath those that are too narrow for their own. */
  readonly ticks: readonly (Point & { readonly text: string })[];
}

interface Spacing {
  readonly fontSize: number;
  /** Kept free above the root. */
  readonly headroom: number;
}

/** On one line, or else on two. */
const RANGES = [
  ({ range }: LivePage): string[] => [range ? `${range[0]}–${range[1]}` : 'empty'],
  ({ range }: LivePage): string[] => (range ? [range[0], `to ${range[1]}`] : []),
];

function keysOf({ children, separator }: LivePage, isFirst: boolean, width: number, fontSize: number): string[] {
  const all = children.map((child, i) => (i > 0 ? child.separator : isFirst ? 'min' : separator));
  const room = Math.floor(width / ((max(all, (key) => textWidth(key, fontSize, 'mono')) ?? 0) + 10));
  const count = Math.min(all.length, room);
  return Array.from({ length: count }, (_, i) => all[Math.ceil((i * all.length) / count)]);
}

function layOutTree(
  root: LivePage,
  box: Box,
  { fontSize, headroom }: Spacing,
): Pick<TreesLayout, 'ticks'> & { cards: Card[] } {
  const top = partition<LivePage>()(hierarchy(root).count());
  const leaves = top.descendants().filter(({ data }) => data.level === 0);
  const pitch = Math.min(LEAF_PITCH_MAX, box.width / (top.value ?? 1));
  const span = pitch * (top.value ?? 1);
  const [left, gap] = [box.x + (box.width - span) / 2, Math.min(10, pitch * 0.14)];
  const fits = (text: string, face?: 'mono'): boolean => textWidth(text, fontSize, face) + 4 <= pitch - gap;

  const y = box.y + 1.7 * fontSize + headroom;
  const free = box.y + box.height - y;
  const innerHeight = Math.min(2.6 * fontSize, Math.max(1.6 * fontSize, free / 7));
  const rows = Math.floor((free * 0.5 - 1.2 * headroom - 12) / (1.35 * fontSize));
  const rangeOf = RANGES.slice(0, rows >= 3 ? 2 : Number(rows >= 1)).find((linesOf) =>
    leaves.every(({ data }) => linesOf(data).every((line) => fits(line, 'mono'))),
  );
  const bottom = box.y + box.height - (rangeOf ? 0 : AXIS_HEIGHT);
  const leafHeight = Math.min(170, Math.max(1.6 * fontSize, (bottom - y) * (root.level > 1 ? 0.36 : 0.5)));
  const levelPitch = (bottom - leafHeight - y) / Math.max(1, root.level);
  // A bare number above a range would read as a key.
  const prefix = ['page ', 'p', ...(rangeOf ? [] : [''])].find((word) =>
    leaves.every(({ data }) => fits(word + data.number)),
  );

  const cards = new Map<LivePage, Card>();
  for (const { data: page, x0, x1, parent } of top.descendants()) {
    const share = (x1 - x0) * span - gap;
    const wanted = page.children.length * (textWidth(page.children.at(-1)?.separator ?? '', fontSize, 'mono') + 28);
    const width = page.level === 0 ? share : Math.min(page === root ? box.width * 0.8 : share, Math.max(80, wanted));
    const place = {
      x: left + ((x0 + x1) / 2) * span - width / 2,
      y: page.level === 0 ? bottom - leafHeight : y + (root.level - page.level) * levelPitch,
      width,
      height: page.level === 0 ? leafHeight : innerHeight,
    };
    const above = parent && cards.get(parent.data);
    const siblings = parent?.data.children ?? [];
    const pointer = above
      ? {
          x: above.box.x + (above.box.width * (siblings.indexOf(page) + 0.5)) / siblings.length,
          y: above.box.y + above.box.height,
        }
      : null;
    const isLeaf = page.level === 0;
    const name = isLeaf && prefix !== undefined && rows >= (rangeOf ? 2 : 1) ? prefix + page.number : null;
    const range = (isLeaf && rangeOf?.(page)) || [];
    cards.set(page, {
      page,
      tree: root.number,
      box: place,
      pointer,
      name,
      range,
      keys: keysOf(page, x0 === 0, width, fontSize),
    });
  }

  const ticks: TreesLayout['ticks'][number][] = [];
  let end = box.x - 1;
  for (const { data, x0 } of rangeOf ? [] : leaves) {
    const [x, text] = [left + x0 * span + gap / 2, data.range?.[0] ?? ''];
    const right = x + textWidth(text, LABEL_SIZE, 'mono') + 4;
    if (text === '' || x < end || right > box.x + box.width) continue;
    ticks.push({ x, y: bottom, text });
    end = right + 14;
  }
  return { cards: [...cards.values()], ticks };
}

function noteOf({ name, root }: LiveTree, width: number, fontSize: number): string {
  if (!root) return '';
  const pages = hierarchy(root).descendants();
  const records = sum(pages, ({ data }) => (data.level === 0 ? data.records : 0));
  const size = `${counted(records, 'record')} in ${counted(pages.length, 'page')}`;
  const room = width - textWidth(name, fontSize + 2) - 12;
  const notes = [`${name === 'PRIMARY' ? 'the table’s rows, in order of id' : 'an index'}: ${size}`, size];
  return (
    notes.find((note) => textWidth(note, fontSize) <= room) ?? fitted(counted(pages.length, 'page'), room, fontSize)
  );
}

export function layOutTrees(all: readonly LiveTree[], index: number, box: Box, spacing: Spacing): TreesLayout {
  const chosen = all[index] ?? all[0];
  const other = box.width >= BESIDE.widthMin ? all.find((tree) => tree !== chosen) : undefined;
  const shown = all.filter((tree) => tree === chosen || tree === other);
  const widthOf = (tree: LiveTree): number =>
    other ? (box.width - BESIDE.gap) * (tree === other ? BESIDE.share : 1 - BESIDE.share) : box.width;
  const parts = shown.map((tree, i) => {
    const own = { ...box, x: box.x + (i === 0 ? 0 : widthOf(shown[0]) + BESIDE.gap), width: widthOf(tree) };
    const placed = {
      name: tree.name,
      root: tree.root?.number ?? null,
      box: own,
      note: noteOf(tree, own.width, spacing.fontSize),
    };
    return { placed, ...(tree.root ? layOutTree(tree.root, own, spacing) : { cards: [], ticks: [] }) };
  });
  return {
    fontSize: spacing.fontSize,
    trees: parts.map(({ placed }) => placed),
    cards: new Map(parts.flatMap(({ cards }) => cards.map((card) => [card.page.number, card] as const))),
    ticks: parts.flatMap(({ ticks }) => ticks),
  };
}

/** A card between two layouts. A new page opens at the edge of the one before it, and a freed page shuts there. */
export interface MovingCard {
  readonly card: Card;
  readonly from: Pick<Card, 'box' | 'pointer'> & { readonly fill: number };
  readonly to: MovingCard['from'];
  readonly fate: 'stays' | 'comes' | 'goes';
  /** The part of the step in which it moves, if that is not all of it. */
  readonly turn?: readonly [start: number, end: number];
}

export function movingCards(before: TreesLayout, after: TreesLayout): MovingCard[] {
  const ends = ({ box, pointer, page }: Card): MovingCard['from'] => ({ box, pointer, fill: page.fill });
  function shut(card: Card, own: TreesLayout, other: TreesLayout): MovingCard['from'] {
    const left = [...own.cards.values()].findLast(
      ({ box, page, tree }) =>
        tree === card.tree && page.level === card.page.level && box.x < card.box.x && other.cards.has(page.number),
    );
    const beside = other.cards.get(left?.page.number ?? -1)?.box;
    const x = beside ? beside.x + beside.width : card.box.x;
    return { ...ends(card), box: { ...card.box, x, width: 0 } };
  }
  const gone = [...before.cards.values()].filter(({ page }) => !after.cards.has(page.number));
  return [
    ...gone.map((card): MovingCard => ({ card, from: ends(card), to: shut(card, before, after), fate: 'goes' })),
    ...Array.from(after.cards.values(), (card): MovingCard => {
      const old = before.cards.get(card.page.number);
      return { card, from: old ? ends(old) : shut(card, after, before), to: ends(card), fate: old ? 'stays' : 'comes' };
    }),
  ];
}
