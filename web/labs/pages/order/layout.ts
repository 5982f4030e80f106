/**
 * Arranges the key-order picture. One page gets its groups, its directory and its free list, at the most generous style
 * that fits; if keys no longer show, a close-up of the groups in question goes on top. Two pages share the height.
 */
import { type Box, bottomOf } from '../../../components/box';
import { counted, percent } from '../../../components/wording';
import type { PageView, RecordView } from '../../../workers/pages';
import { type Group, groupsOf } from '../emphasis';
import { CLOSE_UP_STYLE, chipText, chipWidth, type Flow, flow, measure, STYLES, type Style } from './flow';

export interface Chip {
  readonly key: string;
  readonly page: number;
  readonly record: RecordView;
  readonly slot: number | null;
  readonly isOwner: boolean;
  /** In an overview, and outside its close-up. */
  readonly isDistant?: boolean;
  /** One of a crowd, which is painted and has no element. */
  readonly isPainted?: boolean;
  /** The length of the arrow to the next record, where one is drawn. */
  readonly link?: number;
  /** Empty for a sliver. */
  readonly text: string;
  readonly fontSize: number;
  readonly box: Box;
  /** A copy in the close-up, or what a merge has left behind in a page about to be freed. */
  readonly copy: 'close-up' | 'left-behind' | null;
}

export interface GroupBox {
  readonly key: string;
  readonly isCopy: boolean;
  readonly group: Group;
  readonly box: Box;
  /** Where the slot has no pointer drawn to the owner, the caption names it. */
  readonly caption: 'count' | 'slot-and-count' | null;
}

export interface SlotBox {
  readonly slot: number;
  readonly box: Box;
  readonly owner: Box | undefined;
}

export interface OrderLayout {
  readonly chips: Chip[];
  readonly groups: GroupBox[];
  readonly slots: SlotBox[];
  readonly notes: { readonly key: string; readonly text: string; readonly box: Box }[];
  /** The outline and title of each page, when there are two. */
  readonly frames: { readonly page: number; readonly title: string; readonly box: Box }[];
  readonly isCrowded: boolean;
  /** Whether every slot's pointer can be drawn without crossing records. */
  allPointers: boolean;
  height: number;
}

const FRAME = { titleHeight: 22, padding: 7, gap: 8 } as const;
const SLOT = { height: 26, widthMax: 72, gapAboveMin: 12, curveMin: 36, curveMax: 70 } as const;
const TRAY = { height: 24, gapAbove: 15 } as const;
const FOOT_HEIGHT = SLOT.height + TRAY.gapAbove + TRAY.height;
const SIDE_NOTE_WIDTH = 64;
const CLOSE_UP_HEIGHT = 58;
const ROW_END_LINK = 7;
const ELEMENTS_MAX = 48;
/** Smaller than this, several rows at a larger size read better than one row. */
const ONE_ROW_FONT_MIN = 11;

function addFlow(
  layout: OrderLayout,
  page: PageView,
  groups: Flow,
  style: Style,
  caption: GroupBox['caption'],
  copy: Chip['copy'] = null,
): void {
  const number = page.id.number;
  const prefix = copy ?? '';
  const isPainted = layout.isCrowded && copy === null;
  const byOrigin = new Map(
    isPainted ? [] : groups.flatMap(({ chips }) => chips.map(({ record, box }) => [record.origin, box])),
  );
  const linkOf = ({ next }: RecordView, { x, y, width }: Box): number | undefined => {
    const to = byOrigin.get(next);
    return to && (to.y === y && to.x > x ? to.x - x - width : ROW_END_LINK);
  };
  for (const { group, box, chips } of groups) {
    const key = `${prefix}${number}/${group.owner.identity}`;
    layout.groups.push({ key, group, box, isCopy: copy !== null, caption: style.captionHeight > 0 ? caption : null });
    for (const { record, isLabelled, box: chipBox } of chips) {
      const text = isLabelled ? chipText(record) : '';
      const isOwner = record === group.owner && group.slot !== null;
      layout.chips.push({
        key: prefix + record.identity,
        page: number,
        record,
        slot: group.slot,
        isOwner,
        text,
        fontSize: style.fontSize,
        isPainted,
        link: isLabelled ? linkOf(record, chipBox) : undefined,
        box: chipBox,
        copy,
      });
    }
  }
}

