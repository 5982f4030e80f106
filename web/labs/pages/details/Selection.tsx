import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { choose } from '../actions';
import { originInQuestion, recordAt } from '../groups';
import { lab } from '../lab';
import { hover } from '../view';
import type { FocusView, PagesFrame, PageView, RecordView } from '../worker';
import styles from './details.module.css';

const TITLES: Record<RecordView['role'], (label: string) => string> = {
  infimum: () => 'Infimum: before every key',
  supremum: () => 'Supremum: after every key',
  listed: (label) => `Record ${label}`,
  loose: (label) => `Record ${label}, not linked`,
  freed: () => 'Freed record',
};

function RecordFacts({ page, record }: { readonly page: PageView; readonly record: RecordView }): ReactElement {
  const { role, origin, first, end, fields, child } = record;
  const next = recordAt(page, record.next);
  const slot = page.slots.indexOf(origin);
  return (
    <Section title={TITLES[role](record.label)}>
      <Facts>
        <Fact name={<Term of="offset" />} value={`byte ${origin}`} />
        <Fact
          name="size"
          value={`${fields.length === 0 && (role === 'listed' || role === 'freed') ? 'about ' : ''}${end - first} bytes`}
        />
        <Fact name={<Term of="heap number" />} value={record.heapNumber} />
        {role !== 'freed' && (
          <Fact name={<Term of="owns" />} value={slot < 0 ? record.owned : `${record.owned}, slot ${slot}`} />
        )}
        <Fact
          name="next"
          value={next && next.role !== 'freed' ? next.label : record.next ? `byte ${record.next}` : 'none'}
        />
        {record.deleted && role !== 'freed' && <Fact name={<Term of="delete mark" />} value="set" />}
        {role !== 'freed' &&
          fields.map(({ value }, i) => (
            <Fact key={i} name={page.fieldNames[i] ?? `field ${i}`} value={value || "''"} />
          ))}
      </Facts>
      {child !== null && role === 'listed' && (
        <button
          type="button"
          className={ui.link}
          onClick={() => choose({ page: { space: page.id.space, number: child } })}
        >
          Go to page {child}
        </button>
      )}
    </Section>
  );
}

/** The record that the user points at, or else the one that the step is about. A slot stands for its owner. */
export function Selection({ frame, focus }: { readonly frame: PagesFrame; readonly focus: FocusView }): ReactElement {
  const lit = hover.use((state) => ((state.lit?.origin ?? state.lit?.slot) === undefined ? null : state.lit));
  const selected = lab.use(({ view }) => view.selected);
  const [spot, space] = [lit ?? selected, lit?.space ?? focus.index.space];
  const page = frame.panes.find(({ id }) => id.number === spot?.page && id.space === space) ?? focus.page;
  const record = recordAt(page, spot ? (spot.origin ?? page.slots[spot.slot ?? -1]) : originInQuestion(frame));
  return (
    <div className={styles.selection}>
      {record ? (
        <RecordFacts page={page} record={record} />
      ) : (
        <Section title="Record">
          <p className={ui.note}>Point at a record, a slot or a byte in the picture, and its fields appear here.</p>
        </Section>
      )}
    </div>
  );
}
