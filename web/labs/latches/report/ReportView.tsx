/** A real server's semaphore report, in the frame of the Latches lab. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { Paste } from '../../../components/widgets/Paste';
import { ResultTable } from '../../../components/widgets/ResultTable';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { offerText } from '../../../player/offered-file';
import { DockMenu } from '../../kit/Dock';
import { LabFrame } from '../../kit/LabFrame';
import { lab } from './lab';
import { ReportStage } from './ReportStage';
import { reportHover } from './ReportText';
import styles from './report.module.css';
import { namesOf } from './words';
import type { SemaphoreReport } from './worker';

const ROWS_SHOWN_MAX = 500;

function Details({ report }: { readonly report: SemaphoreReport }): ReactElement {
  const { waits, entries, latches } = report;
  const names = namesOf(report);
  return (
    <>
      <p className={ui.note}>
        A report lists only the threads that sleep. The one at the root is busy with something else, so look for what it
        was doing: often I/O, or a long operation.
      </p>
      <Section title="What they guard">
        {latches.slice(0, ROWS_SHOWN_MAX).map(({ address, name, guards, createdAt }) => (
          <div
            key={address}
            className={styles.guarded}
            style={hue(names.get(address)?.hue ?? 0)}
            {...reportHover.pointingAt(address)}
          >
            <b>{name ?? address}</b>
            <p>{guards ?? 'The report does not say which latch this is.'}</p>
            <p className={classes(ui.note, ui.mono)}>
              {address} {createdAt}
            </p>
          </div>
        ))}
      </Section>
      <Section title="Wait array">
        <ResultTable
          columns={['thread', 'seconds', 'wants', 'latch', 'held by', 'waits at']}
          rows={waits
            .slice(0, ROWS_SHOWN_MAX)
            .map(({ thread, seconds, wants, latch, heldBy, file, line }, i) => [
              thread,
              entries[i].hasEnded ? `${seconds}, ended` : seconds,
              wants,
              latches.find(({ address }) => address === latch)?.name ?? latch,
              heldBy ?? 'not told',
              `${file.split(/[/\\]/).at(-1)}:${line}`,
            ])}
          rowProps={(row) => reportHover.pointingAt(waits[row].thread)}
        />
        {waits.length > ROWS_SHOWN_MAX && (
          <p className={ui.note}>
            These are the first {ROWS_SHOWN_MAX} of {waits.length}.
          </p>
        )}
      </Section>
    </>
  );
}

export function ReportPaste(): ReactElement {
  return (
    <Paste
      label="Semaphore report"
      hint="SHOW ENGINE INNODB STATUS, or the error log’s warnings of a long semaphore wait."
      action="Show who waits"
      onLoad={offerText}
    />
  );
}

export function ReportView({ onClose }: { readonly onClose: () => void }): ReactElement {
  const step = lab.useStep();
  const title = lab.use((state) => state.title);
  const report = step?.timeline.isRead ? step.timeline.report : null;
  return (
    <LabFrame
      name="Latches lab"
      lab={lab}
      about={
        report && (
          <>
            <b>{title}</b> is a <Term of="semaphore report" />: {counted(report.waits.length, 'thread')} waiting, for{' '}
            {counted(report.latches.length, 'latch', 'latches')}. Each arrow points at what is in the way, and Play
            follows them.
          </>
        )
      }
      dock={
        <>
          <Button onClick={onClose}>Close the report</Button>
          <DockMenu label="Paste another report" names={['Paste a real report']}>
            <ReportPaste />
          </DockMenu>
          <span className={ui.soft}>Your own report never leaves your browser.</span>
        </>
      }
      details={report ? <Details report={report} /> : <p className={ui.note}>The report has not been read yet.</p>}
    >
      {step && <ReportStage key={step.opening} step={step} />}
    </LabFrame>
  );
}
