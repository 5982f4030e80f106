/** One tree: its pages, an edge from each separator key to its child, and the links between neighbours. */
import { group, max } from 'd3-array';
import type { Box } from '../../kit/motion';
import { fitted } from '../../kit/text';
import { isMarker } from '../groups';
import type { Spot } from '../view';
import type { PagesFrame, Pane, TreePage, TreeView } from '../worker';
import { loadOf } from './interior';
import { closedLabels, openShapes, pageShape, RANGED_WIDTH_MIN } from './page';
import { moreKey } from './separators';
import {
  between,
  bottomOf,
  finderOf,
  footCentre,
  label,
  pageKey,
  recordKey,
  rightOf,
  type Shape,
  topCentre,
} from './shape';
import { layOutTree, rootHeightFor, type Tile } from './tree-layout';

/** Past this many children, those that no drawn key leads to share one fan. */
const EDGES_MAX = 40;
const SIBLING_GAP_MIN = 14;
const AXIS_PITCH = 110;

const pagesOf = ({ levels }: TreeView): Map<number, TreePage> =>
  new Map(levels.flatMap(({ pages }) => pages.map((page) => [page.number, page] as const)));

function edgeShapes(
  frame: PagesFrame,
  tree: TreeView,
  panes: ReadonlyMap<number, Pane>,
  drawn: readonly Shape[],
): Shape[] {
  const [find, { space, id }] = [finderOf(drawn), tree.index];
  const event = id === frame.focus?.index.id ? frame.step?.event : undefined;
  const path = new Set(event && frame.search && !frame.reshape ? frame.search.pages : []);
  const families = group(pagesOf(tree).values(), ({ parent }) => parent ?? -1);
  return [...families].flatMap(([number, children]): Shape[] => {
    const [parent, pane] = [find(pageKey(space, number)), panes.get(number)];
    if (!parent) return [];
    const pointers = pane?.listed.filter((record) => !isMarker(record)) ?? [];
    const byChild = pointers.some(({ child }) => child !== null)
      ? new Map(pointers.map((each) => [each.child, each]))
      : null;
    // Pointers that cannot be read are in the same order as the pages below them.
    const leads = children.flatMap(({ number: child }, i) => {
      const [to, pointer] = [find(pageKey(space, child)), byChild ? byChild.get(child) : pointers[i]];
      return to ? [{ child, to, chip: pane && pointer && find(recordKey(pane, pointer)) }] : [];
    });
    const isFan = leads.length > EDGES_MAX;
    const firstDrawn = leads.findIndex(({ chip }) => chip);
    const hiddenAt = (i: number): number | undefined =>
      find(moreKey(space, number, i < firstDrawn ? 'before' : 'after'))?.x;
    const edges = leads
      .map((lead, i) => ({
        ...lead,
        from: lead.chip ? footCentre(lead.chip) : { x: hiddenAt(i) ?? footCentre(parent).x, y: bottomOf(parent) },
      }))
      .filter(({ chip, to, child }) => !isFan || chip || to.tone === 'open' || path.has(child))
      .map(
        ({ child, to, chip, from }): Shape => ({
          key: `edge ${chip?.key ?? to.key}`,
          alias: `edge to ${to.key}`,
          look: 'edge',
          tone: to.width < RANGED_WIDTH_MIN ? 'soft' : undefined,
          ...between(from, topCentre(to)),
          mark:
            event && 'child' in event && event.kind !== 'pointer-followed' && event.child === child
              ? 'changed'
              : path.has(child)
                ? 'active'
                : undefined,
        }),
      );
    if (!isFan) return edges;
    const [first, last] = [leads[0].to, leads[leads.length - 1].to];
    const box = { x: first.x, y: bottomOf(parent), width: rightOf(last) - first.x, height: first.y - bottomOf(parent) };
    return [
      { key: `${parent.key} fan`, look: 'fan', ...box, amount: parent.x + 8, mouth: Math.max(0, parent.width - 16) },
      ...edges,
    ];
  });
}

