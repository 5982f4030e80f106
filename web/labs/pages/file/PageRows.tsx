import classes from 'clsx';
import type { ReactElement } from 'react';
import { Panel } from '../../../components/widgets/Panel';
import { ResultTable } from '../../../components/widgets/ResultTable';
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
      <ResultTable
        className="page-rows"
        columns={columns}
        rows={rows.map(({ values }) => values)}
        rowProps={(i) => ({
          className: classes({ gone: rows[i].deleted, pointed: (hovered ?? selected)?.origin === rows[i].origin }),
          onPointerEnter: () => hover({ page, origin: rows[i].origin }),
          onPointerLeave: () => hover(null),
        })}
      />
    </Panel>
  );
}
