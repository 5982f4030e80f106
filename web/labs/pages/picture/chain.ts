/** The chain of a page: its records in key order, the links between them, and a band behind each group. */
import { groups as grouped } from 'd3-array';
import type { Box } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { type Group, isMarker, OWNED, shortName } from '../groups';
import type { Pane, RecordView } from '../worker';
import { type Emphasis, isRuledOut, RULED_OUT_OPACITY, recordShape } from './emphasis';
import type { Placed, Style } from './flow';
import { type Anchor, between, keyOfPane, label, rightOf, type Shape } from './shape';

const ARROW_GAP_MIN = 7;

export const groupKey = (pane: Pane, id: Group['id']): string => `${keyOfPane(pane)} group ${id}`;
export const groupName = ({ slot, owner }: Group): string => `slot ${slot ?? 'missing'} owns ${owner.owned}`;
export const chipText = (record: RecordView): string =>
  record.child === null ? shortName(record) : `${shortName(record)} ▸ page ${record.child}`;

function limitBroken({ slot, owner }: Group): string | null {
  if (slot === null) return 'no slot';
  if (owner.owned > OWNED.max) return `limit ${OWNED.max}`;
  return owner.role === 'listed' && owner.owned < OWNED.min ? `needs ${OWNED.min}` : null;
}

export interface Chain {
  readonly pane: Pane;
  readonly emphasis: Emphasis;
  readonly style: Style;
  readonly placed: readonly Placed[];
  /** Where the first row's first record goes. */
  readonly left: number;
  readonly top: number;
  /** Groups are named to assistive technology, and say their slot's number because no pointer shows it. */
  readonly isListed: boolean;
  readonly namesSlots: boolean;
  readonly anchorsOf: (group: Group) => readonly Anchor[];
}

const boxIn = ({ left, top, style }: Chain, { x, width, row }: Placed): Box => ({
  x: left + x,
  y: top + row * style.rowPitch,
  width,
  height: style.chipHeight,
});

function bandShapes(chain: Chain, group: Group, members: readonly Placed[], previous: Group | undefined): Shape[] {
  const { pane, style, emphasis } = chain;
  const { padding, foot } = style;
  const [key, broken] = [groupKey(pane, group.id), limitBroken(group)];
  const opacity = isRuledOut(emphasis, group.slot) ? RULED_OUT_OPACITY : 1;
  const beside = previous ? [{ key: groupKey(pane, previous.id), isBeside: true }] : [];
  const bands = grouped(members, ({ row }) => row).map(([, row], i, rows): Shape => {
    const [first, last] = [boxIn(chain, row[0]), boxIn(chain, row[row.length - 1])];
    const isLast = i === rows.length - 1;
    return {
      key: isLast ? key : `${key} row ${i}`,
      look: 'group',
      x: first.x - padding,
      y: first.y - padding,
      width: rightOf(last) - first.x + 2 * padding,
      height: first.height + 2 * padding + foot,
      hue: group.hue,
      tone: broken ? 'bad' : undefined,
      mark: emphasis.slot === group.slot && !emphasis.range ? 'active' : undefined,
      opacity,
      name: isLast && chain.isListed ? groupName(group) : undefined,
      anchors: [...chain.anchorsOf(group), ...(chain.namesSlots ? [] : beside)],
    };
  });
  const widest = bands.reduce((a, b) => (b.width > a.width ? b : a));
  const size = Math.max(14, Math.min(19, Math.round(style.size * 0.68)));
  const count = `owns ${group.owner.owned}${broken ? ` · ${broken}` : ''}`;
  const room = widest.width - padding - 6 - (chain.namesSlots ? 0 : style.chipWidth / 2);
  const text = [
    ...(chain.namesSlots && group.slot !== null ? [`slot ${group.slot} ${count}`] : []),
    count,
    `owns ${group.owner.owned}`,
  ].find((each) => textWidth(each, size) <= room);
  if (foot === 0 || !text) return bands;
  const at = { x: widest.x + padding + 2, y: widest.y + widest.height - (foot + padding) / 2 };
  const tone = broken ? 'bad' : 'strong';
  return [...bands, label(`${key} count`, text, at, { align: 'start', size, hue: group.hue, tone, opacity })];
}

export function chainShapes(chain: Chain): Shape[] {
  const { pane, emphasis, style, placed } = chain;
  const chips = placed.map((each): Shape => {
    const { record, group, width } = each;
    const isOwner = record === group.owner && group.slot !== null;
    const common = recordShape(pane, record, emphasis);
    return {
      ...common,
      ...boxIn(chain, each),
      hue: group.hue,
      slot: group.slot,
      tone: isOwner ? 'owner' : undefined,
      text: isMarker(record) ? shortName(record) : fitted(chipText(record), width - 4, style.size, 'mono'),
      size: isMarker(record) ? style.markerSize : style.size,
      opacity: !common.mark && isRuledOut(emphasis, group.slot, isOwner) ? RULED_OUT_OPACITY : 1,
      anchors: chain.anchorsOf(group),
    };
  });
  const links = chips.slice(1).flatMap((next, i): Shape[] => {
    const [chip, { record }] = [chips[i], placed[i]];
    if (style.gap < ARROW_GAP_MIN || record.next !== placed[i + 1].record.origin) return [];
    const from = { x: rightOf(chip), y: chip.y + chip.height / 2 };
    const to = { ...from, x: next.y === chip.y ? next.x : from.x + style.gap };
    const isNew = emphasis.isChanged && [chip.mark, next.mark].includes('changed');
    const opacity = Math.min(chip.opacity ?? 1, next.opacity ?? 1);
    const key = `${keyOfPane(pane)} link ${chip.key} ${next.key}`;
    return [{ key, look: 'link', ...between(from, to), opacity, mark: isNew ? 'changed' : undefined }];
  });
  const bands = grouped(placed, ({ group }) => group).flatMap(([group, members], i, all) =>
    bandShapes(chain, group, members, all[i - 1]?.[0]),
  );
  return [...bands, ...links, ...chips];
}
