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

export type Flow = readonly PlacedGroup[];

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
  full(11, 22, 2, 2),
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

const isLabelled = ({ labelled }: Style, group: Group, record: RecordView): boolean =>
  labelled === 'all' || (labelled === 'owners' && record === group.owner);

/** In a close-up, keys are cut short where even one group would not fit the width. */
function widthOf(record: RecordView, group: Group, style: Style, width: number): number {
  if (!isLabelled(style, group, record)) return style.sliverWidth;
  const widthMax = style === CLOSE_UP_STYLE ? (width - 2 * style.padding) / GROUP_RECORDS_MAX - style.gap : width;
  return Math.min(widthMax, chipWidth(chipText(record), style));
}

interface Measure {
  readonly boxes: readonly Box[];
  readonly rows: number;
  /** Infinite if a group is too wide. */
  readonly height: number;
}

/** Places only the groups, which is enough to choose a style. One row is centred. */
export function measure(groups: readonly Group[], style: Style, width: number): Measure {
  const { chipHeight, gap, padding, captionHeight, groupGap } = style;
  const rowHeight = captionHeight + chipHeight + 2 * padding;
  const rowGap = style.labelled === 'all' ? 4 : 3;
  let [x, rows] = [0, 1];
  const boxes = groups.map((group) => {
    const own = group.records.reduce(
      (sum, record) => sum + widthOf(record, group, style, width) + gap,
      2 * padding - gap,
    );
    if (x > 0 && x + own > width) [x, rows] = [0, rows + 1];
    const box = {
      x,
      y: (rows - 1) * (rowHeight + rowGap) + captionHeight,
      width: own,
      height: rowHeight - captionHeight,
    };
    x += own + groupGap;
    return box;
  });
  if (rows === 1) for (const box of boxes) box.x += Math.max(0, (width - x + groupGap) / 2);
  const isTooWide = boxes.some((box) => box.width > width + 1);
  return { boxes, rows, height: isTooWide ? Number.POSITIVE_INFINITY : rows * (rowHeight + rowGap) - rowGap };
}

export function flow(groups: readonly Group[], style: Style, width: number, top: number, left = 0): Flow {
  return measure(groups, style, width).boxes.map((measured, i) => {
    const [group, box] = [groups[i], { ...measured, x: measured.x + left, y: measured.y + top }];
    let x = box.x + style.padding;
    const chips = group.records.map((record) => {
      const own = {
        x,
        y: box.y + style.padding,
        width: widthOf(record, group, style, width),
        height: style.chipHeight,
      };
      x += own.width + style.gap;
      return { record, box: own, isLabelled: isLabelled(style, group, record) };
    });
    return { group, box, chips };
  });
}
