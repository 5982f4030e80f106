/** The buttons that work on the rows of the table in focus. */
import { type ReactElement, useId } from 'react';
import { create } from 'zustand';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { counted } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { DockMenu, useCloseMenu } from '../../kit/Dock';
import { act, useKeyField } from '../actions';
import type { IndexEntry, LoadOrder, PagesAction } from '../worker';
import styles from './dock.module.css';

const ORDERS: readonly [LoadOrder, string][] = [
  ['ascending', 'Ascending'],
  ['descending', 'Descending'],
  ['random', 'Random'],
];
const LOAD_COUNTS = [5, 20, 100, 1000, 10_000];

const useLoad = create(() => ({ count: 20 }));

type Table = IndexEntry['table'] | undefined;

/** Without an action there is nothing that it could do. */
function ActButton({
  action,
  label,
  title,
}: {
  readonly action: PagesAction | null | undefined;
  readonly label: string;
  readonly title?: string;
}): ReactElement {
  const close = useCloseMenu();
  function onClick(): void {
    close();
    if (action) void act(action);
  }
  return (
    <Button disabled={!action} title={title} onClick={onClick}>
      {label}
    </Button>
  );
}

function LoadForm({ table }: { readonly table: Table }): ReactElement {
  const count = useLoad((state) => state.count);
  return (
    <>
      <label className={ui.row}>
        Load
        <select
          aria-label="Rows to load"
          value={count}
          onChange={({ target }) => useLoad.setState({ count: Number(target.value) })}
        >
          {LOAD_COUNTS.map((each) => (
            <option key={each} value={each}>
              {counted(each, 'row')}
            </option>
          ))}
        </select>
        whose keys are:
      </label>
      <div className={ui.row}>
        {ORDERS.map(([order, label]) => (
          <ActButton key={order} label={label} action={table && { kind: 'load', table, order, count }} />
        ))}
      </div>
    </>
  );
}

export function RowButtons({ index }: { readonly index: IndexEntry | undefined }): ReactElement {
  const text = useKeyField((state) => state.text);
  const problemId = useId();
  const key = text.trim() === '' ? null : Number(text);
  const isKeyBad = key !== null && !/^\s*-?\d{1,15}\s*$/.test(text);
  const table = index?.buttonProblem ? null : index?.table;
  const keyed = isKeyBad ? null : table;
  const name = table && table.name !== 't' ? `Try it on ${table.name}` : 'Try it';
  const why = index?.buttonProblem ?? undefined;
  return (
    <section className={styles.rows} aria-label={name} {...part(name)}>
      {table && table.name !== 't' && <span className={styles.table}>{table.name}:</span>}
      <input
        className={styles.key}
        aria-label="Key"
        aria-invalid={isKeyBad}
        aria-describedby={isKeyBad ? problemId : undefined}
        placeholder="any key"
        value={text}
        onChange={({ target }) => useKeyField.setState({ text: target.value })}
      />
      <ActButton
        label="Insert"
        title={why}
        action={keyed && { kind: 'insert', table: keyed, keys: key === null ? null : [key] }}
      />
      <ActButton label="Delete" title={why} action={keyed && { kind: 'delete', table: keyed, key }} />
      <ActButton label="Find" title={why} action={keyed && { kind: 'find', table: keyed, key }} />
      <DockMenu label="More rows">
        {why && <p className={ui.note}>{why}</p>}
        <LoadForm table={table} />
        <p>Or change the row with {key === null || isKeyBad ? 'any key' : `the key ${key}`}:</p>
        <div className={ui.row}>
          <ActButton
            label="Update"
            title="Write a new value of the same length"
            action={keyed && { kind: 'update', table: keyed, key }}
          />
          <ActButton label="Make it twice as long" action={keyed && { kind: 'grow', table: keyed, key }} />
        </div>
      </DockMenu>
      {isKeyBad && (
        <p id={problemId} className={`${ui.problem} ${styles.problem}`} role="alert">
          A key is a whole number of up to 15 digits. Leave it empty to have one picked.
        </p>
      )}
    </section>
  );
}
