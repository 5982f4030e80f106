/** The directory of a page: its slots side by side, each pointing at its owner. A dense page also has a column for each group. */
import type { Box } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { type Group, isMarker } from '../groups';
import type { Pane } from '../worker';
import { groupKey, groupName } from './chain';
import { type Emphasis, isRuledOut, RULED_OUT_OPACITY } from './emphasis';
import { between, footCentre, keyOfPane, label, recordKey, rightOf, type Shape, topCentre } from './shape';

const TITLE = 'directory';
const SLOT_ASPECT = 2.5;
const SLOT_PITCH_MIN = 68;

export const columnKey = (pane: Pane, { id }: Group): string => `${groupKey(pane, id)} column`;

export function slotShapes(pane: Pane, emphasis: Emphasis, row: Box): Shape[] {
  const { space, number } = pane.id;
  const count = pane.slots.length;
  const pitch = Math.min(Math.max(SLOT_PITCH_MIN, row.height * SLOT_ASPECT), row.width / count);
  const gap = Math.min(8, pitch / 6);
  const left = row.x + (row.width - pitch * count + gap) / 2;
  const size = Math.max(14, Math.round(row.height * 0.42));
  const keyOf = (slot: number): string => `${keyOfPane(pane)} slot ${pane.groups[slot].id}`;
  const fits = (text: string): boolean => textWidth(text, size, 'mono') + 4 <= pitch - gap;
  const prefix = fits(`slot ${count - 1}`) ? 'slot ' : '';
  const listed = new Set(pane.listed.map(({ origin }) => origin));
  const slots = pane.slots.map(
    (origin, slot): Shape => ({
      key: keyOf(slot),
      look: 'slot',
      x: left + slot * pitch,
      y: row.y,
      width: pitch - gap,
      height: row.height,
      hue: pane.groups[slot].colour,
      tone: listed.has(origin) ? undefined : 'bad',
      mark: emphasis.slot === slot ? 'active' : undefined,
      opacity: isRuledOut(emphasis, slot, true) ? RULED_OUT_OPACITY : 1,
      text: fits(String(count - 1)) ? `${prefix}${slot}` : '',
      size,
      slot,
      place: { space, page: number, slot },
      anchors: slot > 0 ? [{ key: keyOf(slot - 1), isBeside: true }] : [],
    }),
  );
  const at = { x: left - 14, y: row.y + row.height / 2 };
  const hasTitle = at.x - textWidth(TITLE, size) > row.x;
  return hasTitle
    ? [...slots, label(`${keyOfPane(pane)} directory`, TITLE, at, { align: 'end', tone: 'soft', size })]
    : slots;
}

/** A pointer that would cross another row of records is drawn only while its slot is in question. */
export function pointerShapes(pane: Pane, slots: readonly Shape[], chain: readonly Shape[]): Shape[] {
  const chips = new Map(chain.flatMap((shape) => (shape.look === 'record' ? [[shape.place?.origin, shape]] : [])));
  const isOneRow = new Set(Array.from(chips.values(), ({ y }) => y)).size === 1;
  return slots.flatMap((slot): Shape[] => {
    const owner = slot.look === 'slot' ? chips.get(pane.slots[slot.slot ?? -1]) : undefined;
    if (!owner || !(isOneRow || slot.mark)) return [];
    const { hue, mark, opacity } = slot;
    return [
      {
        key: `${slot.key} pointer`,
        look: 'pointer',
        ...between(topCentre(slot), footCentre(owner)),
        hue,
        mark,
        opacity,
      },
    ];
  });
}

/** Every record is a brick in its group's column, and a fan leads from some of the columns up to their close-up. */
export function columnShapes(
  pane: Pane,
  groups: readonly Group[],
  slots: readonly Shape[],
  closeUp: readonly Shape[],
  brick: number,
  isListed: boolean,
): Shape[] {
  const columns = groups.flatMap((group): Shape[] => {
    const slot = slots[group.slot ?? -1];
    if (!slot) return [];
    const { x, y, width, hue, opacity, place } = slot;
    const [amount, name] = [group.records.length, isListed ? groupName(group) : undefined];
    const holds = group.records.map((record) => `column of ${recordKey(pane, record)}`);
    const anchors = holds
      .slice(isMarker(group.owner) ? -2 : -1)
      .slice(0, 1)
      .map((key) => ({ key }));
    const box = { x, y: y - 3 - Math.min(9, amount) * brick, width, height: Math.min(9, amount) * brick };
    return [
      {
        key: columnKey(pane, group),
        look: 'column',
        ...box,
        amount,
        hue,
        opacity,
        place,
        slot: group.slot,
        name,
        holds,
        anchors,
      },
    ];
  });
  const bands = closeUp.filter(({ look }) => look === 'group');
  const near = columns.filter(({ key }) => bands.some((band) => `${band.key} column` === key));
  if (near.length === 0) return columns;
  const [from, to] = [near[0].x, rightOf(near[near.length - 1])];
  const [left, right] = [Math.min(...bands.map(({ x }) => x)), Math.max(...bands.map(rightOf))];
  const [y, foot] = [Math.max(...bands.map((band) => band.y + band.height)), slots[0].y - 3 - 8 * brick];
  const fan = { x: from, y, width: to - from, height: Math.max(0, foot - y), amount: left, mouth: right - left };
  const lens = { x: from - 1, y: foot, width: to - from + 2, height: slots[0].y - foot };
  return [
    { key: `${keyOfPane(pane)} close-up`, look: 'fan', ...fan },
    { key: `${keyOfPane(pane)} lens`, look: 'fan', ...lens, amount: lens.x, mouth: lens.width },
    ...columns,
  ];
}

/** Where slots are too thin for their numbers, the ends of what a search has left are numbered beneath them. */
export function boundShapes(pane: Pane, { range }: Emphasis, slots: readonly Shape[], row: Box): Shape[] {
  const { low, high } = range ?? { low: 0, high: pane.slots.length - 1 };
  if (!slots[low] || !slots[high] || slots[low].text) return [];
  const [key, y] = [`${keyOfPane(pane)} bounds`, row.y + row.height + 5];
  const [x, right] = [slots[low].x, rightOf(slots[high])];
  const text = range ? `slots ${low} to ${high}` : `directory: ${pane.slots.length} slots`;
  const half = textWidth(text, 15) / 2;
  const at = { x: Math.max(row.x + half, Math.min(rightOf(row) - half, (x + right) / 2)), y: y + 14 };
  return [
    { key, look: 'block', tone: 'solid', hue: 0, x, y, width: right - x, height: 3 },
    label(`${key} label`, text, at, { size: 15, tone: range ? 'strong' : 'soft' }),
  ];
}
