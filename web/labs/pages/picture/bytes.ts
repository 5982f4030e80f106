/** The Bytes level: the page as it lies in memory, set in rows like text. The nearest view spells each byte out. */

import { sum } from 'd3-array';
import { grouped, hexByte, kibibytes } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { clamp } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { shortName } from '../groups';
import type { Place, Spot, Zoom } from '../view';
import type { FocusView, PagesFrame, Pane } from '../worker';
import { emphasisOf, recordShape } from './emphasis';
import { pageShape } from './page';
import { partsOf, type Region, regionAt, regionsOf, toneOf } from './regions';
import { bottomOf, keyOfPane, label, rightOf, type Shape, TOKEN } from './shape';

export interface Grid extends Box {
  readonly bytesPerRow: number;
  readonly rowHeight: number;
  readonly rows: number;
}

const MARGIN = { top: 38, left: 58, right: 12, bottom: 34 } as const;
const ROW = { 'Whole page': 30, Records: 38, Hex: 54 } as const;
const BYTE_WIDTH = { Records: 8, Hex: 52 } as const;
const CHANGES_MAX = 60;

const powerOfTwoUpTo = (limit: number): number => 2 ** Math.floor(Math.log2(Math.max(4, limit)));

export function gridOf(zoom: Zoom, pageSize: number, box: Box): Grid {
  const [width, height] = [box.width - MARGIN.left - MARGIN.right, box.height - MARGIN.top - MARGIN.bottom];
  const area = { x: box.x + MARGIN.left, y: box.y + MARGIN.top, width, height };
  if (zoom === 'Whole page') {
    const rows = Math.min(16, powerOfTwoUpTo(height / (ROW[zoom] * 0.6)));
    return { ...area, rows, rowHeight: height / rows, bytesPerRow: pageSize / rows };
  }
  const fitting = width / BYTE_WIDTH[zoom];
  const bytesPerRow = zoom === 'Hex' ? 4 * Math.max(1, Math.floor(fitting / 4)) : powerOfTwoUpTo(fitting);
  return { ...area, bytesPerRow, rowHeight: ROW[zoom], rows: Math.max(1, Math.floor(height / ROW[zoom])) };
}

/** The byte that a near view keeps in sight: the selected one, or else the step's. */
export function byteInQuestion(frame: PagesFrame, selected: Spot | null): number {
  if (!frame.focus) return 0;
  const [{ page }, event] = [frame.focus, frame.step?.event];
  const { origin, around } = emphasisOf(frame, page, null);
  const ofSlot = regionsOf(page).find(({ kind, slot }) => kind === 'slot' && slot === selected?.slot)?.start;
  return (
    selected?.byte ?? selected?.origin ?? ofSlot ?? (event?.kind === 'damaged' ? event.offset : (origin ?? around ?? 0))
  );
}

export function placeOfByte(pane: Pane, byte: number): Place {
  const region = regionAt(regionsOf(pane), byte);
  const slot = region?.kind === 'slot' ? (region.slot ?? undefined) : undefined;
  return { space: pane.id.space, page: pane.id.number, byte, origin: region?.record?.origin, slot };
}

export function describeByte(pane: Pane, byte: number): string {
  const region = regionAt(regionsOf(pane), byte);
  const part = region && partsOf(pane, region).find(({ end }) => byte < end);
  const names = new Set([region?.name, part?.label].filter(Boolean));
  return [`byte ${byte} = ${hexByte(pane.bytes[byte] ?? 0)}`, ...names].join(' · ');
}

type Band = Box & Required<Pick<Shape, 'bytes'>>;
type Bands = (start: number, end: number) => Band[];

function regionText({ kind, name, record, start, end }: Region, width: number): string {
  if (record) return record.role === 'freed' ? 'freed' : shortName(record);
  const free = `${grouped(end - start)} bytes that nothing uses yet`;
  const texts =
    kind === 'free' ? [`${free}: records fill them from the top, slots from the end`, free, 'unused'] : [name, kind];
  return texts.find((text) => textWidth(text, 14, 'mono') < width) ?? '';
}

function mapShapes(frame: PagesFrame, { page, changed }: FocusView, bandsOf: Bands, size: number): Shape[] {
  const [key, emphasis] = [keyOfPane(page), { ...emphasisOf(frame, page, null), seen: new Map() }];
  const { space, number } = page.id;
  const regions = regionsOf(page).flatMap((region) => {
    const { kind, record, hue, slot, start, end } = region;
    const bands = bandsOf(start, end);
    const widest = kind === 'free' ? bands[bands.length >> 1] : bands.toSorted((a, b) => b.width - a.width)[0];
    const own = record && recordShape(page, record, emphasis);
    const name =
      kind === 'slot' ? `slot ${page.groups[slot ?? 0].id}` : `${kind} from ${kind === 'free' ? 'the top' : start}`;
    return bands.map((band, i): Shape => {
      const text = band === widest || (record && band.width > 90) ? regionText(region, band.width) : '';
      const paint = {
        ...band,
        hue,
        slot,
        tone: toneOf(region) ?? ('spread' as const),
        text,
        size: record && band.width > 60 ? size : 14,
      };
      if (own)
        return band === widest
          ? { ...own, ...paint, anchors: record.role === 'loose' ? [{ key: TOKEN }] : [] }
          : { ...paint, key: `${own.key} row ${i}`, look: 'block', mark: own.mark, place: own.place };
      const place = { space, page: number, slot: kind === 'slot' ? (slot ?? undefined) : undefined };
      const isSlot = kind === 'slot' && i === 0;
      return {
        ...paint,
        key: `${key} ${name}${isSlot ? '' : ` row ${Math.round(band.y)}`}`,
        look: isSlot ? 'slot' : 'block',
        place,
      };
    });
  });
  const changes =
    changed.length > CHANGES_MAX || sum(changed, ([start, end]) => end - start) > page.bytes.length / 8
      ? []
      : changed.flatMap(([start, end]) => bandsOf(start, end));
  // A line beneath the bytes marks them without hiding what they are. A page that is rewritten whole gets none.
  const marks = changes.map(
    ({ bytes, ...band }): Shape => ({
      ...band,
      key: `${key} change ${frame.position} ${bytes[0]}`,
      look: 'byte',
      tone: 'solid',
      y: bottomOf(band) - 3,
      width: Math.max(4, band.width),
      height: 5,
    }),
  );
  return [...regions, ...marks];
}

