/** A real server's semaphore report, as its wait array and its wait-for graph. */
import type { ReactElement } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Panel, Section } from '../../../components/widgets/Panel';
import { ResultTable } from '../../../components/widgets/ResultTable';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { LabFrame } from '../../kit/LabFrame';
import { NO_PLAYER } from '../../../player/player';
import type { SemaphoreReport } from '../../../workers/files';
import { Chains, latchName } from './Chains';
import { type OpenReport, showReport } from './store';
import './report.css';

const ROWS_SHOWN_MAX = 500;

const UNREAD: SemaphoreReport = {
  waits: [],
  latches: [],
  roots: [],
  cycle: null,
  verdict: 'This is the report as the server printed it.',
};

export function ReportView({ name, report: read, scene }: OpenReport): ReactElement {
  const report = read ?? UNREAD;
  const { waits, latches, verdict } = report;
  const controls = (
    <>
      <div className="scene-card stack">
        <h2>{name}</h2>
        <p>
          {read && `${counted(waits.length, 'thread')} waiting, for ${counted(latches.length, 'latch', 'latches')}. `}
          The report never leaves your browser.
        </p>
        <Button onClick={() => showReport(null)}>Close the report</Button>
      </div>
      <p className="note">
        A report lists only the threads that sleep. The one at the root is busy with something else, so look for what it
        was doing: often I/O, or a long operation.
      </p>
    </>
  );
  const details = read && (
    <Section title="What they guard">
      {latches.slice(0, ROWS_SHOWN_MAX).map(({ address, guards, createdAt }) => (
        <div key={address} className="guarded">
          <b>{latchName(report, address)}</b>
          <p>{guards ?? 'The report does not say which latch this is.'}</p>
          <p className="note mono">
            {address} {createdAt}
          </p>
        </div>
      ))}
    </Section>
  );
  return (
    <LabFrame
      name="Latches lab"
      player={NO_PLAYER}
      busy={false}
      controls={controls}
      details={details}
      sentence={[verdict]}
    >
      {read && (
        <Panel
          title={<Term of="wait-for graph">Who waits for whom</Term>}
          caption="each thread waits for the latch on its left, which the thread left of that holds"
        >
          <Chains report={report} />
        </Panel>
      )}
      {scene && (
        <Panel title="The report">
          <pre className="report-text">{scene.setup.text}</pre>
        </Panel>
      )}
      {read && (
        <Panel
          title="Wait array"
          caption={waits.length > ROWS_SHOWN_MAX && `the first ${ROWS_SHOWN_MAX} of ${waits.length}`}
        >
          <ResultTable
            className="reported-cells"
            columns={['thread', 'seconds', 'wants', 'latch', 'held by', 'waits at']}
            rows={waits
              .slice(0, ROWS_SHOWN_MAX)
              .map(({ thread, seconds, wants, latch, heldBy, file, line }) => [
                thread,
                seconds,
                wants,
                latchName(report, latch),
                heldBy ?? 'not told',
                `${file.split(/[/\\]/).at(-1)}:${line}`,
              ])}
          />
        </Panel>
      )}
    </LabFrame>
  );
}
