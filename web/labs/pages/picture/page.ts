/** One page in a box: open, with its records; or closed, with its range of keys and how full it is. */
import { counted, percent } from '../../../components/wording';
import { fitted, textWidth } from '../../kit/text';
import type { Spot } from '../view';
import type { Pane, TreePage } from '../worker';
import { type Company, interiorShapes } from './interior';
import { STACKED_HEIGHT_MIN, separatorShapes, TITLE_HEIGHT } from './separators';
import { bottomOf, cellKey, label, type PageAt, pageKey, rightOf, type Shape } from './shape';

/** A narrower leaf has no room for its range. */
export const RANGED_WIDTH_MIN = 38;

export function pageShape(
  { frame, index, number, box }: PageAt,
  pages: readonly Pick<TreePage, 'records' | 'fill' | 'firstKey'>[],
): Shape {
  const [{ records, firstKey }, { space }] = [pages[0], index];
  const fill = pages.reduce((sum, page) => sum + page.fill, 0) / pages.length;
  const what =
    pages.length > 1 ? `${pages.length} pages from page ${number}` : `page ${number}, ${counted(records, 'record')}`;
  const name = `${what}, ${percent(fill)} full${firstKey && `, first key ${firstKey}`}`;
  const event = frame.step?.event;
  const isOwn = index.id === frame.focus?.index.id;
  const isAllocated = isOwn && event?.kind === 'page-allocated' && event.other === number;
  return {
    key: pageKey(space, number),
    look: 'page',
    ...box,
    amount: fill,
    name,
    hint: name,
    list: index.id,
    place: { space, page: number },
    mark: isAllocated ? 'changed' : isOwn && frame.inQuestion.includes(number) ? 'active' : undefined,
    anchors: frame.reshape ? [{ key: cellKey(space, number) }] : [],
  };
}

export function closedLabels(
  { index, number, box }: PageAt,
  [first, last]: readonly [string, string],
  fill: number,
): Shape[] {
  const key = pageKey(index.space, number);
  const [x, room] = [box.x + box.width / 2, box.width - 4];
  const title = [`page ${number}`, String(number)].find((text) => textWidth(text.padEnd(2, '0')) <= room);
  const whole = first === last ? first : `${first} … ${last}`;
  // Three large lines need more height beneath the title than one.
  const size = room > 130 && box.height > (textWidth(whole, 18, 'mono') <= room ? 80 : 110) ? 18 : 14;
  const ends = [first, last].map((text) => fitted(text, room, size, 'mono'));
  const isInLine = textWidth(whole, size, 'mono') <= room;
  const isInRows = box.height >= 84;
  const lines = box.width < RANGED_WIDTH_MIN ? [] : isInLine ? [whole] : isInRows ? [ends[0], '⋮', ends[1]] : [];
  const hasTitle = title !== undefined && (box.height >= 44 || lines.length === 0);
  const middle = box.y + box.height / 2 + (hasTitle && box.height < 120 ? 9 : 0);
  const hasFill = box.height >= 120 && textWidth('100%') <= room;
  return [
    ...(hasTitle
      ? [label(`${key} number`, title, { x, y: box.y + Math.min(14, box.height / 2) }, { tone: 'soft' })]
      : []),
    ...lines.map((text, i) =>
      label(
        `${key} range ${lines.length} ${i}`,
        text,
        { x, y: middle + (i - (lines.length - 1) / 2) * (size + 3) },
        { tone: 'code', size },
      ),
    ),
    ...(hasFill ? [label(`${key} share`, percent(fill), { x, y: bottomOf(box) - 13 }, { tone: 'soft' })] : []),
  ].map((shape) => ({ ...shape, within: key }));
}

function titleShapes({ frame, index, number, box }: PageAt, pane: Pane, isInline: boolean): Shape[] {
  const key = pageKey(index.space, number);
  const size = box.height > 380 ? 19 : 15;
  const y = box.y + (isInline ? box.height / 2 : size + 1);
  const isRoot = frame.trees.some(
    ({ summary, index: own }) => own.id === index.id && summary.root === number && summary.pageCount > 1,
  );
  const title =
    [...(isRoot && !isInline ? [`page ${number} · root`] : []), `page ${number}`].find(
      (text, i, all) => i === all.length - 1 || textWidth(text, size) < box.width - 16,
    ) ?? '';
  const latch = frame.step?.latches.find(
    ({ latch: kind, page }) => kind === 'page' && page.space === index.space && page.number === number,
  );
  const full = `${percent(pane.fill)} full`;
  const records = counted(pane.header.records, pane.header.level > 0 ? 'pointer' : pane.isClustered ? 'row' : 'record');
  const use = latch && (latch.mode === 'X' ? 'being changed' : 'being read');
  const notes = [
    ...(pane.isListWhole ? [] : ['the chain is broken, and drawn as far as it leads', 'broken chain']),
    ...(use ? [`${use} · ${records} · ${full}`] : []),
    `${records} · ${full}`,
    full,
  ];
  const note = isInline
    ? undefined
    : notes.find((text) => textWidth(text, size - 1) + textWidth(title, size) + 36 < box.width);
  const tone = pane.isListWhole ? 'soft' : 'bad';
  return [
    label(`${key} title`, title, { x: box.x + (isInline ? 7 : 12), y }, { align: 'start', tone: 'strong', size }),
    ...(note ? [label(`${key} fill`, note, { x: rightOf(box) - 12, y }, { align: 'end', tone, size: size - 1 })] : []),
  ];
}

interface Opening {
  readonly selected: Spot | null;
  readonly company?: Company;
  /** For a page that shows only its separators: the length of the longest. */
  readonly characters?: number;
}

export function openShapes(at: PageAt, pane: Pane, { selected, company, characters }: Opening): Shape[] {
  const { box, frame, index, number } = at;
  const outline = pageShape(at, [
    { records: pane.header.records, fill: pane.fill, firstKey: pane.header.records > 0 ? pane.listed[1].label : '' },
  ]);
  const margin = box.width > 700 && box.height > 380 ? 20 : 8;
  const inner = {
    x: box.x + margin,
    y: box.y + TITLE_HEIGHT,
    width: box.width - 2 * margin,
    height: box.height - TITLE_HEIGHT - margin,
  };
  const isVacated = index.id === frame.focus?.index.id && frame.reshape?.vacated.includes(number);
  const inside = isVacated
    ? [
        label(
          `${outline.key} vacated`,
          'empty',
          { x: box.x + box.width / 2, y: box.y + box.height / 2 },
          { tone: 'soft', size: 18 },
        ),
      ]
    : characters === undefined
      ? interiorShapes(frame, pane, inner, selected, company)
      : separatorShapes(at, pane, characters, selected);
  const title = titleShapes(at, pane, characters !== undefined && box.height < STACKED_HEIGHT_MIN).slice(
    0,
    isVacated ? 1 : 2,
  );
  return [
    { ...outline, amount: 0, hint: undefined, tone: isVacated ? 'adrift' : 'open' },
    ...[...title, ...inside].map((shape) => ({ ...shape, within: outline.key })),
  ];
}
