/** Sets a page's records in rows, at the largest size that fits. */
import { textWidth } from '../../kit/text';
import { type Group, isMarker, OWNED } from '../groups';
import type { RecordView } from '../worker';

/** With a count beneath each group; with only links between the records; or with the records alone, close together. */
export type Density = 'counted' | 'linked' | 'packed';

export interface Style {
  readonly size: number;
  readonly chipWidth: number;
  readonly markerWidth: number;
  readonly markerSize: number;
  readonly chipHeight: number;
  readonly gap: number;
  /** Around the records of a group, and beneath them for its count. */
  readonly padding: number;
  readonly foot: number;
  /** Above the first row, for the key that is being sought. */
  readonly lane: number;
  readonly rowPitch: number;
}

export interface Placed {
  readonly record: RecordView;
  readonly group: Group;
  readonly x: number;
  readonly width: number;
  readonly row: number;
}

/** What a style must have room for. */
export interface Load {
  readonly records: number;
  readonly characters: number;
}

const SIZES = [48, 43, 38, 34, 30, 27, 24, 22, 20, 18, 16, 14];
/** In a room this wide, two rows of large records read better than one of the smallest. */
const WIDE = 800;
const WRAPPED_SIZE_MAX = 24;
const ROWS_MAX = 6;
const COUNT_HEIGHT = 20;
const PACKED = { gap: 3, padding: 1, markerWidth: 9 } as const;

export function styleOf(size: number, characters: number, density: Density): Style {
  const isPacked = density === 'packed';
  const chipHeight = Math.round(size * (size > 16 ? 2 : 1.75));
  const padding = isPacked ? PACKED.padding : Math.round(size * 0.22);
  const markerSize = Math.max(14, Math.round(size * 0.62));
  const foot = density === 'counted' ? COUNT_HEIGHT + Math.max(0, size - 20) / 2 : 0;
  return {
    size,
    chipWidth: Math.ceil(size * Math.max(1.75, 0.6 * characters + (isPacked ? 0.3 : 0.5))),
    markerSize,
    markerWidth: isPacked ? PACKED.markerWidth : Math.ceil(textWidth('start', markerSize) + (size - 12) * 0.6),
    chipHeight,
    padding,
    foot,
    gap: isPacked ? PACKED.gap : Math.round(size * (size > 16 ? 0.68 : size > 14 ? 0.6 : 0.5)),
    lane: density === 'counted' ? Math.round(Math.min(size, 28) * 1.7 + 6) : 0,
    rowPitch: chipHeight + 2 * padding + foot + (isPacked ? 1 : Math.round(size * 0.4)),
  };
}

export const heightOf = (style: Style, rows: number): number =>
  style.lane + (rows - 1) * style.rowPitch + style.chipHeight + 2 * style.padding + style.foot;

/** With `keepsGroups`, groups stand a little apart, and one that fits a row is not broken over two. */
export function flow(groups: readonly Group[], style: Style, width: number, keepsGroups: boolean): Placed[] {
  const widthOf = (record: RecordView): number => (isMarker(record) ? style.markerWidth : style.chipWidth);
  const placed: Placed[] = [];
  let [x, row] = [0, 0];
  for (const group of groups) {
    const whole = group.records.reduce((sum, record) => sum + widthOf(record) + style.gap, -style.gap);
    if (keepsGroups && x > 0 && x + whole > width && whole <= width) [x, row] = [0, row + 1];
    for (const record of group.records) {
      if (x > 0 && x + widthOf(record) > width) [x, row] = [0, row + 1];
      placed.push({ record, group, x, width: widthOf(record), row });
      x += widthOf(record) + style.gap;
    }
    if (keepsGroups) x += style.padding;
  }
  return placed;
}

/** The rows that a load needs, however it is grouped, so that the size holds while groups split and merge. */
export function rowsFor({ records }: Load, style: Style, width: number): number {
  const [pitch, marker] = [style.chipWidth + style.gap, style.markerWidth + style.gap];
  if (records * pitch + 2 * marker - style.gap + (records / OWNED.min + 1) * style.padding <= width) return 1;
  const [inFirst, inOthers] = [width - marker, width].map((room) => Math.floor((room + style.gap) / pitch));
  if (inFirst < 1) return Number.POSITIVE_INFINITY;
  const rows = Math.max(1, Math.ceil((records - inFirst) / inOthers));
  const inLast = records - inFirst - (rows - 1) * inOthers;
  return 1 + rows + (inLast * pitch + style.markerWidth > width ? 1 : 0);
}

/** Null if the records do not fit at any size that can be read. */
export function styleFor(load: Load, width: number, height: number, density: Density): Style | null {
  const tried = SIZES.map((size) => styleOf(size, load.characters, density))
    .map((style) => ({ style, rows: rowsFor(load, style, width) }))
    .filter(({ style, rows }) => rows <= ROWS_MAX && heightOf(style, rows) <= height);
  const inOneRow = tried.find(({ style, rows }) => rows === 1 && (style.size > 14 || width < WIDE));
  const roomy = tried.filter(({ style }) => style.size <= WRAPPED_SIZE_MAX);
  // A row to spare lets groups stay whole.
  const wrapped = roomy.find(({ style, rows }) => style.size >= 18 && heightOf(style, rows + 1) <= height) ?? roomy[0];
  return (inOneRow ?? wrapped)?.style ?? null;
}
