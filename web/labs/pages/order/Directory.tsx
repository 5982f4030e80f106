/** The parts of the key-order picture that belong to the directory: the groups, the slots and their pointers. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { bottomOf, middleOf, placed } from '../../../components/box';
import { Curve } from '../../../components/widgets/Curve';
import { type Emphasis, hueOf } from '../emphasis';
import { hover, select } from '../store';
import type { GroupBox, OrderLayout, SlotBox } from './layout';

interface DirectoryProps {
  readonly layout: OrderLayout;
  readonly page: number;
  readonly emphasis: Emphasis;
  /** The slot that the user points at, directly or through one of its records. */
  readonly litSlot: number | null;
}

const OWNED = { min: 4, max: 8 } as const;
const CAPTION_WIDTH_MIN = 84;
const SLOT_LABEL_WIDTH = { word: 52, number: 17 } as const;

/** A search has ruled out every group up to the low slot's, except for its owner, from which the walk starts. */
export function isRuledOut({ range }: Emphasis, slot: number | null, isOwner = false): boolean {
  return range !== null && slot !== null && (slot < range.low || (slot === range.low && !isOwner) || slot > range.high);
}

export const isThin = ({ box }: SlotBox): boolean => box.width < SLOT_LABEL_WIDTH.number;

function limitBroken({ group: { slot, owner } }: GroupBox): string | null {
  if (slot === null) return 'no slot';
  if (owner.owned > OWNED.max) return `limit ${OWNED.max}`;
  return owner.role === 'listed' && owner.owned < OWNED.min ? `needs ${OWNED.min}` : null;
}

const nameOf = ({ group }: GroupBox): string => `slot ${group.slot ?? 'missing'} owns ${group.owner.owned}`;

function GroupFrame({ frame, isDimmed }: { readonly frame: GroupBox; readonly isDimmed: boolean }): ReactElement {
  const { group, box, caption } = frame;
  const broken = limitBroken(frame);
  const count = `owns ${group.owner.owned}${broken ? ` · ${broken}` : ''}`;
  const hasRoom = box.width >= CAPTION_WIDTH_MIN;
  return (
    <li
      className={classes('moving group', `hue-${hueOf(group.slot)}`, { broken, bare: !caption, dimmed: isDimmed })}
      style={placed(box)}
      aria-hidden={frame.isCopy}
      aria-label={nameOf(frame)}
    >
      <span className={classes('caption', caption)} aria-hidden="true">
        {(caption === 'count' || (caption && hasRoom)) && <span>{count}</span>}
        {caption === 'slot-and-count' && group.slot !== null && !(broken && box.width < 2 * CAPTION_WIDTH_MIN) && (
          <b>{`${box.width > 44 ? 'slot ' : ''}${group.slot} ▾`}</b>
        )}
      </span>
    </li>
  );
}

export function Directory({ layout, page, emphasis, litSlot }: DirectoryProps): ReactElement {
  const { range } = emphasis;
  const isInQuestion = (slot: number): boolean => slot === emphasis.slot || slot === litSlot;
  // In a crowd, only what shows more than the canvas does gets an element.
  const slots = layout.slots.filter(
    (each) =>
      !layout.isCrowded ||
      !isThin(each) ||
      isInQuestion(each.slot) ||
      each.slot === range?.low ||
      each.slot === range?.high,
  );
  return (
    <>
      <ul aria-label="Slot groups">
        {layout.groups.map((frame, i) =>
          !layout.isCrowded || frame.caption || limitBroken(frame) ? (
            <GroupFrame key={frame.key} frame={frame} isDimmed={isRuledOut(emphasis, frame.group.slot)} />
          ) : (
            <li key={i} aria-label={nameOf(frame)} />
          ),
        )}
      </ul>
      <svg className="lines" aria-hidden="true">
        {layout.slots.map(
          ({ slot, box, owner }) =>
            owner &&
            (layout.allPointers || isInQuestion(slot)) && (
              <Curve
                key={layout.allPointers ? slot : `${slot === emphasis.slot}`}
                className={classes('pointer', `hue-${hueOf(slot)}`, {
                  active: isInQuestion(slot),
                  dimmed: isRuledOut(emphasis, slot, true),
                })}
                from={[middleOf(box), box.y]}
                to={[middleOf(owner), bottomOf(owner)]}
              />
            ),
        )}
      </svg>
      <div aria-hidden="true">
        {slots.map(({ slot, box, owner }) => (
          <div
            key={slot}
            className={classes('moving slot', owner ? `hue-${hueOf(slot)}` : 'hue-bad', {
              active: isInQuestion(slot),
              thin: box.width < SLOT_LABEL_WIDTH.number,
              dimmed: isRuledOut(emphasis, slot, true),
            })}
            style={placed(box)}
            onPointerEnter={() => hover({ page, slot })}
            onPointerLeave={() => hover(null)}
            onPointerDown={() => select({ page, slot })}
          >
            {box.width >= SLOT_LABEL_WIDTH.word ? `slot ${slot}` : box.width >= SLOT_LABEL_WIDTH.number && slot}
            {(slot === range?.low || slot === range?.high) && (
              <small
                className={classes('bound', slot === range.low ? 'low' : 'high', {
                  narrow: box.width < SLOT_LABEL_WIDTH.word,
                })}
              >
                {slot === range.low ? 'low' : 'high'}
                {box.width < SLOT_LABEL_WIDTH.number && ` ${slot}`}
              </small>
            )}
          </div>
        ))}
      </div>
    </>
  );
}
