import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Answers } from '../../../components/widgets/Console';
import { ResultTable } from '../../../components/widgets/ResultTable';
import { Fact, Facts, Printed, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { selectRun } from '../commands';
import { lab } from '../lab';
import { namingOf } from '../names';
import { clockText, fullDate, offsetText, timeNear } from '../time';
import { hover } from '../view';
import type { EventsFrame } from '../worker';
import styles from './details.module.css';
import { WorkingOut } from './WorkingOut';

interface StepProps {
  readonly before: EventsFrame;
  readonly after: EventsFrame;
}

function Queue({ before, after }: StepProps): ReactElement {
  const { queue, clock, scheduler } = after;
  const lit = hover.use((state) => state.lit);
  const planned = new Map(before.queue.map(({ event, at }) => [event, at]));
  const title = (
    <>
      <Term of="queue">Queue</Term> <span className={ui.note}>in UTC · scheduler {scheduler}</span>
    </>
  );
  return (
    <Section title={title}>
      <div className={styles.queue}>
        {queue.length === 0 && <p className={ui.note}>It is empty.</p>}
        {queue.map(({ event, at }) => (
          <button
            type="button"
            key={event}
            data-changed={planned.get(event) !== at || undefined}
            data-lit={lit === event || undefined}
            onClick={() => selectRun({ event, instant: Math.max(at, clock), which: 'next' })}
            {...hover.pointingAt(event)}
          >
            <span>{namingOf(event, after).name}</span>
            <span className={ui.mono}>{timeNear(at, clock)}</span>
          </button>
        ))}
      </div>
    </Section>
  );
}

/** What the events' bodies have written: the table that has just changed, or else the first. */
function Rows({ before, after: { tables } }: StepProps): ReactElement | null {
  const table = tables.find((each, i) => JSON.stringify(each) !== JSON.stringify(before.tables[i])) ?? tables.at(0);
  if (!table) return null;
  const old = new Set(before.tables.find(({ name }) => name === table.name)?.rows.map((row) => JSON.stringify(row)));
  return (
    <Section title={table.name}>
      <p className={ui.note}>{table.rows.length > 0 ? 'Its latest rows.' : 'It is empty so far.'}</p>
      {table.rows.length > 0 && (
        <ResultTable
          columns={table.columns}
          rows={table.rows}
          rowProps={(i) => ({ className: old.has(JSON.stringify(table.rows[i])) ? undefined : styles.fresh })}
        />
      )}
    </Section>
  );
}

export function Details(): ReactElement | null {
  const step = lab.use((state) => state.step);
  if (!step) return null;
  const { before, after } = step;
  const { clock, offset, working, events, answers } = after;
  const event = events.find((each) => each.event === working?.event);
  return (
    <>
      <Section title="The time">
        <Facts>
          <Fact name={fullDate(clock + offset)} value={`${clockText(clock + offset)} ${offsetText(offset)}`} />
          <Fact name="in UTC" value={timeNear(clock, clock + offset)} />
        </Facts>
      </Section>
      {working && event && <WorkingOut working={working} event={event} name={namingOf(event.event, after).name} />}
      {answers.length > 0 && (
        <Section title="The latest answer">
          <Answers statements={answers} />
        </Section>
      )}
      <Rows before={before} after={after} />
      <Queue before={before} after={after} />
      <Printed title="Error log" text={after.errorLog} />
      <details>
        <summary>Status dump</summary>
        <pre className={ui.print}>{after.statusDump}</pre>
      </details>
      <p className={ui.note}>
        The scheduler follows MariaDB 10.11. Predictions rest on this browser’s zone data, which may differ from your
        server’s.
      </p>
    </>
  );
}