function siblingShapes(frame: PagesFrame, tree: TreeView, drawn: readonly Shape[]): Shape[] {
  const [find, { space }] = [finderOf(drawn), tree.index];
  const [pages, event] = [pagesOf(tree), frame.step?.event];
  return [...pages.values()].flatMap(({ number, next }): Shape[] => {
    const [left, right] = [find(pageKey(space, number)), find(pageKey(space, next ?? -1))];
    if (!left || !right || pages.get(next ?? -1)?.previous !== number || right.x - rightOf(left) < SIBLING_GAP_MIN)
      return [];
    // A link that would pass through a page not yet linked in is left out.
    if (right.x - rightOf(left) > left.width && left.tone === 'open' && frame.reshape?.cut) return [];
    const y = left.y + Math.min(left.height, right.height) / 2;
    const isNew =
      event?.kind === 'siblings-linked' && event.page.space === space && [number, next].includes(event.other);
    const box = between({ x: rightOf(left) + 2, y }, { x: right.x - 2, y });
    return [{ key: `${left.key} beside ${next}`, look: 'siblings', ...box, mark: isNew ? 'changed' : undefined }];
  });
}

/** Leaves that are too thin for their ranges have a key beneath them now and then. */
function axisShapes({ index }: TreeView, leaves: readonly Tile[], room: Box): Shape[] {
  let edge = room.x;
  return leaves.flatMap(({ box, range, isOpen }, i) => {
    const next = leaves.slice(i).find((each) => each.isOpen)?.box.x ?? rightOf(room);
    if (isOpen || box.width >= RANGED_WIDTH_MIN || box.x < edge || box.x + AXIS_PITCH * 0.7 > next) return [];
    edge = box.x + AXIS_PITCH;
    const at = { x: box.x, y: bottomOf(box) + 12 };
    return [
      label(`axis ${index.id} ${Math.round(box.x)}`, fitted(range[0], AXIS_PITCH * 0.7, 14, 'mono'), at, {
        align: 'start',
        tone: 'code',
      }),
    ];
  });
}

export function treeShapes(
  frame: PagesFrame,
  tree: TreeView,
  box: Box,
  selected: Spot | null,
  damaged: ReadonlySet<number>,
): Shape[] {
  const { index } = tree;
  const isFocused = index.id === frame.focus?.index.id;
  const present = pagesOf(tree);
  const panes = new Map(
    frame.panes.flatMap((pane) => (pane.indexId === index.id ? [[pane.id.number, pane] as const] : [])),
  );
  const planned = isFocused && frame.reshape ? pagesOf(frame.reshape.tree) : null;
  const reshape = planned && [...present.keys()].every((number) => planned.has(number)) ? frame.reshape : null;
  const wishes = { inQuestion: isFocused ? frame.inQuestion : [], known: new Set(panes.keys()), cast: reshape?.cast };
  const tiles = layOutTree(reshape?.tree ?? tree, box, wishes);
  const leafCast = reshape?.cast.filter(({ isEverLeaf }) => isEverLeaf) ?? [];
  const openLeaves = tiles
    .flatMap(({ isOpen, pages: [{ number }] }) => (isOpen ? (panes.get(number) ?? []) : []))
    .filter(({ header }) => header.level === 0);
  const records =
    max([...leafCast.map(({ recordsMax }) => recordsMax), ...openLeaves.map(({ listed }) => listed.length - 2)]) ?? 0;
  const load = loadOf(openLeaves, records, reshape ? frame.step?.labels.key : '');
  const company = reshape || openLeaves.length > 1 ? { load, isReshaping: reshape !== null } : undefined;

  const pages = tiles.flatMap((tile): Shape[] => {
    const own = tile.pages.flatMap(({ number }) => present.get(number) ?? []);
    if (own.length === 0) return [];
    const [{ number, parent, fill }] = own;
    const [at, pane] = [{ frame, index, number, box: tile.box }, tile.isOpen ? panes.get(number) : undefined];
    const hasRows = pane?.header.level === 0;
    const whole = { ...box, x: box.x + box.width * 0.04, width: box.width * 0.92, height: rootHeightFor(box.height) };
    const [outline, ...inside] = pane
      ? openShapes(hasRows && tile.level > 0 ? { ...at, box: whole } : at, pane, {
          selected,
          company,
          characters: hasRows ? undefined : tile.characters,
        })
      : [pageShape(at, own), ...(own.length === 1 ? closedLabels(at, tile.range, fill) : [])];
    const isAdrift = parent === null && number !== index.root && index.table !== null;
    const isDamaged = own.some((page) => damaged.has(page.number));
    return [{ ...outline, tone: isDamaged ? 'bad' : isAdrift ? 'adrift' : outline.tone }, ...inside];
  });
  const leaves = tiles.filter(({ level }) => level === tiles[0].level);
  return [
    ...pages,
    ...edgeShapes(frame, tree, panes, pages),
    ...siblingShapes(frame, tree, pages),
    ...axisShapes(tree, leaves, box),
  ];
}
