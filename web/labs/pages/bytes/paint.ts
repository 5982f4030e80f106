/** Paints the byte map. The page is set in rows, like text; a region is a band that may run over several. */
import { colourOf as colour, freshContext } from '../../../components/styles/canvas';
import type { Region } from './regions';

export interface Grid {
  readonly bytesPerRow: number;
  readonly rowHeight: number;
  readonly width: number;
  readonly height: number;
  readonly scrollTop: number;
}

export type Range = readonly [start: number, end: number];

export interface Highlights {
  readonly changed: readonly Range[];
  readonly outlined: readonly Range[];
}

const LABEL_ROW_HEIGHT_MIN = 8;
const LABEL_WIDTH_MIN = 26;
const CHANGED_WIDTH_MIN = 3;
const DIRECTORY_LABEL_WIDTH = 64;

function* bands([start, end]: Range, grid: Grid): Generator<[x: number, y: number, width: number, height: number]> {
  const { bytesPerRow, rowHeight, width, height, scrollTop } = grid;
  const first = Math.max(Math.floor(start / bytesPerRow), Math.floor(scrollTop / rowHeight));
  for (let row = first; row * bytesPerRow < end && row * rowHeight < scrollTop + height; row++) {
    const from = Math.max(start - row * bytesPerRow, 0);
    const to = Math.min(end - row * bytesPerRow, bytesPerRow);
    yield [
      (from * width) / bytesPerRow,
      row * rowHeight - scrollTop,
      ((to - from) * width) / bytesPerRow,
      rowHeight - 1.5,
    ];
  }
}

function toneOf({ kind, hue }: Region): [token: string, opacity: number] {
  if (kind === 'free') return ['sunken', 1];
  if (kind === 'unreached') return ['hue-0', 0.2];
  if (kind === 'freed' || kind === 'garbage') return ['bad', kind === 'freed' ? 0.3 : 0.12];
  return [`hue-${hue}`, kind === 'record' ? 0.3 : 1];
}

function labelOf({ kind, name, record, start, end }: Region): string {
  if (kind === 'free')
    return `${(end - start).toLocaleString('en')} free bytes: the heap grows down, the directory grows up`;
  if (record) return record.role === 'freed' ? 'freed' : record.brief;
  return kind === 'garbage' ? 'garbage' : name;
}

export function paint(
  canvas: HTMLCanvasElement,
  grid: Grid,
  regions: readonly Region[],
  changed: Highlights['changed'],
): void {
  const context = freshContext(canvas, grid.width, grid.height);
  if (!context) return;
  let painting = '';
  const fill = (range: Range, token: string, opacity: number, widthMin = 0): void => {
    if (token !== painting) context.fillStyle = colour(token);
    painting = token;
    context.globalAlpha = opacity;
    for (const [x, y, width, height] of bands(range, grid)) context.fillRect(x, y, Math.max(widthMin, width), height);
    context.globalAlpha = 1;
  };

  for (const region of regions) {
    const [token, opacity] = toneOf(region);
    fill([region.start, region.end], token, opacity);
    if (region.record)
      fill([region.start, Math.max(region.start, Math.min(region.end, region.record.origin))], token, 0.75);
  }
  for (const range of changed) fill(range, 'flash', 0.85, CHANGED_WIDTH_MIN);

  context.textBaseline = 'middle';
  const bytesMin = (LABEL_WIDTH_MIN * grid.bytesPerRow) / grid.width;
  let font = '';
  for (const region of regions) {
    const isFree = region.kind === 'free';
    if (region.end - region.start < bytesMin || (!isFree && grid.rowHeight < LABEL_ROW_HEIGHT_MIN)) continue;
    const wanted = isFree
      ? '12px "Inter Variable"'
      : `${Math.max(8, Math.min(11, grid.rowHeight - 2.5))}px "JetBrains Mono Variable"`;
    if (font !== wanted) context.font = wanted;
    font = wanted;
    const label = labelOf(region);
    const labelWidth = context.measureText(label).width;
    // Free space also holds the directory's label, which its own must stay clear of.
    const margin = isFree && region.end - region.start < 2 * grid.bytesPerRow ? 2 * DIRECTORY_LABEL_WIDTH : 6;
    const roomy = [...bands([region.record?.origin ?? region.start, region.end], grid)].filter(
      ([, , width]) => width > Math.max(LABEL_WIDTH_MIN, labelWidth + margin),
    );
    const band = roomy[isFree ? roomy.length >> 1 : 0];
    const isOverwritten = changed.some(([start, end]) => start < region.end && end > region.start);
    if (!band || (isFree && (isOverwritten || roomy.length * grid.rowHeight < 14))) continue;
    const [x, y, width, height] = band;
    context.fillStyle = colour(
      region.kind === 'header' || region.kind === 'slot' ? 'on-strong' : isFree ? 'ink-soft' : 'ink',
    );
    context.fillText(label, isFree ? x + (width - labelWidth) / 2 : x + 3, y + height / 2 + 0.5);
  }

  const free = regions.findLast(({ kind }) => kind === 'free');
  const lastFree = free && [...bands([free.start, free.end], grid)].at(-1);
  const directory = regions.find(({ kind }) => kind === 'slot');
  if (
    lastFree &&
    lastFree[2] > DIRECTORY_LABEL_WIDTH &&
    (grid.rowHeight >= LABEL_ROW_HEIGHT_MIN || free.end - free.start > 2 * grid.bytesPerRow) &&
    directory &&
    [...bands([directory.start, directory.end], grid)].length > 0
  ) {
    const [x, y, width, height] = lastFree;
    context.font = '10.5px "Inter Variable"';
    context.fillStyle = colour('ink-soft');
    context.fillText('directory →', x + width - DIRECTORY_LABEL_WIDTH, y + Math.min(height / 2, height - 5.5) + 0.5);
  }
}

export function outlinePath(grid: Grid, outlined: Highlights['outlined']): string {
  const boxes = outlined.flatMap((range) => [...bands(range, grid)]);
  return boxes
    .map(([x, y, width, height]) => `M${x + 0.5},${y + 0.5}h${Math.max(2, width - 1)}v${height - 1}H${x + 0.5}z`)
    .join('');
}