function addCloseUp(
  layout: OrderLayout,
  page: PageView,
  groups: readonly Group[],
  around: number,
  width: number,
): void {
  let [from, to] = [around, around + 1];
  const fits = (start: number, end: number): boolean =>
    start >= 0 && end <= groups.length && measure(groups.slice(start, end), CLOSE_UP_STYLE, width).rows === 1;
  for (let size = 0; size !== to - from; ) {
    size = to - from;
    if (fits(from, to + 1)) to++;
    if (fits(from - 1, to)) from--;
  }
  const near = new Set(groups.slice(from, to).map(({ slot }) => slot));
  layout.chips.forEach((chip, i) => {
    layout.chips[i] = { ...chip, isDistant: !near.has(chip.slot) };
  });
  addFlow(
    layout,
    page,
    flow(groups.slice(from, to), CLOSE_UP_STYLE, width, 0),
    CLOSE_UP_STYLE,
    'slot-and-count',
    'close-up',
  );
}

function addDirectory(layout: OrderLayout, page: PageView, width: number, y: number): void {
  const owners = new Map(layout.chips.filter(({ copy }) => !copy).map(({ record, box }) => [record.origin, box]));
  const pitch = Math.min(SLOT.widthMax, (width - SIDE_NOTE_WIDTH) / page.slots.length);
  const left = Math.max(SIDE_NOTE_WIDTH, (width - pitch * page.slots.length) / 2);
  const gap = Math.min(6, pitch / 6);
  page.slots.forEach((origin, slot) => {
    layout.slots.push({
      slot,
      owner: owners.get(origin),
      box: { x: left + slot * pitch, y, width: pitch - gap, height: SLOT.height },
    });
  });
  layout.notes.push({
    key: 'directory',
    text: 'directory',
    box: { x: left - SIDE_NOTE_WIDTH, y, width: SIDE_NOTE_WIDTH, height: SLOT.height },
  });
}

/** The free list, and at the far end a record that is on neither list just now. */
function addTray(layout: OrderLayout, page: PageView, width: number, y: number): void {
  const note = (key: string, text: string, x: number, noteWidth: number): void => {
    layout.notes.push({ key, text, box: { x, y, width: noteWidth, height: TRAY.height } });
  };
  const chip = (record: RecordView, text: string, x: number): number => {
    const box = { x, y, width: chipWidth(text, CLOSE_UP_STYLE), height: TRAY.height };
    const { fontSize } = CLOSE_UP_STYLE;
    layout.chips.push({
      key: record.identity,
      page: page.id.number,
      record,
      slot: null,
      isOwner: false,
      text,
      fontSize,
      box,
      copy: null,
    });
    return box.width;
  };
  const loose = page.unlisted.find(({ role }) => role === 'loose');
  const looseWidth = loose ? chipWidth(chipText(loose), CLOSE_UP_STYLE) + 74 : 0;
  if (loose) {
    note('loose', 'not linked', width - looseWidth, 70);
    chip(loose, chipText(loose), width - looseWidth + 70);
  }

  const freed = page.unlisted.filter(({ role }) => role === 'freed');
  note('free list', freed.length > 0 ? 'free list' : 'free list: empty', 0, 120);
  let x = SIDE_NOTE_WIDTH;
  let drawn = 0;
  for (; drawn < freed.length && x < width - looseWidth - 150; drawn++)
    x += chip(freed[drawn], `${freed[drawn].end - freed[drawn].first} B`, x) + 4;
  if (drawn < freed.length) note('more freed', `and ${freed.length - drawn} more`, x + 2, 96);
}

