/**
 * The inside of an open page, in whatever box it has: the chain, the directory beneath it, and the bytes beneath that.
 * A short box drops the bytes and then the directory. Records that fit at no size become columns under a close-up.
 */
import type { Box } from '../../kit/motion';
import { fitted } from '../../kit/text';
import { type Group, groupsOf, isMarker } from '../groups';
import type { Spot } from '../view';
import type { PagesFrame, Pane } from '../worker';
import { type Chain, chainShapes, chipText } from './chain';
import { boundShapes, columnKey, columnShapes, pointerShapes, slotShapes } from './directory';
import { type Emphasis, emphasisOf, recordShape } from './emphasis';
import { flow, heightOf, type Load, type Placed, type Style, styleFor, styleOf } from './flow';
import { heapShapes } from './heap';
import { aliasAt, bottomOf, clamp, rightOf, type Shape, TOKEN } from './shape';

/** The height of the bytes and of the slots, by the least height of a box that has room for them. */
const BYTES_HEIGHTS = [
  [400, 78],
  [255, 52],
  [170, 10],
] as const;
const SLOT_HEIGHTS = [
  [400, 46],
  [255, 30],
  [125, 24],
] as const;
/** Beside other open pages, the bytes have no title and no free list. */
const BYTES_HEIGHT_PLAIN = 24;
const CURVE = { min: 14, max: 100 } as const;
const COUNTED_HEIGHT_MIN = 92;
const BOUNDS_HEIGHT = 28;
const CHARACTERS_SHORT = 6;

const heightAt = (table: readonly (readonly [number, number])[], height: number): number =>
  table.find(([least]) => height >= least)?.[1] ?? 0;
const rowsOf = (placed: readonly Placed[]): number => (placed.at(-1)?.row ?? 0) + 1;

export function loadOf(panes: readonly Pane[], records: number, key = ''): Load {
  const own = panes.flatMap(({ listed }) => listed.filter((record) => !isMarker(record)));
  return {
    records,
    characters: own.reduce(
      (most, record) => Math.max(most, chipText(record).length),
      Math.min(CHARACTERS_SHORT, key.length),
    ),
  };
}

/** The groups around one record, as many as go into the rows that its own group needs. */
function closeUpOf(groups: readonly Group[], { around }: Emphasis, style: Style, width: number): Placed[] {
  const at = groups.findIndex(({ records }) => records.some(({ origin }) => origin === around));
  let [from, to] = [Math.max(0, at), Math.max(0, at) + 1];
  const placed = (start: number, end: number): Placed[] => flow(groups.slice(start, end), style, width, true);
  const rows = rowsOf(placed(from, to));
  for (let size = 0; size !== to - from; ) {
    size = to - from;
    if (to < groups.length && rowsOf(placed(from, to + 1)) <= rows) to++;
    if (from > 0 && rowsOf(placed(from - 1, to)) <= rows) from--;
  }
  // Damage can make a group as long as the page.
  return placed(from, to).filter(({ row }) => row < 3);
}

/** A record that is written but on no list hangs over the place in the chain that it is going to, or came from. */
function looseShapes(frame: PagesFrame, { pane, emphasis, style }: Chain, chain: readonly Shape[]): Shape[] {
  const record = pane.unlisted.find(({ role }) => role === 'loose');
  const chips = chain.filter(({ look }) => look === 'record');
  if (!record || chips.length === 0) return [];
  const [after, before] = [frame.newcomer?.after, record.next].map((origin) =>
    chips.find(({ place }) => place?.origin === origin),
  );
  const beside = after ?? before ?? chips[0];
  const height = Math.min(style.chipHeight, Math.max(26, style.lane - 6));
  const size = Math.min(style.size, Math.floor(height * 0.7));
  const x = (after ? rightOf(after) + style.gap / 2 : beside.x - style.gap / 2) - style.chipWidth / 2;
  const box = { x, y: beside.y - style.padding - 5 - height, width: style.chipWidth, height };
  const anchors = [{ key: TOKEN }, { key: aliasAt(pane.id.space, pane.id.number, record.origin) }];
  const text = fitted(chipText(record), box.width - 4, size, 'mono');
  return [{ ...recordShape(pane, record, emphasis), ...box, hue: 0, text, size, anchors }];
}

