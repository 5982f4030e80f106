/** A file as a strip of its pages in order: a cell for each, or for each few. A free page is hollow. */
import { counted } from '../../../components/wording';
import type { Box } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import type { Colouring } from '../view';
import type { FileMap } from '../worker';
import { cellKey, label, rightOf, type Shape } from './shape';

export interface Strip {
  readonly space: number;
  readonly map: FileMap;
  readonly title: string;
  readonly indexNames: readonly string[];
  readonly colouring: Colouring;
  readonly damaged: ReadonlySet<number>;
  readonly inQuestion: readonly number[];
}

type Paint = Pick<Shape, 'hue' | 'tone' | 'opacity'>;

/** In the order of the engine's kinds of page. */
const KINDS = ['free', 'bookkeeping', 'leaf', 'above the leaves', 'off-page value', 'dictionary', 'other'];
const KIND_HUES = [0, 0, 1, 2, 3, 4, 5];
const TITLE_HEIGHT = 24;
const CELL = { min: 7, max: 44 } as const;
const CELLS_MAX = 600;

const kindPaint = (kind: number): Paint => ({ hue: KIND_HUES[kind], tone: kind === 0 ? 'hollow' : undefined });
const fillPaint = (fill: number): Paint => ({ hue: 1, tone: 'solid', opacity: 0.12 + (0.88 * fill) / 100 });

function paintOf({ map, colouring }: Strip, page: number): Paint {
  const [kind, index] = [map.kinds[page], map.indexes[page]];
  if (kind === 0 || colouring === 'type') return kindPaint(kind);
  if (index === 0) return { hue: 0 };
  return colouring === 'index' ? { hue: index } : fillPaint(map.fills[page]);
}

function legendOf({ map, colouring, indexNames, damaged }: Strip): (readonly [string, Paint])[] {
  const usual = {
    fill: () => [10, 50, 100].map((fill) => [`${fill}% full`, fillPaint(fill)] as const),
    index: () => indexNames.map((name, i) => [name, { hue: i + 1 }] as const),
    type: () =>
      KINDS.flatMap((name, kind) => (kind === 0 || map.kinds.includes(kind) ? [[name, kindPaint(kind)] as const] : [])),
  }[colouring]();
  return [...(damaged.size > 0 ? [['damaged', { tone: 'bad' }] as const] : []), ...usual];
}

function legendShapes(strip: Strip, from: number, to: number, y: number): Shape[] {
  let x = from;
  return legendOf(strip).flatMap(([name, paint]) => {
    const [left, key] = [x, `legend ${strip.space} ${name}`];
    x += textWidth(name) + 30;
    if (x - 12 > to) return [];
    const swatch: Shape = { key, look: 'cell', x: left, y: y - 6, width: 12, height: 12, ...paint };
    return [swatch, label(`${key} name`, name, { x: left + 17, y }, { align: 'start', tone: 'soft' })];
  });
}

export function stripShapes(strip: Strip, box: Box): Shape[] {
  const { space, map, indexNames, damaged, inQuestion } = strip;
  const [count, height] = [map.kinds.length, box.height - TITLE_HEIGHT];
  const rows = Math.max(
    1,
    Math.min(Math.floor(height / CELL.min), Math.round(Math.sqrt((Math.min(count, CELLS_MAX) * height) / box.width))),
  );
  const perCell = Math.ceil(count / Math.min(CELLS_MAX, rows * Math.floor(box.width / CELL.min)));
  const cells = Math.ceil(count / perCell);
  const columns = Math.ceil(cells / rows);
  const [pitch, rowPitch] = [Math.min(CELL.max, box.width / columns), height / rows];
  const gap = Math.min(4, pitch / 6, rowPitch / 6);
  const cellOf = (page: number): number => Math.floor(page / perCell);
  const [hurt, active] = [new Map([...damaged].map((page) => [cellOf(page), page])), new Set(inQuestion.map(cellOf))];
  const shapes = Array.from({ length: cells }, (_, cell): Shape => {
    const page = hurt.get(cell) ?? cell * perCell;
    const owner = indexNames[map.indexes[page] - 1];
    const isNumbered = perCell === 1 && rowPitch >= 18 && textWidth(String(count), 14, 'mono') + 2 <= pitch - gap;
    return {
      key: cellKey(space, cell * perCell),
      look: 'cell',
      x: box.x + (cell % columns) * pitch,
      y: box.y + TITLE_HEIGHT + Math.floor(cell / columns) * rowPitch,
      width: pitch - gap,
      height: rowPitch - gap,
      ...(hurt.has(cell) ? { tone: 'bad' } : paintOf(strip, page)),
      mark: active.has(cell) && map.kinds[page] > 0 ? 'active' : undefined,
      text: hurt.has(cell) && rowPitch >= 16 ? '✕' : isNumbered && strip.colouring !== 'fill' ? String(page) : '',
      size: 14,
      hint: `page ${page}: ${KINDS[map.kinds[page]]}${owner ? `, ${owner}, ${map.fills[page]}% full` : ''}`,
      place: owner ? { space, page } : undefined,
    };
  });
  const long = `${strip.title}, a cell for every ${counted(perCell, 'page')}`;
  const title = perCell > 1 && textWidth(long, 15) < box.width ? long : strip.title;
  const y = box.y + 10;
  return [
    label(`strip ${space}`, title, { x: box.x, y }, { align: 'start', tone: 'strong', size: 15 }),
    ...legendShapes(strip, box.x + textWidth(title, 15) + 18, rightOf(box), y),
    ...shapes,
  ];
}
