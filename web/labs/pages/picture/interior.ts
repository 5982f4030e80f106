/**
 * The inside of an open page, in whatever box it has: the chain, the directory beneath it, and the bytes beneath that.
 * Where the records would not fit, the rest gives way. Records that fit in no way become columns under a close-up.
 */
import { range } from 'd3-array';
import { type Box, clamp, type Point } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { type Group, groupsOf, isMarker } from '../groups';
import type { Spot } from '../view';
import type { PagesFrame, Pane } from '../worker';
import { type Chain, chainShapes, chipText } from './chain';
import { boundShapes, columnKey, columnShapes, pointerShapes, slotShapes } from './directory';
import { type Emphasis, emphasisOf, recordShape } from './emphasis';
import { type Density, flow, heightOf, type Load, type Placed, rowsFor, type Style, styleFor, styleOf } from './flow';
import { heapShapes } from './heap';
import { aliasAt, bottomOf, rightOf, type Shape, TOKEN } from './shape';

const SAMPLES = 60;
const MARGIN = 3;
const SLIDE = 6;

/** Points along a pointer, which is a cubic that leaves and arrives upright. */
const pointsOf = ({ x, y, width, height }: Shape): Point[] =>
  range(SAMPLES + 1).map((sample) => {
    const t = sample / SAMPLES;
    return { x: x + width * t * t * (3 - 2 * t), y: y + height * (1.5 * t * (1 - t) + t ** 3) };
  });

/**
 * Keeps the count beneath a group clear of the pointers that rise from the directory. A count that a pointer would
 * strike through slides along its band to the first free place, if there is one.
 */
function clearOf(pointers: readonly Shape[], chain: readonly Shape[]): Shape[] {
  const points = pointers.flatMap(pointsOf);
  return chain.map((shape) => {
    if (shape.look !== 'label') return shape;
    const { x, y, text = '', size = 14 } = shape;
    const width = textWidth(text, size);
    const band = chain.find(
      (each) => each.look === 'group' && each.x <= x && x <= rightOf(each) && each.y <= y && y <= bottomOf(each),
    );
    const level = points.filter((point) => Math.abs(point.y - y) < size / 2 + 1);
    const free = range(x, band ? rightOf(band) - width - MARGIN : x, SLIDE).find((left) =>
      level.every((point) => point.x < left - MARGIN || point.x > left + width + MARGIN),
    );
    return { ...shape, x: free ?? x };
  });
}

/** Leaves that are open side by side are set alike. */
export interface Company {
  readonly load: Load;
  /** During a split or a merge, records are set from the left with room for all that will come, so that none shifts. */
  readonly isReshaping: boolean;
}

/** How a box is shared out. The heights of the slots and of the bytes are 0 for what is left out. */
interface Setting {
  readonly style: Style;
  readonly slots: number;
  readonly bytes: number;
}

const CURVE = { min: 12, max: 110 } as const;
const BOUNDS_HEIGHT = 28;
const BYTES = { large: 78, titled: 52, plain: 24, thin: 10, gap: 8 } as const;
const CHARACTERS_SHORT = 6;
/** Of more records than this, a close-up and the directory tell more than all of them without it. */
const PACKED_RECORDS_MAX = 40;
/** Damage can make a group as long as the page. */
const CLOSE_UP_ROWS_MAX = 3;
const SIDE = 4;

const rowsOf = (placed: readonly Placed[]): number => (placed.at(-1)?.row ?? 0) + 1;
const roomForChain = (height: number, slots: number, bytes: number): number =>
  height - (bytes > 0 ? bytes + BYTES.gap : 0) - (slots > 0 ? slots + CURVE.min : 0);

export function loadOf(panes: readonly Pane[], records: number, key = ''): Load {
  const own = panes.flatMap(({ listed }) => listed.filter((record) => !isMarker(record)));
  const least = Math.min(CHARACTERS_SHORT, key.length);
  return { records, characters: own.reduce((most, record) => Math.max(most, chipText(record).length), least) };
}

function usualHeights(height: number, isAlone: boolean): Omit<Setting, 'style'> {
  const bytes = height >= 400 ? BYTES.large : height >= 230 ? BYTES.titled : height >= 170 ? BYTES.thin : 0;
  return { slots: height >= 400 ? 46 : height >= 255 ? 30 : 24, bytes: isAlone ? bytes : Math.min(BYTES.plain, bytes) };
}

/** The first way in which all the records fit, from the most generous on. */
function settingFor(loads: readonly Load[], { width, height }: Box, isAlone: boolean): Setting | null {
  const { slots, bytes } = usualHeights(height, isAlone);
  const meagre: [Density, number, number][] = [
    ['counted', 24, 0],
    ['linked', 24, 0],
    ['packed', 24, 0],
    ['linked', 0, 0],
    ['packed', 0, 0],
  ];
  const ways: typeof meagre = [['counted', slots, bytes], ...(loads[0].records <= PACKED_RECORDS_MAX ? meagre : [])];
  for (const [density, ownSlots, ownBytes] of ways) {
    for (const load of loads) {
      const style = styleFor(load, width - 2 * SIDE, roomForChain(height, ownSlots, ownBytes), density);
      if (style) return { style, slots: ownSlots, bytes: ownBytes };
    }
  }
  return null;
}

function closeUpSetting({ characters }: Load, { width, height }: Box, isAlone: boolean): Setting {
  const { slots, bytes } = usualHeights(height, isAlone);
  const size = clamp(Math.floor(Math.min(width / 13 / (0.6 * characters + 1.3), height / 11)), 14, 24);
  const density = width < 300 ? 'packed' : height > 200 ? 'counted' : 'linked';
  return {
    style: styleOf(size, characters, density),
    slots: Math.min(slots * 0.7, height / 8),
    bytes: height > 290 ? bytes : 0,
  };
}

