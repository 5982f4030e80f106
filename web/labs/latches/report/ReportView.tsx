/** A real server's semaphore report, as its wait array and its wait-for graph. */
import type { ReactElement } from 'react';
import { Button } from '../../../components/Button';
import { Panel, Section } from '../../../components/Panel';
import { ResultTable } from '../../../components/ResultTable';
import { Term } from '../../../components/Term';
import { counted } from '../../../components/wording';
import { LabFrame } from '../../../player/LabFrame';
import type { SemaphoreReport } from '../../../workers/files';
import { NO_PLAYER } from '../StageLabView';
import { Chains, latchName } from './Chains';
import './report.css';

const ROWS_SHOWN_MAX = 500;

interface ReportViewProps {
  readonly name: string;
  readonly report: SemaphoreReport;
  readonly onClose: () => void;
}

export function ReportView({ name, report, onClose }: ReportViewProps): ReactElement {
  const { waits, latches, verdict } = report;
  const controls = (
    <>
      <div className="scene-card stack">
        <h2>{name}</h2>
        <p>
          {counted(waits.length, 'thread')} waiting, for {counted(latches.length, 'latch', 'latches')}. It never leaves
          your browser.
        </p>
        <Button onClick={onClose}>Close the report</Button>
      </div>
      <p className="note">
        A report lists only the threads that sleep. The one at the root is busy with something else, so look for what it
        was doing: often I/O, or a long operation.
      </p>
    </>
  );
  const details = (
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
      <Panel
        title={<Term of="wait-for graph">Who waits for whom</Term>}
        caption="each thread waits for the latch on its left, which the thread left of that holds"
      >
        <Chains report={report} />
      </Panel>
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
    </LabFrame>
  );
}
