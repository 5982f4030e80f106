import classes from 'clsx';
import type { ComponentProps, ReactElement } from 'react';
import ui from '../styles/ui.module.css';
import styles from './result-table.module.css';

interface ResultTableProps {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number | null)[])[];
  readonly className?: string;
  readonly rowProps?: (row: number) => ComponentProps<'tr'>;
}

export function ResultTable({ columns, rows, className, rowProps }: ResultTableProps): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard
    <div className={classes(styles.result, ui.mono, className)} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((name, i) => (
              <th key={i}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, r) => (
            <tr key={r} {...rowProps?.(r)}>
              {row.map((cell, i) => (
                <td key={i}>{cell ?? <i className={ui.soft}>NULL</i>}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