function layOutOne(layout: OrderLayout, page: PageView, width: number, height: number, around: number | null): void {
  const groups = groupsOf(page);
  const headOf = (style: Style): number => (style.labelled === 'all' ? 0 : CLOSE_UP_HEIGHT);
  const tried = STYLES.map((style) => ({ style, ...measure(groups, style, width) }));
  const isOneRow = ({ style, rows, height: used }: (typeof tried)[number]): boolean =>
    rows === 1 && style.fontSize >= ONE_ROW_FONT_MIN && used + SLOT.curveMin + FOOT_HEIGHT <= height;
  // Records without captions would hide the counts, which a close-up shows better.
  const fits = ({ style, height: used }: (typeof tried)[number]): boolean =>
    style.fontSize < 14 &&
    (style.captionHeight > 0 || style.labelled !== 'all') &&
    headOf(style) + used + SLOT.gapAboveMin + FOOT_HEIGHT <= height;
  const chosen = tried.find(isOneRow) ?? tried.find(fits) ?? tried[tried.length - 1];
  const { style } = chosen;

  layout.allPointers = chosen.rows === 1;
  const spare = Math.max(
    0,
    height - headOf(style) - (Number.isFinite(chosen.height) ? chosen.height : 0) - FOOT_HEIGHT,
  );
  const gap = Math.max(SLOT.gapAboveMin, Math.min(layout.allPointers ? SLOT.curveMax : SLOT.curveMin, spare));
  const top = headOf(style) + Math.max(0, spare - gap) / 2;
  const placed = flow(groups, style, width, top);
  addFlow(layout, page, placed, style, layout.allPointers ? 'count' : 'slot-and-count');
  if (style.labelled !== 'all') {
    const inQuestion = groups.findIndex(({ records }) => records.some(({ origin }) => origin === around));
    addCloseUp(layout, page, groups, Math.max(0, inQuestion), width);
  }
  const directoryTop = bottomOf(placed[placed.length - 1].box) + gap;
  addDirectory(layout, page, width, directoryTop);
  layout.height = Math.max(height, directoryTop + FOOT_HEIGHT);
  addTray(layout, page, width, layout.height - TRAY.height);
}

function layOutTwo(
  layout: OrderLayout,
  pages: readonly PageView[],
  width: number,
  height: number,
  source: number,
): void {
  const groups = pages.map(groupsOf);
  // Sized for all the records together, so that the style holds while they change pages.
  const inner = width - 2 * FRAME.padding;
  const chrome = 2 * (FRAME.titleHeight + FRAME.padding) + FRAME.gap;
  const fits = (style: Style): boolean =>
    style.fontSize <= 14 &&
    measure(groups.flat(), style, inner).height + measure([], style, inner).height + chrome <= height;
  const style = STYLES.find(fits) ?? STYLES[STYLES.length - 1];
  const heights = groups.map((each) => measure(each, style, inner).height);
  const spare = Math.max(0, height - chrome - heights[0] - heights[1]) / 2;
  let y = 0;
  pages.forEach((page, i) => {
    const { id, header, fill } = page;
    const title = `Page ${id.number} · level ${header.level} · ${counted(header.records, 'record')} · ${percent(fill)} full`;
    const box = { x: 0, y, width, height: FRAME.titleHeight + heights[i] + spare + FRAME.padding };
    layout.frames.push({ page: id.number, title, box });
    addFlow(
      layout,
      page,
      flow(groups[i], style, inner, y + FRAME.titleHeight + spare / 2, FRAME.padding),
      style,
      'slot-and-count',
    );
    layout.height = bottomOf(box);
    y = layout.height + FRAME.gap;
  });
  const moved = new Set(layout.chips.filter(({ page }) => page !== source).map(({ key }) => key));
  layout.chips.forEach((chip, i) => {
    if (chip.page === source && moved.has(chip.key))
      layout.chips[i] = { ...chip, key: `left-behind${chip.key}`, copy: 'left-behind' };
  });
}

/** `around` is the origin of the record that a close-up should show. */
export function layOutOrder(
  panes: readonly PageView[],
  focus: PageView,
  width: number,
  height: number,
  around: number | null,
): OrderLayout {
  const layout: OrderLayout = {
    chips: [],
    groups: [],
    slots: [],
    notes: [],
    frames: [],
    isCrowded: panes.reduce((sum, { listed }) => sum + listed.length, 0) > ELEMENTS_MAX,
    allPointers: false,
    height: 0,
  };
  if (width === 0) return layout;
  if (panes.length === 1) layOutOne(layout, focus, width, height, around);
  else layOutTwo(layout, panes, width, height, focus.id.number);
  // Damage can give two records one key. A fixed order also keeps React from moving elements, which would cut their motion.
  const seen = new Set<string>();
  const chips = layout.chips.map((chip) =>
    seen.size < seen.add(chip.key).size ? chip : { ...chip, key: `${chip.key}@${chip.record.origin}` },
  );
  const elements = chips.filter(({ isPainted }) => !isPainted).sort((a, b) => (a.key < b.key ? -1 : 1));
  return { ...layout, chips: [...elements, ...chips.filter(({ isPainted }) => isPainted)] };
}
