import classes from 'clsx';
import { type CSSProperties, memo, type ReactElement } from 'react';
import { placed } from '../../../components/box';
import type { RecordView } from '../../../workers/pages';
import { hueOf } from '../emphasis';
import { hover, select } from '../store';
import type { Chip } from './layout';

interface RecordChipProps {
  readonly chip: Chip;
  readonly id: string;
  readonly isActive: boolean;
  readonly isSelected: boolean;
  readonly isLit: boolean;
  readonly isDimmed: boolean;
}

export function recordName({ role, label, deleted, child }: RecordView): string {
  if (role === 'infimum' || role === 'supremum') return label;
  if (role === 'freed') return 'freed record';
  return child === null ? `record ${label}${deleted ? ', delete-marked' : ''}` : `pointer ${label} to page ${child}`;
}

export const RecordChip = memo(({ chip, id, isActive, isSelected, isLit, isDimmed }: RecordChipProps): ReactElement => {
  const { record, page, slot, isOwner, text, fontSize, box, copy } = chip;
  const spot = { page, origin: record.origin };
  const state = {
    owner: isOwner,
    linked: chip.link,
    painted: chip.isPainted,
    sliver: text === '',
    // In the overview, only the groups that the close-up shows are in full colour.
    pale: chip.isDistant,
    deleted: record.deleted && record.child === null && record.role !== 'freed',
    active: isActive,
    lit: isLit || isSelected,
    dimmed: isDimmed || copy === 'left-behind',
  };
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the listbox holds the focus and takes the keys
    <div
      id={copy ? undefined : id}
      role="option"
      aria-hidden={copy !== null}
      aria-label={recordName(record)}
      aria-selected={isSelected}
      className={classes('moving chip', record.role, record.role === 'freed' ? 'hue-bad' : `hue-${hueOf(slot)}`, state)}
      style={{ ...placed(box), fontSize, '--link': chip.link } as CSSProperties}
      onPointerEnter={() => hover(spot)}
      onPointerLeave={() => hover(null)}
      onClick={() => select(spot)}
    >
      {text}
    </div>
  );
});
