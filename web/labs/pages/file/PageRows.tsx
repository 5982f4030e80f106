import classes from 'clsx';
import type { ReactElement } from 'react';
import '../../../components/answer.css';
import { Panel } from '../../../components/Panel';
import { counted } from '../../../components/wording';
import { hover, usePages } from '../store';

/** The decoded rows of the leaf in focus. */
export function PageRows({ page }: { readonly page: number }): ReactElement | null {
  const { rows: decoded, hovered, selected } = usePages();
  if (!decoded || decoded.rows.length === 0) return null;
  const { columns, rows } = decoded;
  const marked = rows.filter(({ deleted }) => deleted).length;
  return (
    <Panel
      title={`Rows of page ${page}`}
      caption={`${counted(rows.length - marked, 'row')}${marked > 0 ? `, and ${marked} delete-marked, which are struck out` : ''}`}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <div className="result mono page-rows" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((name, i) => (
                <th key={i}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ origin, deleted, values }) => (
              <tr
                key={origin}
                className={classes({ gone: deleted, pointed: (hovered ?? selected)?.origin === origin })}
                onPointerEnter={() => hover({ page, origin })}
                onPointerLeave={() => hover(null)}
              >
                {values.map((value, i) => (
                  <td key={i}>{value ?? <i className="soft">NULL</i>}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
