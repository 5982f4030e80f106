import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Printed } from '../../../components/widgets/Printed';
import { Listing } from '../listing/Listing';
import type { SteppingLab } from '../stepping/stepping-lab';
import { Counters } from './Counters';
import styles from './details.module.css';
import { Fields } from './Fields';
import { Invariants } from './Invariants';
import { Ladder } from './Ladder';
import { RacePlots } from './RacePlots';
import { Threads } from './Threads';
import { WaitTimes } from './WaitTimes';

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
