import { type ReactElement, useState } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Section } from '../../../components/widgets/Panel';
import type { IndexEntry, LoadOrder } from '../../../workers/pages';
import { act } from '../commands';
import { usePages } from '../store';

const ON_KEY = [
  ['delete', 'Delete', 'Mark the row, then purge it'],
  ['find', 'Find', 'Search for the row'],
  ['update', 'Update', 'Write a new value of the same width'],
  ['grow', 'Widen', 'Update the row to twice the width'],
] as const;
const ORDERS: readonly [LoadOrder, string][] = [
  ['ascending', 'Ascending'],
  ['descending', 'Descending'],
  ['random', 'Random'],
];
const LOAD_COUNTS = [5, 20, 100, 1000, 10_000];

export function RowButtons({ index }: { readonly index: IndexEntry | undefined }): ReactElement {
  const text = usePages((state) => state.key);
  const [count, setCount] = useState(20);
  const key = text.trim() === '' ? null : Number(text);
  const isKeyBad = key !== null && !/^\s*-?\d{1,15}\s*$/.test(text);
  const table = index?.buttonProblem ? null : index?.table;
  const disabled = !table || isKeyBad;

  return (
    <Section title={table && table.name !== 't' ? `Try it on ${table.name}` : 'Try it'}>
      <div className="button-grid">
        <input
          aria-label="Key"
          aria-invalid={isKeyBad}
          placeholder="any key"
          value={text}
          onChange={({ target }) => usePages.setState({ key: target.value })}
        />
        <Button
          disabled={disabled}
          onClick={() => table && act({ kind: 'insert', table, keys: key === null ? null : [key] })}
        >
          Insert
        </Button>
        {ON_KEY.map(([kind, label, title]) => (
          <Button key={kind} title={title} disabled={disabled} onClick={() => table && act({ kind, table, key })}>
            {label}
          </Button>
        ))}
      </div>
      {isKeyBad && (
        <p className="problem" role="alert">
          A key is a whole number of up to 15 digits. Leave it empty to have one picked.
        </p>
      )}
      <label className="row soft">
        Load
        <select aria-label="Rows to load" value={count} onChange={({ target }) => setCount(Number(target.value))}>
          {LOAD_COUNTS.map((each) => (
            <option key={each} value={each}>
              {each.toLocaleString('en')} rows
            </option>
          ))}
        </select>
        with keys
      </label>
      <div className="load-buttons">
        {ORDERS.map(([order, label]) => (
          <Button key={order} disabled={!table} onClick={() => table && act({ kind: 'load', table, order, count })}>
            {label}
          </Button>
        ))}
      </div>
      {index?.buttonProblem && <p className="note">{index.buttonProblem}</p>}
    </Section>
  );
}
