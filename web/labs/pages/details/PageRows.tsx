import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { ResultTable } from '../../../components/widgets/ResultTable';
import { Section } from '../../../components/widgets/Section';
import { counted } from '../../../components/wording';
import { lab } from '../lab';
import { hover } from '../view';
import styles from './details.module.css';

/** The decoded rows of a file's leaf. */
export function PageRows({ page }: { readonly page: number }): ReactElement | null {
  const decoded = lab.use(({ step }) => step?.after.rows);
  const [lit, selected] = [hover.use((state) => state.lit), lab.use(({ view }) => view.selected)];
  if (!decoded || decoded.rows.length === 0) return null;
  const { columns, rows } = decoded;
  const marked = rows.filter(({ deleted }) => deleted).length;
  const pointed = lit ?? selected;
  return (
    <Section title={`Rows of page ${page}`}>
      <p className={ui.note}>
        {counted(rows.length - marked, 'row')}
        {marked > 0 && `, and ${marked} delete-marked, which are struck out`}
      </p>
      <ResultTable
        columns={columns}
        rows={rows.map(({ values }) => values)}
        rowProps={(i) => ({
          className: classes(
            rows[i].deleted && styles.gone,
            pointed?.page === page && pointed.origin === rows[i].origin && styles.pointed,
          ),
          ...hover.pointingAt({ space: 0, page, origin: rows[i].origin }),
        })}
      />
    </Section>
  );
}