function hexShapes({ page, changed }: FocusView, bandsOf: Bands, selected: Spot | null): Shape[] {
  const key = keyOfPane(page);
  return regionsOf(page).flatMap((region) => {
    if (bandsOf(region.start, region.end).length === 0) return [];
    const place = { space: page.id.space, page: page.id.number, origin: region.record?.origin };
    return partsOf(page, region).flatMap(({ label: name, start, end, isHeader }) =>
      bandsOf(start, end).flatMap((band): Shape[] => {
        const [from, to] = band.bytes;
        const width = (band.width + 2) / (to - from);
        const tone = region.kind === 'header' || region.kind === 'slot' ? undefined : toneOf(region);
        const cells = Array.from({ length: to - from }, (_, i): Shape => {
          const byte = from + i;
          const mark =
            byte === selected?.byte
              ? 'active'
              : changed.some(([a, b]) => a <= byte && byte < b)
                ? 'changed'
                : undefined;
          const box = { x: band.x + i * width + 3, y: band.y + 2, width: width - 7, height: 26 };
          return {
            key: `${key} byte ${byte}`,
            look: 'byte',
            ...box,
            text: hexByte(page.bytes[byte]),
            size: 18,
            mark,
            hint: name,
            bytes: [byte, byte + 1],
          };
        });
        const at = { x: band.x + band.width / 2, y: band.y + 39 };
        return [
          {
            ...band,
            key: `${key} field ${from}`,
            look: 'block',
            hue: region.hue,
            tone: tone ?? (isHeader ? undefined : 'faint'),
            hint: name,
            place,
          },
          ...cells,
          label(
            `${key} field ${from} name`,
            fitted(textWidth(name) > band.width ? name.split(' ▸')[0] : name, band.width),
            at,
          ),
        ];
      }),
    );
  });
}

/** `top` is the first byte in view, where not all are. */
export function byteShapes(
  frame: PagesFrame,
  focus: FocusView,
  box: Box,
  zoom: Zoom,
  top: number,
  selected: Spot | null,
): Shape[] {
  const { page, index } = focus;
  const grid = gridOf(zoom, page.bytes.length, box);
  const { bytesPerRow, rowHeight, rows } = grid;
  const firstRow = clamp(
    Math.floor(top / bytesPerRow),
    0,
    Math.max(0, Math.ceil(page.bytes.length / bytesPerRow) - rows),
  );
  const bandsOf: Bands = (start, end) => {
    const bands: Band[] = [];
    for (
      let row = Math.max(firstRow, Math.floor(start / bytesPerRow));
      row * bytesPerRow < end && row < firstRow + rows;
      row++
    ) {
      const [from, to] = [Math.max(start, row * bytesPerRow), Math.min(end, (row + 1) * bytesPerRow)];
      const [x, width] = [((from % bytesPerRow) * grid.width) / bytesPerRow, ((to - from) * grid.width) / bytesPerRow];
      bands.push({
        x: grid.x + x,
        y: grid.y + (row - firstRow) * rowHeight,
        width: Math.max(1, width - (width > 60 && to === end ? 4 : 1)),
        height: rowHeight - 3,
        bytes: [from, to],
      });
    }
    return bands;
  };
  const key = keyOfPane(page);
  const offsets = Array.from({ length: rows }, (_, row) => {
    const [byte, y] = [(firstRow + row) * bytesPerRow, grid.y + row * rowHeight + Math.min(rowHeight / 2, 16)];
    return label(`${key} offset ${zoom} ${byte}`, String(byte), { x: grid.x - 7, y }, { align: 'end', tone: 'soft' });
  });
  const outline = pageShape({ frame, index, number: page.id.number, box }, [
    { records: page.header.records, fill: page.fill, firstKey: '' },
  ]);
  const y = box.y + 20;
  const inside = [
    label(`${key} title`, `page ${page.id.number}`, { x: box.x + 12, y }, { align: 'start', tone: 'strong', size: 19 }),
    label(
      `${key} fill`,
      `${kibibytes(page.bytes.length)}, ${grouped(bytesPerRow)} bytes a line`,
      { x: rightOf(box) - 12, y },
      { align: 'end', tone: 'soft', size: 16 },
    ),
    ...offsets,
    ...(zoom === 'Hex'
      ? hexShapes(focus, bandsOf, selected)
      : mapShapes(frame, focus, bandsOf, rowHeight > 28 ? 17 : 14)),
  ];
  return [
    { ...outline, amount: 0, hint: undefined, tone: 'open' },
    ...inside.map((shape) => ({ ...shape, within: key })),
  ];
}
