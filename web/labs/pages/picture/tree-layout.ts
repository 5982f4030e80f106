/**
 * Where each page of a tree goes. The pages in question, and those above them, are open and get the room that they
 * need; the rest of a level shares what is left, down to slivers that stand for several pages each.
 */

import { group, mean, sum } from 'd3-array';
import { type HierarchyNode, hierarchy } from 'd3-hierarchy';
import type { Box } from '../../kit/motion';
import { clamp } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { unpadded } from '../groups';
import type { Reshape, TreePage, TreeView } from '../worker';
import { STACKED_HEIGHT_MIN, widthForKeys } from './separators';

export interface Tile {
  /** More than one only where pages are too many to give each a sliver. */
  readonly pages: readonly TreePage[];
  readonly level: number;
  readonly box: Box;
  readonly isOpen: boolean;
  /** The first and the last key in the leaves beneath it. */
  readonly range: readonly [string, string];
  /** The length of the longest separator of its level. */
  readonly characters: number;
}

interface TreeWishes {
  readonly inQuestion: readonly number[];
  /** The pages whose records are known, and which may be opened if there is room. */
  readonly known: ReadonlySet<number>;
  readonly cast?: Reshape['cast'];
}

type Node = HierarchyNode<TreePage | null>;

const OPEN_LEAF_WIDTH = { min: 330, max: 900 } as const;
const CLOSED = { widthMax: 240, pitchMin: 4, heightMax: 240 } as const;
const SEPARATOR_CHARACTERS_MAX = 7;
const OPEN_GAP = 26;

/** Pages that no pointer leads to hang from the same imaginary top as the root. */
function nodesOf({ levels }: TreeView): Map<number, Node> {
  const children = group(
    levels.flatMap(({ pages }) => pages),
    ({ parent }) => parent,
  );
  const top: Node = hierarchy<TreePage | null>(null, (page) => children.get(page?.number ?? null));
  return new Map(top.descendants().flatMap((node) => (node.data ? [[node.data.number, node] as const] : [])));
}

function rangeOf(node: Node | undefined, page: TreePage): Tile['range'] {
  let [first, last] = [node, node];
  while (first?.children) first = first.children[0];
  while (last?.children) last = last.children.at(-1);
  return [unpadded((first?.data ?? page).firstKey), unpadded((last?.data ?? page).lastKey)];
}

interface Run {
  readonly pages: TreePage[];
  readonly isOpen: boolean;
  width: number;
  /** The room that it takes, with half a gap on each side. */
  pitch: number;
}

function runsOf(pages: readonly TreePage[], openWidths: ReadonlyMap<number, number>, width: number): Run[] {
  const gap = width > 700 ? OPEN_GAP : 8;
  const left = Math.max(CLOSED.pitchMin, width - sum(openWidths.values()) - openWidths.size * gap);
  const perRun = Math.ceil(((pages.length - openWidths.size) * CLOSED.pitchMin) / left);
  const runs: Run[] = [];
  for (const page of pages) {
    const [last, open] = [runs.at(-1), openWidths.get(page.number)];
    if (open === undefined && last && !last.isOpen && last.pages.length < perRun) last.pages.push(page);
    else runs.push({ pages: [page], isOpen: open !== undefined, width: open ?? 0, pitch: (open ?? 0) + gap });
  }
  const closed = runs.filter(({ isOpen }) => !isOpen);
  const labelled = Math.min(76, textWidth(unpadded(pages.at(-1)?.lastKey ?? ''), 14, 'mono') + 14);
  const beside = runs.filter(
    (run, i) => !run.isOpen && run.pages.length === 1 && (runs[i - 1]?.isOpen || runs[i + 1]?.isOpen),
  );
  const isWidened =
    left / closed.length < labelled &&
    left - beside.length * labelled >= (closed.length - beside.length) * CLOSED.pitchMin;
  const widened = isWidened ? beside : [];
  const usual = Math.min(
    CLOSED.widthMax,
    (left - widened.length * labelled) / Math.max(1, closed.length - widened.length),
  );
  for (const run of closed) {
    run.pitch = widened.includes(run) ? labelled : usual;
    run.width = run.pitch - (run.pitch > 110 ? OPEN_GAP : clamp(run.pitch / 8, 1, 6));
  }
  return runs;
}

/** Puts each run as near to where it would like to be as its neighbours allow. Gives their middles. */
function packed(runs: readonly Run[], wanted: readonly (number | undefined)[], { x, width }: Box): number[] {
  let edge = x + (wanted.some((each) => each !== undefined) ? 0 : (width - sum(runs, ({ pitch }) => pitch)) / 2);
  const middles = runs.map(({ pitch }, i) => {
    const middle = Math.max(edge + pitch / 2, wanted[i] ?? edge);
    edge = middle + pitch / 2;
    return middle;
  });
  edge = x + width;
  for (let i = runs.length - 1; i >= 0; i--) {
    middles[i] = Math.min(middles[i], edge - runs[i].pitch / 2);
    edge = middles[i] - runs[i].pitch / 2;
  }
  return middles;
}

