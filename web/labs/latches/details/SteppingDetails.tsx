/** Details of a stepped scenario, with its invariants and the ladder of its latch levels. */

import classes from 'clsx';
import type { ReactElement, ReactNode } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts, Printed, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { part } from '../../../player/surroundings';
import { nameOfThread } from '../../kit/rooms/threads';
import { Listing } from '../listing/Listing';
import type { SteppingLab } from '../stepping/stepping-lab';
import { listOf } from '../stepping/words';
import type { LatchTimeline, LevelCheck, StageView, Verdict } from '../worker';
import styles from './details.module.css';
import { Fields } from './Fields';
import { Counters, RacePlots, WaitTimes } from './Measurements';
import { Threads } from './Threads';

interface InvariantsProps {
  readonly view: StageView;
  readonly verdict: Verdict | null;
  /** Undefined where the order is not being checked. */
  readonly isOrderKept?: boolean;
  readonly checksReaders: boolean;
}

type State = 'kept' | 'at risk' | 'broken';

function Invariants({ view, verdict, isOrderKept, checksReaders }: InvariantsProps): ReactElement {
  const unless = (kind: Verdict['kind'], isAtRisk = false): State =>
    verdict?.kind === kind ? 'broken' : isAtRisk ? 'at risk' : 'kept';
  const { kind } = view.latches[0];
  const rows: (false | [ReactNode, State])[] = [
    [kind === 'mutex' ? 'one holder at most' : 'a writer is alone', unless('exclusion-violated')],
    kind !== 'ideal' && ['every sleeper is woken', unless('lost-wakeup', view.owedSignal.length > 0)],
    ['no deadlock', unless('deadlock', view.cycle !== null)],
    kind !== 'prlock' &&
      isOrderKept !== undefined && [<Term key="" of="latch order" />, isOrderKept ? 'kept' : 'broken'],
    checksReaders && ['readers never wait', unless('reader-blocked')],
    kind === 'prlock' && ['no use after destroy', unless('use-after-destroy')],
  ];
  return (
    <Section title="Promises" {...part('Promises', 'Invariants')}>
      <Facts>
        {rows.map(
          (row, i) =>
            row && (
              <Fact
                key={i}
                name={row[0]}
                value={
                  <span className={styles.promise} data-state={row[1]}>
                    {row[1]}
                  </span>
                }
              />
            ),
        )}
      </Facts>
    </Section>
  );
}

interface LadderProps {
  readonly view: StageView;
  readonly levels: LatchTimeline['levels'];
  readonly check: LevelCheck | null;
}

function Check({ thread, level, admission: { admitted, rule } }: LevelCheck): ReactElement {
  const name = nameOfThread(thread);
  return (
    <p className={classes(ui.verdict, admitted ? ui.good : ui.bad)}>
      {admitted
        ? `${name} was allowed a latch of level ${level}. That level is open to a thread that ${rule}.`
        : `${name} took a latch of level ${level} against the order. That level is only for a thread that ${rule}.`}
    </p>
  );
}

/** The levels that this scenario uses, under the server's names, with the threads that hold something at each. */
function Ladder({ view, levels, check }: LadderProps): ReactElement {
  const rungs = levels.filter(({ level }) => view.latches.some((latch) => latch.level === level));
  const holdersAt = (level: number): number[] =>
    view.threads.filter(({ holds }) => holds.some((hold) => hold.level === level)).map(({ id }) => id);
  return (
    <Section title={<Term of="latch order">Latch order</Term>}>
      <Facts>
        {rungs.map(({ name, level }) => (
          <Fact key={name} name={`${level} ${name}`} value={listOf(holdersAt(level)) || 'free'} />
        ))}
      </Facts>
      {check && <Check {...check} />}
      <details className={ui.minor}>
        <summary>All {levels.length} levels</summary>
        <dl className={classes(ui.note, styles.levels)}>
          {levels.map(({ name, level, rule }) => (
            <div key={name}>
              <dt className={ui.mono}>
                {level} {name}
              </dt>
              <dd>{rule}</dd>
            </div>
          ))}
        </dl>
      </details>
    </Section>
  );
}

interface SteppingDetailsProps {
  readonly lab: SteppingLab;
  readonly colophon: string;
  /** These two are here when the stage has no room for them. */
  readonly hasListing: boolean;
  readonly hasPlots: boolean;
}

export function SteppingDetails({ lab, colophon, hasListing, hasPlots }: SteppingDetailsProps): ReactElement | null {
  const step = lab.use((state) => state.step);
  const isReal = lab.use(({ view }) => view.isReal);
  if (!step) return null;
  const { view, verdict, sample, lastCheck, lastRefusal, errorLog } = step.after;
  const before = isReal ? view : step.before.view;
  return (
    <>
      <Printed title="Error log" text={errorLog} />
      {sample && <WaitTimes title="Measured" sample={sample} />}
      {isReal && hasPlots && <RacePlots />}
      <Counters view={view} before={before} />
      <Invariants
        view={view}
        verdict={verdict}
        isOrderKept={isReal ? undefined : lastRefusal === null}
        checksReaders={step.scene.scenario === 'prlock'}
      />
      <Threads view={view} rounds={isReal ? null : step.scene.rounds} />
      {hasListing && (
        <div className={styles.listing}>
          <Listing lab={lab} step={step} />
        </div>
      )}
      <Fields view={view} before={before} />
      {!isReal && view.seconds > 0 && <p className={ui.note}>The clock stands at {view.seconds} s.</p>}
      {view.latches[0].kind !== 'prlock' && <Ladder view={view} levels={step.timeline.levels} check={lastCheck} />}
      <Printed title="As the server prints it" text={view.report} />
      <p className={ui.note}>{colophon}</p>
    </>
  );
}
