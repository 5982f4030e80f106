/** Counters, rates, the chosen page, and the server's own view of its latches. */
import classes from 'clsx';
import type { ReactElement, ReactNode } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { RatePlots } from '../../../components/widgets/RatePlots';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { grouped, percent } from '../../../components/wording';
import { textOf } from '../../../player/sentence';
import { lab } from '../server';
import { PLOTTED_SECONDS } from '../state';
import { nameOf, verdictText } from '../words';
import type { LiveFrame, LiveVerdict } from '../worker';
import { Directory } from './Directory';
import styles from './details.module.css';
import { RecoveryDetails } from './RecoveryDetails';
import { Scheduler } from './Scheduler';

const VIOLATIONS_SHOWN_MAX = 20;

const SERIES = [
  ['statements', 'statements', 1],
  [
    'osWaits',
    <Term key="" of="OS waits">
      sleeps for a latch
    </Term>,
    6,
  ],
  [
    'rowWaits',
    <Term key="" of="row lock">
      waits for a row lock
    </Term>,
    4,
  ],
] as const;

const inLab = (hash: string, title: string): ReactElement => (
  <a className={ui.link} href={hash} title="Open its own lab">
    {title}
  </a>
);

interface LinesProps {
  readonly title: ReactNode;
  readonly lines: readonly (readonly [string, string])[];
  readonly empty: string;
}

/** It has a fixed height, so that nothing below jumps from sample to sample. */
function Lines({ title, lines, empty }: LinesProps): ReactElement {
  return (
    <Section title={title}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard */}
      <ul className={styles.lines} tabIndex={0}>
        {lines.length === 0 && <li className={ui.soft}>{empty}</li>}
        {lines.map(([name, value], i) => (
          <li key={i}>
            <b>{name}</b> {value}
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Latches({ frame }: { readonly frame: LiveFrame }): ReactElement {
  const when = frame.window.cursor < frame.window.to && <span className={ui.note}>at the end</span>;
  return (
    <>
      <Lines
        title={
          <>
            {inLab('#/latches', 'Wait array')} {when}
          </>
        }
        empty="No cell is in use."
        lines={frame.cells.map(({ index, thread, request, latch }) => [
          `cell ${index}, ${nameOf(thread, frame)}`,
          `wants ${request === 'mutex' ? '' : `${request} on `}${latch}`,
        ])}
      />
      <Lines
        title={
          <>
            {inLab('#/rwlocks', 'RW-latches')} {when}
          </>
        }
        empty="None is held."
        lines={frame.latches.map(({ name, readers, writer, hasWaiters }) => [
          name,
          [
            readers > 0 && `${readers} S`,
            writer && `${writer.mode} ${nameOf(writer.thread, frame)}`,
            hasWaiters && 'waiters',
          ]
            .filter(Boolean)
            .join(', ') || 'free',
        ])}
      />
    </>
  );
}

function Totals({ frame: { totals, log } }: { readonly frame: LiveFrame }): ReactElement {
  return (
    <Section title="So far">
      <Facts>
        <Fact name="statements" value={grouped(totals.statements)} />
        <Fact name="splits, merges" value={`${grouped(totals.splits)}, ${grouped(totals.merges)}`} />
        <Fact
          name={
            <>
              <Term of="row lock" /> retries
            </>
          }
          value={grouped(totals.retries)}
        />
        <Fact name="left to purge" value={grouped(totals.backlog)} />
        <Fact
          name={<Term of="redo log" />}
          value={`${percent((log.lsn - log.checkpointLsn) / log.capacityBytes)} full`}
        />
        <Fact name={<Term of="checkpoint">checkpoints</Term>} value={grouped(log.checkpoints)} />
      </Facts>
    </Section>
  );
}

function Checks({ verdict }: { readonly verdict: LiveVerdict }): ReactElement {
  const { violations } = verdict;
  return (
    <Section title="Checks">
      {violations.length === 0 && <p className={classes(ui.verdict, ui.good)}>{textOf(verdictText(verdict))}</p>}
      {violations.slice(0, VIOLATIONS_SHOWN_MAX).map((violation, i) => (
        <p key={i} className={classes(ui.verdict, ui.bad)}>
          {violation}
        </p>
      ))}
    </Section>
  );
}

export function Details(): ReactElement | null {
  const { step, view } = lab.use();
  if (!step) return null;
  const { after: frame, timeline, position } = step;
  return (
    <>
      {timeline.verdict && position === timeline.length && <Checks verdict={timeline.verdict} />}
      {frame.kind === 'recovery' ? <RecoveryDetails frame={frame} /> : <Totals frame={frame} />}
      <Directory pictures={frame.pictures} canOpen={['ready', 'running', 'paused', 'stopped'].includes(view.phase)} />
      {frame.kind === 'live' && (
        <>
          <RatePlots rates={view.rates} series={SERIES} seconds={PLOTTED_SECONDS} />
          <Latches frame={frame} />
          <Scheduler clock={frame.clock} />
        </>
      )}
      <p className={ui.note}>
        The latches are InnoDB’s classic ones. The admin thread changes {inLab('#/privileges', 'grants')} and{' '}
        {inLab('#/servers', 'remote servers')}.
      </p>
    </>
  );
}
