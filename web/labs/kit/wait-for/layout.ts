/** Places wait-for trees in a room: each root at the top, and beneath each thing whatever waits for it. */
import { max, min, sum } from 'd3-array';
import { type HierarchyPointNode, hierarchy, tree } from 'd3-hierarchy';
import type { Size } from '../../../components/hooks/useSize';
import type { Point } from '../motion';
import { LABEL_SIZE, textWidth, wrapped } from '../text';

export interface WaitNode {
  readonly key: string;
  /** A hidden node stands for `count` threads that are not drawn. */
  readonly kind: 'thread' | 'unknown' | 'latch' | 'hidden';
  /** What it stands for, which may be drawn more than once. */
  readonly thing?: string;
  readonly hue?: number;
  readonly label: string;
  readonly count?: number;
  /** Beside a thread, or inside a latch. Only the first of a thread's is kept when room is short. */
  readonly notes?: readonly string[];
  readonly description: string;
  readonly children: readonly WaitNode[];
}

export interface WaitTree extends WaitNode {
  readonly heading: string;
  /** It is what holds up the rest. */
  readonly isCulprit: boolean;
  /** The key of the latch, in this same tree, that its top waits for. */
  readonly waitsFor?: string;
}

export interface Placed extends Point {
  readonly node: WaitNode;
  readonly width: number;
  readonly height: number;
  readonly lines: readonly string[];
  readonly notes: readonly string[];
}

/** A cubic curve, from the waiting thing to what it waits for. */
export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly curve: readonly [Point, Point, Point, Point];
  readonly isOnRing: boolean;
}

export interface WaitLayout extends Size {
  readonly fontSize: number;
  readonly gap: number;
  readonly nodes: readonly Placed[];
  readonly arrows: readonly Arrow[];
  readonly headings: readonly (Point & { readonly tree: WaitTree })[];
}

interface Look {
  readonly fontSize: number;
  readonly leavesMax: number;
  readonly isTight: boolean;
  /** Threads have no notes, and latches' names are wrapped more. */
  readonly isNarrow?: boolean;
}

/** From the most generous to the most sparing. */
const LOOKS: readonly Look[] = [
  ...[22, 20, 18, 16, 15, LABEL_SIZE].map((fontSize) => ({ fontSize, leavesMax: 12, isTight: false })),
  { fontSize: LABEL_SIZE, leavesMax: 12, isTight: true },
  { fontSize: LABEL_SIZE, leavesMax: 4, isTight: true },
  { fontSize: LABEL_SIZE, leavesMax: 4, isTight: true, isNarrow: true },
  { fontSize: LABEL_SIZE, leavesMax: 2, isTight: true, isNarrow: true },
];

/** In ems of the font. */
export const LINE = 1.25;
const [LATCH_WIDTH, NARROW_LATCH_WIDTH] = [12, 9.5];
const [MARGIN, HEADING, RING_BOW, GAP_MAX] = [0.9, 2, 3.2, 5.5];

export const hiddenWaiters = (key: string, count: number): WaitNode => ({
  key: `more ${key}`,
  kind: 'hidden',
  label: `+${count}`,
  count,
  description: `and ${count} more`,
  children: [],
});

function folded({ key, children }: WaitNode, leavesMax: number): readonly WaitNode[] {
  const leaves = children.filter((child) => child.kind !== 'latch' && child.children.length === 0);
  if (leaves.length <= leavesMax) return children;
  const hidden = leaves.slice(leavesMax - 1);
  const count = sum(hidden, (leaf) => leaf.count ?? 1);
  return [...children.filter((child) => !hidden.includes(child)), hiddenWaiters(key, count)];
}