/** Leaves that are open side by side are set alike. */
export interface Company {
  readonly load: Load;
  /** During a split or a merge, records are set from the left with room for all that will come, so that none shifts. */
  readonly isReshaping: boolean;
}

export function interiorShapes(
  frame: PagesFrame,
  pane: Pane,
  box: Box,
  selected: Spot | null,
  company?: Company,
): Shape[] {
  const emphasis = emphasisOf(frame, pane, selected);
  const planned = company?.isReshaping ? company.load : undefined;
  const groups = groupsOf(pane);
  const [bytesHeight, slotHeight] = [
    Math.min(company ? BYTES_HEIGHT_PLAIN : box.height, heightAt(BYTES_HEIGHTS, box.height)),
    heightAt(SLOT_HEIGHTS, box.height),
  ];
  const height = box.height - bytesHeight - (bytesHeight > 0 ? 8 : 0) - slotHeight;
  const roomForChain = height - (slotHeight > 0 ? CURVE.min : 0);
  const hasCounts = roomForChain >= COUNTED_HEIGHT_MIN;
  const load = company?.load ?? loadOf([pane], pane.listed.length - 2);
  const width = box.width - 12;
  const short = {
    ...load,
    characters: Math.min(load.characters, pane.header.level > 0 ? load.characters : CHARACTERS_SHORT),
  };
  const whole = styleFor(load, width, roomForChain, hasCounts) ?? styleFor(short, width, roomForChain, hasCounts);
  const closeUpSize = clamp(Math.floor(Math.min(width / 13 / (0.6 * short.characters + 1.3), height / 11)), 14, 24);
  const style = whole ?? styleOf(closeUpSize, short.characters, hasCounts && height > 150);

  const apart = whole && !planned ? flow(groups, style, width, true) : null;
  const keptApart = apart && heightOf(style, rowsOf(apart)) <= roomForChain ? apart : null;
  const placed = whole ? (keptApart ?? flow(groups, style, width, false)) : closeUpOf(groups, emphasis, style, width);
  const perRow = Math.max(1, Math.floor((width + style.gap) / (style.chipWidth + style.gap)));
  const rows = Math.max(rowsOf(placed), planned && whole ? Math.ceil((planned.records + 2) / perRow) : 1);
  const used = heightOf(style, rows);
  const spare = Math.max(0, height - used - (whole ? 0 : BOUNDS_HEIGHT));
  const brick = whole ? 0 : clamp(Math.floor((spare - CURVE.min) / 12), 0, 14);
  const curve =
    slotHeight === 0 ? 0 : whole ? clamp(spare * 0.55, Math.min(spare, CURVE.min), rows > 1 ? 44 : CURVE.max) : spare;
  const top = box.y + (spare - curve) * 0.35;
  const widest = placed.reduce((most, { x, width: own }) => Math.max(most, x + own), 0);
  const isListed = pane === frame.focus?.page;
  const chain: Chain = {
    pane,
    emphasis,
    style,
    placed,
    left: box.x + 6 + (planned && whole ? 0 : (width - widest) / 2),
    top: top + style.lane + style.padding,
    isListed: isListed && whole !== null,
    namesSlots: !whole || rowsOf(placed) > 1,
    anchorsOf: (group) => (whole ? [] : [{ key: columnKey(pane, group) }]),
  };
  const links = chainShapes(chain);
  const row = { x: box.x, y: top + used + curve, width: box.width, height: whole ? slotHeight : slotHeight * 0.7 };
  const slots = slotHeight > 0 ? slotShapes(pane, emphasis, row) : [];
  const directory = whole
    ? pointerShapes(pane, slots, links)
    : [...columnShapes(pane, groups, slots, links, brick, isListed), ...boundShapes(pane, emphasis, slots, row)];
  const bytes = { ...box, y: bottomOf(box) - bytesHeight, height: bytesHeight };
  return [
    ...links,
    ...looseShapes(frame, chain, links),
    ...slots,
    ...directory,
    ...(bytesHeight > 0 ? heapShapes(pane, emphasis, bytes) : []),
  ];
}
