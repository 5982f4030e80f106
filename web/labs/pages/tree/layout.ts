/** Where each page of a tree is drawn. A level that is too long for cards shows only the pages in question as cards. */
import type { Box } from '../../../components/box';
import type { TreePage, TreeView } from '../../../workers/pages';

export interface Tile {
  /** More than one only where pages are too many to give each a sliver. */
  readonly pages: readonly TreePage[];
  readonly level: number;
  readonly form: 'card' | 'bar';
  readonly box: Box;
}

export interface TreeLayout {
  readonly tiles: readonly Tile[];
  readonly tileOf: ReadonlyMap<number, Tile>;
  readonly height: number;
}

const ROW_HEIGHT = 44;
const ROW_GAP = 20;
const CARD = { widthMin: 96, widthMax: 132, gap: 18 } as const;
const BAR = { pitchMin: 4, pitchMax: 40 } as const;

/** The pages in question and all pages above them. */
export function withAncestors(tree: TreeView, numbers: readonly number[]): Set<number> {
  const chosen = new Set(numbers);
  for (const { pages } of tree.levels.toReversed()) {
    for (const { number, parent } of pages) if (parent !== null && chosen.has(number)) chosen.add(parent);
  }
  return chosen;
}

function cardRow(pages: readonly TreePage[], level: number, width: number, y: number): Tile[] {
  const cardWidth = Math.min(CARD.widthMax, (width + CARD.gap) / pages.length - CARD.gap);
  // Upper levels spread out, so that each page stands roughly over its children.
  const pitch = level > 0 ? Math.min(width / pages.length, 3 * cardWidth) : cardWidth + CARD.gap;
  const left = (width - pitch * (pages.length - 1) - cardWidth) / 2;
  return pages.map((page, i) => ({
    pages: [page],
    level,
    form: 'card',
    box: { x: left + i * pitch, y, width: cardWidth, height: ROW_HEIGHT },
  }));
}

function barRow(
  pages: readonly TreePage[],
  level: number,
  width: number,
  y: number,
  shown: ReadonlySet<number>,
): Tile[] {
  const cards = pages.filter(({ number }) => shown.has(number)).length;
  const cardPitch = CARD.widthMin + 6;
  const barsWidth = Math.max(BAR.pitchMin * 8, width - cards * cardPitch);
  const perBar = Math.ceil(((pages.length - cards) * BAR.pitchMin) / barsWidth);
  const runs: TreePage[][] = [];
  for (const page of pages) {
    const last = runs.at(-1);
    if (last && last.length < perBar && !shown.has(page.number) && !shown.has(last[0].number)) last.push(page);
    else runs.push([page]);
  }
  const pitch = Math.min(level > 0 ? CARD.widthMin : BAR.pitchMax, barsWidth / Math.max(1, runs.length - cards));
  let x = (width - cards * cardPitch - (runs.length - cards) * pitch) / 2;
  return runs.map((run) => {
    const isCard = shown.has(run[0].number);
    const gap = isCard ? 6 : Math.min(4, Math.max(1, pitch / 7));
    const box = { x: x + gap / 2, y, width: (isCard ? cardPitch : pitch) - gap, height: ROW_HEIGHT };
    x += box.width + gap;
    return { pages: run, level, form: isCard ? 'card' : 'bar', box };
  });
}

export function layOutTree(tree: TreeView, width: number, shown: ReadonlySet<number>): TreeLayout {
  const tiles = tree.levels.flatMap(({ level, pages }, row) => {
    const y = row * (ROW_HEIGHT + ROW_GAP);
    const fitsCards = pages.length === 1 || pages.length * (CARD.widthMin + CARD.gap) - CARD.gap <= width;
    return fitsCards ? cardRow(pages, level, width, y) : barRow(pages, level, width, y, shown);
  });
  const tileOf = new Map(tiles.flatMap((tile) => tile.pages.map(({ number }) => [number, tile] as const)));
  return { tiles, tileOf, height: tree.levels.length * (ROW_HEIGHT + ROW_GAP) - ROW_GAP };
}