function sized(node: WaitNode, { fontSize, isTight, isNarrow }: Look): Omit<Placed, 'x' | 'y'> {
  const given = isNarrow ? [] : (node.notes ?? []);
  if (node.kind !== 'latch') {
    const width = Math.max(fontSize * (isTight ? 3.2 : 3.7), textWidth(node.label, fontSize, 'mono') + 10);
    const height = Math.min(width, fontSize * (isTight ? 3.2 : 3.7));
    return { node, width, height, lines: [node.label], notes: isTight ? given.slice(0, 1) : given };
  }
  const [lines, notes] = [
    wrapped(node.label, (isNarrow ? NARROW_LATCH_WIDTH : LATCH_WIDTH) * fontSize, fontSize),
    isTight ? [] : given,
  ];
  const widths = [
    ...lines.map((line) => textWidth(line, fontSize)),
    ...notes.map((note) => textWidth(note, fontSize, 'mono')),
  ];
  const height = (lines.length + notes.length) * LINE * fontSize + fontSize * (isTight ? 0.6 : 0.9);
  return { node, width: Math.max(...widths) + 1.3 * fontSize, height, lines, notes };
}

/** One tree about its top, before the gap between its levels is known. */
interface Sketch {
  readonly top: WaitTree;
  readonly points: readonly HierarchyPointNode<WaitNode>[];
  readonly sizes: ReadonlyMap<string, Omit<Placed, 'x' | 'y'>>;
  readonly levels: readonly number[];
  readonly left: number;
  readonly width: number;
}

function sketch(top: WaitTree, look: Look): Sketch {
  const { fontSize } = look;
  const root = hierarchy<WaitNode>(top, (node) => folded(node, look.leavesMax));
  const sizes = new Map(root.descendants().map(({ data }) => [data.key, sized(data, look)]));
  const half = ({ key }: WaitNode): number => (sizes.get(key)?.width ?? 0) / 2;
  const reach = (node: WaitNode): number => {
    const notes = node.kind === 'latch' ? [] : (sizes.get(node.key)?.notes ?? []);
    return half(node) + (max(notes, (note) => textWidth(note, fontSize) + 6) ?? 0);
  };
  const points = tree<WaitNode>()
    .nodeSize([1, 1])
    .separation(({ data: a }, { data: b }) => Math.max(reach(a) + half(b), half(a) + reach(b)) + MARGIN * fontSize)(
      root,
    )
    .descendants();
  const levels: number[] = [];
  for (const { depth, data } of points) levels[depth] = Math.max(levels[depth] ?? 0, sizes.get(data.key)?.height ?? 0);
  const heading = textWidth(top.heading, fontSize) / 2;
  const edge = (min(points, ({ x, data }) => x - half(data)) ?? 0) - (top.waitsFor ? RING_BOW * fontSize : 0);
  const left = Math.min(-heading, edge);
  const right = Math.max(heading, max(points, ({ x, data }) => x + reach(data)) ?? 0);
  return { top, points, sizes, levels, left, width: right - left + 2 * MARGIN * fontSize };
}

function shelved(sketches: readonly Sketch[], width: number): Sketch[][] {
  const shelves: Sketch[][] = [];
  for (const each of sketches) {
    const last = shelves.at(-1);
    if (last && sum(last, (other) => other.width) + each.width <= width) last.push(each);
    else shelves.push([each]);
  }
  return shelves;
}

