import classes from 'clsx';
import { type FormEvent, type ReactElement, useEffect, useState } from 'react';
import { create } from 'zustand';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { hexByte } from '../../../components/wording';
import { act } from '../actions';
import { lab } from '../lab';
import type { PageView } from '../worker';
import styles from './dock.module.css';

interface Edit {
  readonly offset: string;
  readonly value: string;
}

const useEdit = create<Edit>(() => ({ offset: '', value: '' }));

/** Places in this page that are worth trying, and the bits to flip there. Which check objects is for the user to find. */
function suggestions({
  listed,
  format,
  fixedFields,
  slots,
  bytes,
}: PageView): { name: string; offset: number; flip: number }[] {
  const lastByteOf = (name: string): number => (fixedFields.find((field) => field.name === name)?.end ?? 1) - 1;
  const fixed = [
    { name: 'The heap top', offset: lastByteOf('heap top') - 1, flip: 0xc0 },
    { name: 'The count of records', offset: lastByteOf('records'), flip: 1 },
    { name: 'A directory slot', offset: bytes.length - 9 - 2 * (slots.length >> 1), flip: 8 },
  ];
  const record = listed[listed.length >> 1];
  const count = slots[slots.length >> 1] - format.fixedHeaderBytes;
  if (record.role !== 'listed' || !bytes[count]) return fixed;
  return [
    { name: 'A key', offset: record.origin, flip: 0x80 },
    { name: 'A link to the next record', offset: record.origin - 2, flip: 0x40 },
    { name: 'An owner’s count', offset: count, flip: bytes[count] ^ (bytes[count] - 1) },
    { name: 'A heap number', offset: record.origin - format.fixedHeaderBytes + 1, flip: 0x80 },
    ...fixed,
    { name: 'A row’s own data', offset: record.end - (record.fields.length > 0 ? 1 : 4), flip: 1 },
  ];
}

function problemWith({ offset, value }: Edit, pageSize: number): string | null {
  if (!/^\d+$/.test(offset.trim()) || Number(offset) >= pageSize)
    return `The offset must be a number from 0 to ${pageSize - 1}.`;
  return /^(0x)?[\da-f]{1,2}$/i.test(value.trim()) ? null : 'The new value must be one byte in hex, from 00 to ff.';
}

export function DamageForm({ page }: { readonly page: PageView }): ReactElement {
  const edit = useEdit();
  const setEdit = (change: Edit): void => useEdit.setState(change);
  const [problem, setProblem] = useState<string | null>(null);
  const selectedByte = lab.use(({ view }) => view.selected?.byte);
  const damage = lab.use(({ step }) => (step?.after.step?.event.kind === 'damaged' ? step.after.step.event : null));
  const soundByte = (offset: number): number => (damage?.offset === offset ? damage.old : page.bytes[offset]);
  const aimAt = (offset: number, flip: number): void =>
    setEdit({ offset: String(offset), value: hexByte(soundByte(offset) ^ flip) });
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new selection should overwrite what was typed
  useEffect(() => {
    if (selectedByte !== undefined) aimAt(selectedByte, 0xff);
  }, [selectedByte]);

  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    const wrong = problemWith(edit, page.bytes.length);
    setProblem(wrong);
    if (!wrong)
      void act({ kind: 'damage', page: page.id, offset: Number(edit.offset), value: Number.parseInt(edit.value, 16) });
  };
  const choices = suggestions(page);
  return (
    <form className={ui.stack} onSubmit={onSubmit}>
      <p>
        Change one byte of page {page.id.number}, and see which check notices. You can also click a byte under Bytes
        first.
      </p>
      <select
        aria-label="What to damage"
        value={choices.findIndex(({ offset }) => String(offset) === edit.offset)}
        onChange={({ target }) => aimAt(choices[Number(target.value)].offset, choices[Number(target.value)].flip)}
      >
        <option value={-1} disabled>
          Choose a target…
        </option>
        {choices.map(({ name }, i) => (
          <option key={name} value={i}>
            {name}
          </option>
        ))}
      </select>
      <div className={styles.fields}>
        <label className={classes(ui.stack, ui.note)}>
          Offset
          <input
            className={ui.mono}
            value={edit.offset}
            onChange={({ target }) => setEdit({ ...edit, offset: target.value })}
          />
        </label>
        <label className={classes(ui.stack, ui.note)}>
          New value (hex)
          <input
            className={ui.mono}
            value={edit.value}
            onChange={({ target }) => setEdit({ ...edit, value: target.value })}
          />
        </label>
        <Button type="submit">Change it</Button>
        <Button disabled={!damage} onClick={() => act({ kind: 'repair' })}>
          Put it back
        </Button>
      </div>
      {problem && (
        <p className={ui.problem} role="alert">
          {problem}
        </p>
      )}
    </form>
  );
}