/** The groups around one record, as many as go into the rows that its own group needs. */
function closeUpOf(
  groups: readonly Group[],
  { around }: Emphasis,
  style: Style,
  width: number,
  rowsMax: number,
): Placed[] {
  const own = groups.findIndex(({ records }) => records.some(({ origin }) => origin === around));
  // A marker alone would show nothing.
  const at = clamp(
    own,
    Math.min(1, groups.length - 1),
    groups.length - (groups.length > 2 && groups.at(-1)?.records.length === 1 ? 2 : 1),
  );
  let [from, to] = [at, at + 1];
  const placed = (start: number, end: number): Placed[] => flow(groups.slice(start, end), style, width, true);
  const rows = rowsOf(placed(from, to));
  for (let size = 0; size !== to - from; ) {
    size = to - from;
    if (from > 0 && rowsOf(placed(from - 1, to)) <= rows) from--;
    if (to < groups.length && rowsOf(placed(from, to + 1)) <= rows) to++;
  }
  const all = placed(from, to);
  const first = Math.max(0, (all.find(({ record }) => record.origin === around)?.row ?? 0) - rowsMax + 1);
  return all.flatMap((each) =>
    each.row >= first && each.row < first + rowsMax ? [{ ...each, row: each.row - first }] : [],
  );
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

function wholeShapes(
  frame: PagesFrame,
  pane: Pane,
  emphasis: Emphasis,
  box: Box,
  setting: Setting,
  planned?: Load,
): Shape[] {
  const [{ style }, groups, width] = [setting, groupsOf(pane), box.width - 2 * SIDE];
  const room = roomForChain(box.height, setting.slots, setting.bytes);
  const apart = planned ? null : flow(groups, style, width, true);
  const placed = apart && heightOf(style, rowsOf(apart)) <= room ? apart : flow(groups, style, width, false);
  const rows = Math.max(rowsOf(placed), planned ? rowsFor(planned, style, width) : 1);
  const spare = Math.max(0, room - heightOf(style, rows));
  const curve = setting.slots === 0 ? 0 : Math.min(spare * 0.55, rows > 1 ? 30 : CURVE.max);
  const top = box.y + (spare - curve) * (style.lane > 0 ? 0.35 : 0.6);
  const widest = placed.reduce((most, { x, width: own }) => Math.max(most, x + own), 0);
  const chain: Chain = {
    pane,
    emphasis,
    style,
    placed,
    left: box.x + SIDE + (planned ? 0 : (width - widest) / 2),
    top: top + style.lane + style.padding,
    isListed: pane === frame.focus?.page,
    namesSlots: rowsOf(placed) > 1,
    anchorsOf: () => [],
  };
  const records = chainShapes(chain);
  const row = { ...box, y: top + heightOf(style, rows) + curve + CURVE.min, height: setting.slots };
  const slots = setting.slots > 0 ? slotShapes(pane, emphasis, row) : [];
  const pointers = pointerShapes(pane, slots, records);
  return [...clearOf(pointers, records), ...looseShapes(frame, chain, records), ...slots, ...pointers];
}

function densePageShapes(frame: PagesFrame, pane: Pane, emphasis: Emphasis, box: Box, setting: Setting): Shape[] {
  const [{ style }, groups, width] = [setting, groupsOf(pane), box.width - 2 * SIDE];
  const hasBounds = box.height > 150;
  const y = box.y + roomForChain(box.height, 0, setting.bytes) - setting.slots - (hasBounds ? BOUNDS_HEIGHT : 0);
  const rowsMax = clamp(1 + Math.floor((y - box.y - heightOf(style, 1)) / style.rowPitch), 1, CLOSE_UP_ROWS_MAX);
  const placed = closeUpOf(groups, emphasis, style, width, rowsMax);
  const brick = clamp((y - box.y - heightOf(style, rowsOf(placed)) - 6) / 12, 0, 14);
  const widest = placed.reduce((most, { x, width: own }) => Math.max(most, x + own), 0);
  const chain: Chain = {
    pane,
    emphasis,
    style,
    placed,
    left: box.x + SIDE + (width - widest) / 2,
    top: box.y + style.lane + style.padding,
    isListed: false,
    namesSlots: true,
    anchorsOf: (group) => [{ key: columnKey(pane, group) }],
  };
  const [records, row] = [chainShapes(chain), { ...box, y, height: setting.slots }];
  const slots = slotShapes(pane, emphasis, row);
  return [
    ...records,
    ...looseShapes(frame, chain, records),
    ...slots,
    ...columnShapes(pane, groups, slots, records, brick, pane === frame.focus?.page),
    ...(hasBounds ? boundShapes(pane, emphasis, slots, row) : []),
  ];
}

export function interiorShapes(
  frame: PagesFrame,
  pane: Pane,
  box: Box,
  selected: Spot | null,
  company?: Company,
): Shape[] {
  const emphasis = emphasisOf(frame, pane, selected);
  const load = company?.load ?? loadOf([pane], pane.listed.length - 2);
  // A pointer's text ends in its page, which is not to be cut off.
  const short = pane.header.level > 0 ? load : { ...load, characters: Math.min(load.characters, CHARACTERS_SHORT) };
  const whole = settingFor([load, short], box, !company);
  const setting = whole ?? closeUpSetting(short, box, !company);
  const bytes = { ...box, y: bottomOf(box) - setting.bytes, height: setting.bytes };
  return [
    ...(whole
      ? wholeShapes(frame, pane, emphasis, box, whole, company?.isReshaping ? load : undefined)
      : densePageShapes(frame, pane, emphasis, box, setting)),
    ...(setting.bytes > 0 ? heapShapes(pane, emphasis, bytes) : []),
  ];
}
