/** A page above the leaves, in the tree: only its separator keys, all of them or those around the one in question. */
import { clamp } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { isMarker, shortName } from '../groups';
import type { Spot } from '../view';
import type { Pane } from '../worker';
import { emphasisOf, recordShape } from './emphasis';
import { bottomOf, label, type PageAt, pageKey, recordKey, rightOf, type Shape, TOKEN } from './shape';

export const TITLE_HEIGHT = 30;
/** In a lower box the title stands beside the keys. */
export const STACKED_HEIGHT_MIN = 60;

const GAP = 5;
const MARGIN = 8;
const SIZES = [20, 16, 14];

const sizesFor = (height: number): number[] => SIZES.slice(height >= 84 ? 0 : height >= STACKED_HEIGHT_MIN ? 1 : 2);
const pitchOf = (characters: number, size: number): number => size * (0.6 * Math.max(3, characters) + 0.6) + GAP;
const indentOf = (number: number, height: number): number =>
  MARGIN + (height < STACKED_HEIGHT_MIN ? textWidth(`page ${number}`, 15) + 6 : 0);

/** The width that a page needs for so many keys, at the largest size or at the least. */
export function widthForKeys(
  number: number,
  keys: number,
  characters: number,
  height: number,
  isTight = false,
): number {
  const size = isTight ? SIZES[2] : sizesFor(height)[0];
  return indentOf(number, height) + keys * pitchOf(characters, size) - GAP + MARGIN;
}

export const moreKey = (space: number, number: number, side: 'before' | 'after'): string =>
  `${pageKey(space, number)} more ${side}`;

export function separatorShapes(
  { frame, number, box }: PageAt,
  pane: Pane,
  characters: number,
  selected: Spot | null,
): Shape[] {
  const emphasis = emphasisOf(frame, pane, selected);
  const isInline = box.height < STACKED_HEIGHT_MIN;
  const [left, top] = [box.x + indentOf(number, box.height), box.y + (isInline ? 4 : TITLE_HEIGHT)];
  const room = rightOf(box) - MARGIN - left + GAP + 0.01;
  const all = pane.listed.filter((record) => !isMarker(record));
  const size = sizesFor(box.height).find((each) => all.length * pitchOf(characters, each) <= room) ?? SIZES[2];
  const pitch = pitchOf(characters, size);
  const places = Math.max(1, Math.floor(room / pitch));
  const count = all.length <= places ? all.length : Math.max(1, places - 1);
  const open = new Set(frame.inQuestion.length > 0 ? frame.panes.map(({ id }) => id.number) : []);
  const at = [
    all.findIndex(({ origin }) => origin === (selected?.page === number ? selected.origin : emphasis.origin)),
    all.findIndex(({ child }) => child !== null && open.has(child)),
  ];
  const from = clamp((at.find((each) => each >= 0) ?? all.length >> 1) - (count >> 1), 0, all.length - count);
  const indent = count < all.length && places > 1 ? (room - count * pitch) / 2 : 0;
  const height = bottomOf(box) - top - (isInline ? 4 : MARGIN);
  const chips = all.slice(from, from + count).map((record, i): Shape => {
    const below = record.identity.replace(/^\d+/, (level) => String(Number(level) - 1));
    const isNew = emphasis.isChanged && record.origin === emphasis.origin;
    return {
      ...recordShape(pane, record, emphasis),
      x: left + indent + i * pitch,
      y: top,
      width: pitch - GAP,
      height,
      hue: 0,
      text: fitted(shortName(record), pitch - GAP - 4, size, 'mono'),
      size,
      // A new separator is a copy of a key below it, and rises from there.
      anchors: isNew ? [{ key: recordKey(pane, { ...record, identity: below }) }, { key: TOKEN }] : [],
    };
  });
  const more = (side: 'before' | 'after', x: number): Shape =>
    label(moreKey(pane.id.space, number, side), '…', { x, y: top + height / 2 }, { tone: 'soft' });
  return [
    ...chips,
    ...(indent > 0 && from > 0 ? [more('before', left + indent / 2)] : []),
    ...(indent > 0 && from + count < all.length ? [more('after', rightOf(chips[count - 1]) + indent / 2)] : []),
  ];
}
