/** The Tree level: one tree or two, each under its name, over the strip of the file that holds it. */
import { counted, percent } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import type { PagesView } from '../view';
import type { IndexEntry, PagesFrame, TreeView } from '../worker';
import { bottomOf, label, type Shape } from './shape';
import { type Strip, stripShapes } from './strip';
import { treeShapes } from './tree';

const SIDE_BY_SIDE_WIDTH_MIN = 700;
const TITLE_HEIGHT = 26;
const GAP = 28;
/** Of the two trees, the share of the one in which a page is open. */
const OPEN_SHARE = 0.7;

export const indexTitle = ({ table, name }: IndexEntry): string =>
  table ? `${table.database}.${table.name} · ${name}` : name;

export function treeSummary({ summary, levels }: TreeView): string[] {
  const drawn = levels.at(-1)?.pages.length ?? 0;
  return [
    counted(summary.pageCount, 'page'),
    counted(summary.levels, 'level'),
    counted(summary.records, 'record'),
    `leaves ${percent(summary.fill)} full${drawn < summary.leaves ? `, ${drawn} of them drawn` : ''}`,
  ];
}

function titleShapes(tree: TreeView, { x, y, width }: Box, isSettled: boolean): Shape[] {
  const title = fitted(indexTitle(tree.index), width, 16);
  const [left, parts] = [textWidth(title, 16) + 12, treeSummary(tree)];
  const summary = [parts, [parts[0], parts[3]], [parts[0]]]
    .map((each) => each.join(' · '))
    .find((text) => left + textWidth(text, 15) < width);
  const key = `tree ${tree.index.id}`;
  return [
    label(key, title, { x, y: y + 10 }, { align: 'start', tone: 'strong', size: 16 }),
    ...(summary && isSettled
      ? [label(`${key} summary`, summary, { x: x + left, y: y + 10 }, { align: 'start', tone: 'soft', size: 15 })]
      : []),
  ];
}

function stripsOf(frame: PagesFrame, { open, colouring }: PagesView, damaged: ReadonlySet<number>): Strip[] {
  const common = { colouring, damaged, inQuestion: frame.inQuestion };
  if (open) {
    const { map, pageCount, indexes } = open.summary;
    return [
      {
        ...common,
        space: 0,
        map,
        title: `the file: ${counted(pageCount, 'page')}`,
        indexNames: indexes.map(({ name }) => name),
      },
    ];
  }
  return frame.files.map(({ space, size, map }) => ({
    ...common,
    space,
    map,
    colouring: 'type',
    inQuestion: space === frame.focus?.index.space ? frame.inQuestion : [],
    title: size === null ? `the file’s first ${counted(map.kinds.length, 'page')}` : `file of ${counted(size, 'page')}`,
    indexNames: frame.indexes.filter((index) => index.space === space).map(({ name }) => name),
  }));
}

export function forestShapes(frame: PagesFrame, view: PagesView, box: Box): Shape[] {
  const damaged = new Set(view.open?.summary.findings.flatMap(({ page }) => page ?? []));
  const isFocused = ({ index }: TreeView): boolean => index.id === frame.focus?.index.id;
  const isBusy = frame.inQuestion.length > 0;
  const isWide = box.width >= SIDE_BY_SIDE_WIDTH_MIN;
  const isCramped = box.height < 400;
  // A page that is being split, or is open in little room, needs all of it.
  const trees = isBusy && (isCramped || !isWide || frame.reshape) ? frame.trees.filter(isFocused) : frame.trees;
  const strips = stripsOf(frame, view, damaged).filter(({ space }) => trees.some(({ index }) => index.space === space));
  const stripHeight = strips.length === 0 || (isCramped && isBusy && !view.open) ? 0 : isCramped ? 46 : 58;
  const room = { ...box, height: box.height - stripHeight - (stripHeight > 0 ? 10 : 0) };

  const isUneven = isBusy && trees.some((tree) => isFocused(tree) && tree.summary.pageCount > 3);
  const first = trees.length < 2 ? 1 : !isUneven ? 0.5 : isFocused(trees[0]) ? OPEN_SHARE : 1 - OPEN_SHARE;
  function partOf(whole: Box, i: number, count: number, isAcross: boolean): Box {
    if (count < 2) return whole;
    const [extent, gap] = isAcross ? [whole.width, GAP] : [whole.height, 4];
    const [start, size] =
      i === 0 ? [0, (extent - gap) * first] : [(extent - gap) * first + gap, (extent - gap) * (1 - first)];
    return isAcross ? { ...whole, x: whole.x + start, width: size } : { ...whole, y: whole.y + start, height: size };
  }
  const stripBox = { ...box, y: bottomOf(box) - stripHeight, height: stripHeight };
  return [
    ...trees.flatMap((tree, i) => {
      const own = partOf(room, i, trees.length, isWide);
      const titleHeight = isBusy && frame.trees.length === 1 && (isCramped || frame.reshape) ? 0 : TITLE_HEIGHT;
      const beneath = { ...own, y: own.y + titleHeight, height: own.height - titleHeight };
      // In mid-change a record may be counted in two pages.
      const isSettled = !frame.reshape || frame.step?.event.kind === 'statement-ended';
      return [
        ...(titleHeight > 0 ? titleShapes(tree, own, isSettled) : []),
        ...treeShapes(frame, tree, beneath, view.selected, damaged),
      ];
    }),
    ...(stripHeight > 0
      ? strips.flatMap((strip, i) => stripShapes(strip, partOf(stripBox, i, strips.length, true)))
      : []),
  ];
}