function arrowsOf({ top, points }: Sketch, placed: ReadonlyMap<string, Placed>, fontSize: number): Arrow[] {
  const latch = points.find(({ data }) => data.key === top.waitsFor);
  // A thread that waits for a latch of its own is no ring.
  const ring = new Set(latch && latch.depth > 1 ? latch.ancestors() : []);
  const arrows = points.flatMap((point): Arrow[] => {
    const [from, to] = [placed.get(point.data.key), placed.get(point.parent?.data.key ?? '')];
    if (!from || !to) return [];
    // Arrows meet a latch side by side, and a thread from the direction that they come from.
    const lean = Math.max(-1, Math.min(1, (from.x - to.x) / (14 * fontSize)));
    const isRound = to.node.kind !== 'latch';
    const end = {
      x: to.x + (isRound ? Math.sin(lean) * to.height * 0.55 : lean * to.width * 0.42),
      y: to.y + (isRound ? Math.cos(lean) * to.height * 0.55 : to.height / 2 + 2),
    };
    const start = { x: from.x, y: from.y - from.height / 2 };
    const rise = (start.y - end.y) / 2;
    const bend = { x: end.x + Math.sin(lean) * rise, y: end.y + rise };
    const curve = [start, { x: start.x, y: start.y - rise }, bend, end] as const;
    return [{ from: from.node.key, to: to.node.key, curve, isOnRing: ring.has(point) }];
  });
  const [from, to] = [placed.get(top.key), placed.get(top.waitsFor ?? '')];
  if (!from || !to) return arrows;
  const x = (min(placed.values(), (each) => each.x - each.width / 2) ?? 0) - RING_BOW * fontSize * 1.3;
  const [start, end] = [
    { x: from.x - from.width / 2, y: from.y },
    { x: to.x - to.width / 2 - 2, y: to.y },
  ];
  const curve = [start, { x, y: start.y }, { x, y: end.y }, end] as const;
  return [...arrows, { from: top.key, to: to.node.key, curve, isOnRing: ring.size > 0 }];
}

function layOutIn(trees: readonly WaitTree[], room: Size, look: Look): WaitLayout {
  const { fontSize, isTight } = look;
  const shelves = shelved(
    trees.map((top) => sketch(top, look)),
    room.width,
  );
  const rows = shelves.map((shelf) =>
    Array.from(
      { length: max(shelf, ({ levels }) => levels.length) ?? 0 },
      (_, depth) => max(shelf, ({ levels }) => levels[depth]) ?? 0,
    ),
  );
  const solid = sum(rows, (levels) => sum(levels) + (HEADING + MARGIN) * fontSize);
  const gaps = sum(rows, (levels) => levels.length - 1);
  const wanted = Math.min(GAP_MAX * fontSize, Math.floor((room.height - solid) / Math.max(1, gaps)));
  const gap = Math.max(fontSize * (isTight ? 1.3 : 2.4), wanted);
  const width = Math.max(room.width, max(shelves, (shelf) => sum(shelf, (each) => each.width)) ?? 0);
  const height = Math.max(room.height, solid + gaps * gap);
  const [nodes, arrows, headings]: [Placed[], Arrow[], WaitLayout['headings'][number][]] = [[], [], []];
  let top = (height - solid - gaps * gap) / 2;
  for (const [i, shelf] of shelves.entries()) {
    const spare = (width - sum(shelf, (each) => each.width)) / shelf.length;
    const middles = rows[i].map((level, depth) => sum(rows[i].slice(0, depth)) + depth * gap + level / 2);
    let left = spare / 2;
    for (const each of shelf) {
      const x = left + MARGIN * fontSize - each.left;
      const placed = new Map<string, Placed>();
      for (const point of each.points) {
        const size = each.sizes.get(point.data.key);
        if (size)
          placed.set(point.data.key, { ...size, x: x + point.x, y: top + HEADING * fontSize + middles[point.depth] });
      }
      nodes.push(...placed.values());
      arrows.push(...arrowsOf(each, placed, fontSize));
      headings.push({ tree: each.top, x, y: top + 0.8 * fontSize });
      left += each.width + spare;
    }
    top += sum(rows[i]) + (rows[i].length - 1) * gap + (HEADING + MARGIN) * fontSize;
  }
  return { width, height, fontSize, gap, nodes, arrows, headings };
}

/** As large as fits. What fits in no way is larger than its room, and scrolls. */
export function layOutWaits(trees: readonly WaitTree[], room: Size): WaitLayout {
  const layouts = LOOKS.map((look) => layOutIn(trees, room, look));
  const narrow = layouts.filter(({ width }) => width <= room.width);
  return (
    narrow.find(({ height }) => height <= room.height) ??
    narrow.find(({ fontSize }) => fontSize === LABEL_SIZE) ??
    layouts[layouts.length - 1]
  );
}
