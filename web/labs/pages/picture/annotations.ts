/** What is drawn over the pages for one step: the cut, the trail of what flew, and where the caption stands. */
import { type Box, centreOf, clamp, type Point } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { originInQuestion, paneOf } from '../groups';
import type { PagesFrame } from '../worker';
import { captionOf } from './choreography';
import {
  aliasAt,
  between,
  bottomOf,
  cellKey,
  finderOf,
  footCentre,
  pageKey,
  rightOf,
  type Shape,
  TOKEN,
  topCentre,
} from './shape';

export interface Remark {
  readonly text: string;
  readonly at: Point;
  readonly side: 'above' | 'right';
}

const CUT_OVERHANG = 16;

/** The line between two records at which a page or a group is cut. */
export function cutShapes(frame: PagesFrame, shapes: readonly Shape[]): Shape[] {
  const [cut, event, find] = [frame.reshape?.cut, frame.step?.event, finderOf(shapes)];
  const pane = cut ? paneOf(frame, cut.page) : event?.kind === 'slot-split' ? frame.focus?.page : undefined;
  if (!pane) return [];
  const { listed, id } = pane;
  const owner = listed.findIndex(({ origin }) => event?.kind === 'slot-split' && origin === event.origin);
  const last = !cut ? owner : cut.side === 'left' ? cut.count : listed.length - 2 - cut.count;
  const [left, right] = [listed[last], listed[last + 1]].map(
    (record) => record && find(aliasAt(id.space, id.number, record.origin)),
  );
  const chip = left ?? right;
  if (!chip) return [];
  const x = left && right && left.y === right.y ? (rightOf(left) + right.x) / 2 : left ? rightOf(left) + 4 : chip.x - 4;
  const isWrapped = shapes.some(
    ({ look, within, y, tone }) => look === 'record' && within === chip.within && tone !== 'freed' && y !== chip.y,
  );
  const overhang = isWrapped ? 3 : CUT_OVERHANG;
  return [
    {
      key: `cut in ${id.number}`,
      alias: 'cut',
      look: 'cut',
      x,
      y: chip.y - overhang,
      width: 0,
      height: chip.height + 2.6 * overhang,
    },
  ];
}

/** The records that are about to move stand out, from the moment that the cut is drawn. */
export function leaving(frame: PagesFrame): Set<string> {
  const cut = frame.reshape?.cut;
  const pane = cut && paneOf(frame, cut.page);
  if (!cut || !pane) return new Set();
  const records = pane.listed.slice(1, -1);
  const moving = cut.side === 'left' ? records.slice(0, cut.count) : records.slice(records.length - cut.count);
  return new Set(moving.map(({ origin }) => aliasAt(pane.id.space, cut.page, origin)));
}

/** Keeps what changed pages in a step marked, with one arc for the way that it took. A separator that rose has one too. */
export function withTrail(frame: PagesFrame, before: readonly Shape[], after: readonly Shape[]): readonly Shape[] {
  const [was, event] = [finderOf(before), frame.step?.event];
  if (!frame.reshape || !event) return after;
  const moves = after.flatMap((shape) => {
    if (shape.look !== 'record') return [];
    const rose = event.kind === 'pointer-inserted' && shape.mark === 'changed';
    const old = rose ? shape.anchors?.map(({ key }) => was(key)).find(Boolean) : was(shape.key);
    return old && (rose || old.place?.page !== shape.place?.page) ? [{ old, shape }] : [];
  });
  const move = moves[0];
  if (!move) return after;
  const moved = new Set(moves.map(({ shape }) => shape));
  const marked = after.map((shape): Shape => (moved.has(shape) ? { ...shape, mark: shape.mark ?? 'seen' } : shape));
  // The root shrinks from where its records were, and its new edge shows the way that they took.
  if (event.kind === 'root-raised') return marked;
  const { old, shape } = move;
  const ends =
    old.y > bottomOf(shape) + 60
      ? [topCentre(old), footCentre(shape)]
      : shape.y > bottomOf(old) + 60
        ? [footCentre(old), topCentre(shape)]
        : [topCentre(old), topCentre(shape)];
  return [...marked, { key: `trail ${frame.position}`, look: 'trail', ...between(ends[0], ends[1]) }];
}

/** About where a caption will be, so that no label is left half under it. */
export function boxOfRemark({ text, at, side }: Remark, room: Box): Box {
  const [width, height] = [textWidth(text, 15) + 22, 30];
  const x = clamp(side === 'right' ? at.x + 8 : at.x - width / 2, 0, rightOf(room) - width);
  return { x, y: side === 'right' ? at.y - height / 2 : at.y - 8 - height, width, height };
}

export function remarkOf(frame: PagesFrame, shapes: readonly Shape[]): Remark | null {
  const [text, event, find] = [captionOf(frame), frame.step?.event, finderOf(shapes)];
  if (text === null || !event || !('page' in event) || !frame.focus) return null;
  const { space, number } = event.page;
  const receiver = 'other' in event && !event.kind.endsWith('-chosen') ? find(pageKey(space, event.other)) : undefined;
  const page = receiver ?? find(pageKey(space, number));
  if (!page) return null;
  const chip = find(aliasAt(space, number, originInQuestion(frame) ?? -1));
  const own = shapes.filter(({ within }) => within === pageKey(space, number));
  const cell = event.kind === 'page-freed' ? find(cellKey(space, event.freed)) : undefined;
  const block =
    own.find(({ look, mark }) => look === 'block' && mark) ?? own.find(({ key }) => key === `${page.key} bytes`);
  const band = own.find(({ look, mark }) => look === 'group' && mark);
  const top = Math.min(...own.flatMap(({ look, y }) => (look === 'group' ? [y] : [])));
  const [token, cut] = [find(TOKEN), find('cut')];
  const over = (shape: Shape): Remark => ({ text, at: topCentre(shape), side: 'above' });

  if (cell) return over(cell);
  if (/^(heap-|free-|record-freed|reorganize)/.test(event.kind) && block) return over(block);
  if (event.kind === 'search-ended' && token)
    return { text, at: { x: rightOf(token), y: centreOf(token).y }, side: 'right' };
  if (event.kind === 'boundary-chosen' && cut) {
    if (cut.y < top + cut.height / 2) return { text, at: { x: cut.x, y: Math.min(cut.y, top) }, side: 'above' };
    // Above a later row it would cover records, so it stands at the end of that row.
    const { y } = centreOf(cut);
    const row = own.filter((shape) => shape.look === 'record' && shape.y < y && y < bottomOf(shape));
    return { text, at: { x: Math.max(cut.x, ...row.map(rightOf)), y }, side: 'right' };
  }
  if (event.kind.startsWith('pointer-')) return { text, at: { x: rightOf(page), y: centreOf(page).y }, side: 'right' };
  if (/slot|owner/.test(event.kind) && band)
    return {
      text,
      at: {
        x: cut ? cut.x : centreOf(band).x,
        y: top,
      },
      side: 'above',
    };
  if (chip && !('other' in event))
    return chip.hue === 0 ? { text, at: { x: rightOf(chip), y: centreOf(chip).y }, side: 'right' } : over(chip);
  return { text, at: { x: page.x + page.width * 0.78, y: page.y + (page.y < 70 ? 70 : 0) }, side: 'above' };
}