function openLeaves(
  pages: readonly TreePage[],
  wanted: ReadonlySet<number>,
  wishes: TreeWishes,
  width: number,
): Map<number, number> {
  const showsAll =
    !wishes.cast &&
    pages.every(({ number }) => wishes.known.has(number)) &&
    (pages.length === 1 || width / pages.length >= OPEN_LEAF_WIDTH.min);
  const open = pages.filter(({ number }) => showsAll || wanted.has(number));
  const others = Math.min(
    (pages.length - open.length) * 120,
    width * (open.length > 1 ? 0.18 : width > 1100 ? 0.42 : 0.22),
  );
  const each = (width - others) / open.length - (width > 700 ? OPEN_GAP : 8);
  return new Map(open.map(({ number }) => [number, pages.length === 1 ? each : Math.min(OPEN_LEAF_WIDTH.max, each)]));
}

function openParents(
  pages: readonly TreePage[],
  wanted: ReadonlySet<number>,
  { known, cast }: TreeWishes,
  room: Box,
  characters: number,
): Map<number, number> {
  function widthOf({ number, records }: TreePage, isTight = false): number {
    const member = cast?.find((each) => each.number === number && !each.isEverLeaf);
    const width = widthForKeys(number, Math.max(records, member?.recordsMax ?? 0), characters, room.height, isTight);
    return room.height < STACKED_HEIGHT_MIN ? width : Math.max(width, 132);
  }
  const fitsAll =
    !cast &&
    pages.every(({ number }) => known.has(number)) &&
    sum(pages, (page) => widthOf(page, true) + OPEN_GAP) <= room.width;
  const isTight = fitsAll && sum(pages, (page) => widthOf(page) + OPEN_GAP) > room.width;
  const open = pages.filter(({ number }) => fitsAll || wanted.has(number) || pages.length === 1);
  const widthMax =
    fitsAll && pages.length > 1
      ? room.width
      : (room.width - Math.min((pages.length - open.length) * 110, room.width * 0.3)) / open.length - 8;
  return new Map(open.map((page) => [page.number, isTight ? widthOf(page, true) : Math.min(widthMax, widthOf(page))]));
}

/** The height of a root that is, or is about to be, a leaf, and so needs room for its rows. */
export const rootHeightFor = (height: number): number => Math.min(150, height * 0.34);

export function layOutTree(tree: TreeView, box: Box, wishes: TreeWishes): Tile[] {
  const { levels } = tree;
  const nodes = nodesOf(tree);
  const wanted = new Set(
    wishes.inQuestion.flatMap(
      (number) =>
        nodes
          .get(number)
          ?.ancestors()
          .flatMap(({ data }) => data?.number ?? []) ?? [number],
    ),
  );
  const leaves = openLeaves(levels.at(-1)?.pages ?? [], wanted, wishes, box.width);
  const above = levels.length - 1;
  const holdsRows =
    above > 0 && wishes.cast?.some(({ number, isEverLeaf }) => isEverLeaf && number === levels[0].pages[0].number);
  const share =
    (box.height * (leaves.size > 0 ? (above > 1 ? 0.48 : 0.34) : above > 1 ? 0.7 : 0.56)) / Math.max(1, above);
  const parentHeight = share >= 135 ? 84 : share >= 92 ? 66 : clamp(share - 14, 24, 34);
  const rootHeight = holdsRows ? Math.max(parentHeight, rootHeightFor(box.height)) : parentHeight;
  const gap = clamp(share - parentHeight, 12, holdsRows ? 48 : 130);
  const leafTop = above === 0 ? 0 : rootHeight + gap + (above - 1) * (parentHeight + gap);
  const leafHeight = Math.max(20, box.height - leafTop - (leaves.size > 0 ? 0 : 22));
  const closedHeight = Math.min(leafHeight - (leaves.size > 0 ? 22 : 0), CLOSED.heightMax);

  const middles = new Map<number, number>();
  return levels.toReversed().flatMap(({ level, pages }, up) => {
    const row = above - up;
    const y = box.y + (up === 0 ? leafTop : row === 0 ? 0 : rootHeight + gap + (row - 1) * (parentHeight + gap));
    const characters = Math.min(
      SEPARATOR_CHARACTERS_MAX,
      (levels[row + 1]?.pages ?? []).reduce((most, { firstKey }) => Math.max(most, unpadded(firstKey).length), 0),
    );
    const open = up === 0 ? leaves : openParents(pages, wanted, wishes, { ...box, height: parentHeight }, characters);
    const runs = runsOf(pages, open, box.width);
    const overChildren = ({ pages: [page] }: Run): number | undefined =>
      row === 0
        ? box.x + box.width / 2
        : mean(nodes.get(page.number)?.children ?? [], ({ data }) => middles.get(data?.number ?? -1));
    const xs = packed(runs, runs.map(overChildren), box);
    return runs.map(({ pages: own, width, isOpen }, i): Tile => {
      for (const { number } of own) middles.set(number, xs[i]);
      const height = up > 0 ? parentHeight : isOpen ? leafHeight : closedHeight;
      const range = rangeOf(nodes.get(own[0].number), own[0]);
      return { pages: own, level, isOpen, characters, range, box: { x: xs[i] - width / 2, y, width, height } };
    });
  });
}
