/** Sets a page's records in rows, at the largest size that fits. */
import { textWidth } from '../../kit/text';
import { type Group, isMarker, OWNED } from '../groups';
import type { RecordView } from '../worker';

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
const ONE_ROW_SIZE_MIN = 16;
const WRAPPED_SIZE_MAX = 24;
const ROWS_MAX = 6;
const COUNT_HEIGHT = 20;

export function styleOf(size: number, characters: number, hasCounts: boolean): Style {
  const chipWidth = Math.round(size * Math.max(1.75, 0.6 * characters + 0.55));
  const [chipHeight, padding] = [Math.round(size * (size > 16 ? 2 : 1.8)), Math.round(size * 0.22)];
  const markerSize = Math.max(14, Math.round(size * 0.62));
  const foot = hasCounts ? COUNT_HEIGHT + Math.max(0, size - 20) / 2 : 0;
  return {
    size,
    chipWidth,
    markerSize,
    markerWidth: Math.round(textWidth('start', markerSize) + size * 0.4),
    chipHeight,
    padding,
    foot,
    gap: Math.round(size * (size > 16 ? 0.68 : 0.6)),
    lane: hasCounts ? Math.round(Math.min(size, 24) * 1.5 + 10) : 0,
    rowPitch: chipHeight + 2 * padding + foot + Math.round(size * 0.4),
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
function rowsFor({ records }: Load, style: Style, width: number): number {
  const pitch = style.chipWidth + style.gap;
  const markers = 2 * style.markerWidth + style.gap;
  if (records * pitch + markers + (records / OWNED.min + 1) * style.padding <= width) return 1;
  const perRow = Math.floor((width + style.gap) / pitch);
  return perRow < 1
    ? Number.POSITIVE_INFINITY
    : Math.max(2, Math.ceil((records + Math.ceil(markers / pitch)) / perRow));
}

/** Null if the records do not fit at any size that can be read. */
export function styleFor(load: Load, width: number, height: number, hasCounts: boolean): Style | null {
  const tried = SIZES.map((size) => styleOf(size, load.characters, hasCounts))
    .map((style) => ({ style, rows: rowsFor(load, style, width) }))
    .filter(({ style, rows }) => rows <= ROWS_MAX && heightOf(style, rows) <= height);
  const inOneRow = tried.find(({ style, rows }) => rows === 1 && style.size >= ONE_ROW_SIZE_MIN);
  const roomy = tried.filter(({ style }) => style.size <= WRAPPED_SIZE_MAX);
  const wrapped = roomy.find(({ style, rows }) => heightOf(style, rows + 1) <= height) ?? roomy[0];
  return (inOneRow ?? wrapped)?.style ?? null;
}
