/** Sets a page's groups of records in rows, like words in a paragraph, at one of several levels of detail. */
import type { Box } from '../../../components/box';
import type { RecordView } from '../../../workers/pages';
import type { Group } from '../emphasis';

export interface Style {
  /** Which records are drawn with their keys; the rest are slivers. */
  readonly labelled: 'all' | 'owners' | 'none';
  readonly fontSize: number;
  readonly chipHeight: number;
  readonly sliverWidth: number;
  readonly gap: number;
  readonly padding: number;
  readonly captionHeight: number;
  readonly groupGap: number;
}

export interface PlacedGroup {
  readonly group: Group;
  readonly box: Box;
  readonly chips: readonly { readonly record: RecordView; readonly box: Box; readonly isLabelled: boolean }[];
}

export interface Flow {
  readonly groups: readonly PlacedGroup[];
  readonly rows: number;
  readonly height: number;
}

const full = (fontSize: number, chipHeight: number, gap: number, padding: number): Style => {
  return {
    labelled: 'all',
    fontSize,
    chipHeight,
    sliverWidth: 0,
    gap,
    padding,
    captionHeight: 17,
    groupGap: gap > 4 ? 7 : 5,
  };
};
const dense = (labelled: Style['labelled'], chipHeight: number, sliverWidth: number): Style => {
  return {
    labelled,
    fontSize: 9.5,
    chipHeight,
    sliverWidth,
    gap: 1,
    padding: 0,
    captionHeight: 0,
    groupGap: sliverWidth > 2 ? 4 : 2,
  };
};

export const CLOSE_UP_STYLE = full(11, 24, 3, 3);

/** From the most generous to the tightest. */
export const STYLES: readonly Style[] = [
  full(17, 50, 16, 10),
  full(14, 40, 9, 7),
  full(12.5, 34, 6, 5),
  full(12, 28, 4, 4),
  CLOSE_UP_STYLE,
  { ...full(10.5, 19, 2, 2), captionHeight: 0 },
  dense('owners', 20, 6),
  dense('owners', 17, 4),
  dense('owners', 14, 2),
  dense('none', 14, 6),
  dense('none', 11, 4),
  dense('none', 8, 2),
];

const CHARACTER_WIDTH_EM = 0.6;
const GROUP_RECORDS_MAX = 9;

export function chipText({ role, brief, minimum, child }: RecordView): string {
  if (role === 'infimum' || role === 'supremum') return brief.slice(0, 3);
  const key = minimum ? 'min' : brief;
  return child === null ? key : `${key}→${child}`;
}

export function chipWidth(text: string, { fontSize, chipHeight, labelled }: Style): number {
  const textWidth = Math.ceil(text.length * fontSize * CHARACTER_WIDTH_EM);
  return labelled === 'all' ? Math.max(chipHeight, textWidth + 9) : textWidth + 5;
}

/** A flow of one row is centred. Keys are cut short where even one group would not fit the width. */
export function flow(groups: readonly Group[], style: Style, width: number, top: number, left = 0): Flow {
  const { chipHeight, gap, padding, captionHeight, groupGap } = style;
  const widthMax = style === CLOSE_UP_STYLE ? (width - 2 * padding) / GROUP_RECORDS_MAX - gap : width;
  const rowHeight = captionHeight + chipHeight + 2 * padding;
  const rowGap = style.labelled === 'all' ? 4 : 3;
  let [x, rows, isTooWide] = [0, 1, false];

  const placed = groups.map((group) => {
    const sizes = group.records.map((record) => {
      const isLabelled = style.labelled === 'all' || (style.labelled === 'owners' && record === group.owner);
      return {
        record,
        isLabelled,
        width: isLabelled ? Math.min(widthMax, chipWidth(chipText(record), style)) : style.sliverWidth,
      };
    });
    const groupWidth = sizes.reduce((sum, size) => sum + size.width + gap, 2 * padding - gap);
    isTooWide ||= groupWidth > width + 1;
    if (x > 0 && x + groupWidth > width) [x, rows] = [0, rows + 1];
    const box = {
      x,
      y: top + (rows - 1) * (rowHeight + rowGap) + captionHeight,
      width: groupWidth,
      height: rowHeight - captionHeight,
    };
    let chipX = x + padding;
    const chips = sizes.map(({ record, isLabelled, width: chipWidth }) => {
      const chip = { record, isLabelled, box: { x: chipX, y: box.y + padding, width: chipWidth, height: chipHeight } };
      chipX += chipWidth + gap;
      return chip;
    });
    x += groupWidth + groupGap;
    return { group, box, chips };
  });

  const indent = left + (rows === 1 ? Math.max(0, (width - x + groupGap) / 2) : 0);
  for (const { box, chips } of placed) for (const each of [box, ...chips.map((chip) => chip.box)]) each.x += indent;
  return { groups: placed, rows, height: isTooWide ? Number.POSITIVE_INFINITY : rows * (rowHeight + rowGap) - rowGap };
}
