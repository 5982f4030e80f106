/** A page's bytes as one bar beneath its chain, with the free list above it: where each record really lies. */
import { grouped } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { isMarker, shortName } from '../groups';
import type { Pane } from '../worker';
import { type Emphasis, markOf, recordShape } from './emphasis';
import { type Region, regionsOf, toneOf } from './regions';
import { aliasAt, keyOfPane, label, recordKey, rightOf, type Shape, TOKEN } from './shape';

const TITLE_HEIGHT = 28;
const TITLED_HEIGHT_MIN = 50;
const BLOCK_WIDTH_MIN = 3;
const FREED = { width: 64, height: 22, gap: 5 } as const;

function freeListShapes(pane: Pane, emphasis: Emphasis, line: Box): Shape[] {
  const freed = pane.unlisted.filter(({ role }) => role === 'freed');
  if (freed.length === 0) return [];
  const fitting = Math.max(1, Math.floor((line.width - 130) / (FREED.width + FREED.gap)));
  const shown = freed.slice(0, fitting);
  const more = freed.length > fitting ? ` (${fitting} of ${freed.length})` : '';
  const left = rightOf(line) - shown.length * (FREED.width + FREED.gap) + FREED.gap;
  const at = { x: left - 8, y: line.y + FREED.height / 2 };
  return [
    label(`${keyOfPane(pane)} free list`, `free list${more}`, at, { align: 'end', tone: 'soft' }),
    ...shown.map(
      (record, i): Shape => ({
        ...recordShape(pane, record, emphasis),
        x: left + i * (FREED.width + FREED.gap),
        y: line.y,
        width: FREED.width,
        height: FREED.height,
        tone: 'freed',
        text: `${record.end - record.first} B`,
        size: 14,
        anchors: [{ key: aliasAt(pane.id.space, pane.id.number, record.origin) }],
      }),
    ),
  ];
}

export function heapShapes(pane: Pane, emphasis: Emphasis, box: Box): Shape[] {
  const [key, { space, number }] = [keyOfPane(pane), pane.id];
  const isTitled = box.height >= TITLED_HEIGHT_MIN;
  const [y, height] = isTitled ? [box.y + TITLE_HEIGHT, box.height - TITLE_HEIGHT] : [box.y, box.height];
  const scale = box.width / pane.bytes.length;
  const span = (start: number, end: number): Box => ({
    x: box.x + start * scale,
    y,
    width: (end - start) * scale,
    height,
  });
  const isOwnBlock = ({ record, start, end }: Region): boolean =>
    record !== undefined &&
    !isMarker(record) &&
    ((end - start) * scale >= BLOCK_WIDTH_MIN || record.origin === emphasis.origin);

  // What is too thin to tell apart is drawn as one.
  const regions: Region[] = [];
  for (const region of regionsOf(pane)) {
    const last = regions.at(-1);
    if (isOwnBlock(region)) regions.push(region);
    else if (last && !last.record && last.kind === region.kind)
      regions[regions.length - 1] = { ...last, end: region.end };
    else regions.push({ ...region, record: undefined, hue: 0 });
  }
  const longest = regions.reduce(
    (most, { kind, record }) => Math.max(most, kind === 'record' ? (record ? shortName(record).length : 0) : 0),
    0,
  );
  const blocks = regions.flatMap((region, i): Shape[] => {
    const { kind, record, start, end, hue, slot } = region;
    if (kind === 'free') return [];
    const common = { look: 'block', ...span(start, end), hue, tone: toneOf(region) } as const;
    if (!record)
      return [{ ...common, key: `${key} ${kind} ${kind === 'slot' || i === regions.length - 1 ? 'end' : start}` }];
    return [
      {
        ...common,
        key: `${recordKey(pane, record)} bytes in ${number}`,
        width: Math.max(BLOCK_WIDTH_MIN, common.width - 1),
        text: kind === 'record' && height >= 18 && common.width > 0.6 * 14 * longest + 2 ? shortName(record) : '',
        size: height >= 40 && common.width > 0.62 * 17 * longest + 8 ? 17 : 14,
        mark: record.origin === emphasis.origin ? markOf(emphasis, record) : undefined,
        place: { space, page: number, origin: record.origin },
        slot,
        alias: kind === 'freed' ? aliasAt(space, number, record.origin) : undefined,
        anchors: record.role === 'loose' ? [{ key: TOKEN }] : [],
      },
    ];
  });
  const well: Shape = { key: `${key} bytes`, look: 'block', tone: 'free', ...span(0, pane.bytes.length) };
  if (!isTitled) return [well, ...blocks];

  const title =
    ['where they lie in the page’s bytes', 'bytes'].find((text) => textWidth(text, 15) < box.width * 0.45) ?? '';
  const used = textWidth(title, 15) + 16;
  const free = regions.findLast(({ kind }) => kind === 'free');
  const room = free && span(free.start, free.end);
  const roomText = [`room for ${grouped(pane.header.room)} more bytes`, 'room'].find(
    (text) => room && textWidth(text, 15) + 8 < room.width,
  );
  return [
    well,
    ...blocks,
    label(
      `${key} bytes title`,
      title,
      { x: box.x, y: box.y + FREED.height / 2 },
      { align: 'start', tone: 'soft', size: 15 },
    ),
    ...(room && roomText
      ? [label(`${key} room`, roomText, { x: room.x + room.width / 2, y: y + height / 2 }, { tone: 'soft', size: 15 })]
      : []),
    ...freeListShapes(pane, emphasis, { ...box, x: box.x + used, width: box.width - used }),
  ];
}
