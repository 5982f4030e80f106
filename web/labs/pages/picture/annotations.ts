/** What is drawn over the pages for one step: the cut, the trail of what flew, and where the caption stands. */
import { centreOf, type Point } from '../../kit/motion';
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
  readonly side: 'above' | 'below' | 'left' | 'right' | 'on';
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
  const chip = right ?? left;
  if (!chip) return [];
  const x =
    left && right && left.y === right.y ? (rightOf(left) + right.x) / 2 : right ? right.x - 5 : rightOf(chip) + 5;
  return [
    {
      key: `cut in ${id.number}`,
      alias: 'cut',
      look: 'cut',
      x,
      y: chip.y - CUT_OVERHANG,
      width: 0,
      height: chip.height + 2.6 * CUT_OVERHANG,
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

/** One arc for all the records that changed pages in a step, and one for a separator that rose. */
export function trailShapes(frame: PagesFrame, before: readonly Shape[], after: readonly Shape[]): Shape[] {
  const [was, event] = [finderOf(before), frame.step?.event];
  if (!frame.reshape || !event) return [];
  const moves = after.flatMap((shape) => {
    if (shape.look !== 'record') return [];
    const rose = event.kind === 'pointer-inserted' && shape.mark === 'changed';
    const old = rose ? shape.anchors?.map(({ key }) => was(key)).find(Boolean) : was(shape.key);
    return old && (rose || old.place?.page !== shape.place?.page) ? [{ old, shape }] : [];
  });
  const move = moves[0];
  if (!move) return [];
  const { old, shape } = move;
  const ends =
    old.y > bottomOf(shape) + 60
      ? [topCentre(old), footCentre(shape)]
      : shape.y > bottomOf(old) + 60
        ? [footCentre(old), topCentre(shape)]
        : [topCentre(old), topCentre(shape)];
  return [{ key: `trail ${frame.position}`, look: 'trail', ...between(ends[0], ends[1]) }];
}

export function remarkOf(frame: PagesFrame, shapes: readonly Shape[]): Remark | null {
  const [text, event, find] = [captionOf(frame), frame.step?.event, finderOf(shapes)];
  if (text === null || !event || !('page' in event) || !frame.focus) return null;
  const { space, number } = event.page;
  const page =
    find(
      pageKey(
        space,
        'other' in event && event.kind !== 'merge-chosen' && event.kind !== 'lift-chosen' ? event.other : number,
      ),
    ) ?? find(pageKey(space, number));
  if (!page) return null;
  const chip = find(aliasAt(space, number, originInQuestion(frame) ?? -1));
  const own = shapes.filter(({ within }) => within === pageKey(space, number));
  const cell = event.kind === 'page-freed' ? find(cellKey(space, event.freed)) : undefined;
  const block =
    own.find(({ look, mark }) => look === 'block' && mark) ?? own.find(({ key }) => key === `${page.key} bytes`);
  const band = own.find(({ look, mark }) => look === 'group' && mark);
  const [token, cut] = [find(TOKEN), find('cut')];
  const over = (shape: Shape): Remark => ({ text, at: topCentre(shape), side: 'above' });

  if (cell) return over(cell);
  if (/^(heap-|free-|record-freed|reorganize)/.test(event.kind) && block) return over(block);
  if (/^(search-ended|record-read)/.test(event.kind) && token)
    return { text, at: { x: rightOf(token), y: centreOf(token).y }, side: 'right' };
  if (event.kind === 'boundary-chosen' && cut) return over(cut);
  if (event.kind.startsWith('pointer-')) return { text, at: { x: rightOf(page), y: centreOf(page).y }, side: 'right' };
  if (/slot|owner/.test(event.kind) && band)
    return { text, at: { x: cut ? cut.x : centreOf(band).x, y: cut ? cut.y + 6 : band.y }, side: 'above' };
  if (chip && !('other' in event))
    return chip.hue === 0 ? { text, at: { x: rightOf(chip), y: centreOf(chip).y }, side: 'right' } : over(chip);
  return { text, at: footCentre(page), side: 'on' };
}
