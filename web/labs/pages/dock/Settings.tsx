import type { ReactElement, ReactNode } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Term } from '../../../components/widgets/Term';
import { kibibytes } from '../../../components/wording';
import { changeSettings } from '../actions';
import { lab } from '../lab';
import type { RowFormat } from '../worker';
import styles from './dock.module.css';

const ROW_FORMATS: readonly RowFormat[] = ['dynamic', 'compact', 'redundant'];
const ROW_WIDTHS = [0, 20, 100, 200, 400, 420, 900, 1800];
const PAGE_SIZES = [4096, 8192, 16384, 32768, 65536];

interface SettingProps<Value> {
  readonly name: string;
  readonly term?: ReactNode;
  readonly value: Value;
  readonly options: readonly Value[];
  readonly format: (value: Value) => string;
  readonly onChange: (value: Value) => void;
}

function Setting<Value extends string | number>({
  name,
  term,
  value,
  options,
  format,
  onChange,
}: SettingProps<Value>): ReactElement {
  return (
    <div className={styles.setting}>
      {term ?? name}
      <select aria-label={name} value={value} onChange={({ target }) => onChange(options[target.selectedIndex])}>
        {options.map((option) => (
          <option key={option} value={option}>
            {format(option)}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Settings(): ReactElement | null {
  const setup = lab.use(({ scene }) => scene?.setup);
  if (setup?.kind !== 'engine') return null;
  const { rowFormat, rowWidth, pageSize } = setup.settings;
  return (
    <div className={ui.stack}>
      <Setting
        name="Row format"
        term={<Term of="row format">Row format</Term>}
        value={rowFormat}
        options={ROW_FORMATS}
        format={(each) => each.toUpperCase()}
        onChange={(each) => changeSettings({ rowFormat: each })}
      />
      <Setting
        name="Row width"
        value={rowWidth}
        options={[...new Set([...ROW_WIDTHS, rowWidth])].sort((a, b) => a - b)}
        format={(each) => `${each} characters`}
        onChange={(each) => changeSettings({ rowWidth: each })}
      />
      <Setting
        name="Page size"
        term={<Term of="page">Page size</Term>}
        value={pageSize}
        options={PAGE_SIZES}
        format={kibibytes}
        onChange={(each) => changeSettings({ pageSize: each })}
      />
      <p className={ui.note}>A change plays everything you have done again, with the new setting.</p>
    </div>
  );
}
