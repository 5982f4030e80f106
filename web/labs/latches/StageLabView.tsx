/** The screen of a lab that runs one latch scenario, stepped or on real threads. */
import { Fragment, type ReactElement, type ReactNode, useEffect } from 'react';
import { Panel } from '../../components/widgets/Panel';
import { Printed } from '../../components/widgets/Printed';
import { isSpokenFor } from '../../player/keys';
import { LabFrame } from '../kit/LabFrame';
import { NO_PLAYER } from '../../player/player';
import type { LatchTimeline } from '../../workers/latches';
import { StageControls } from './controls/StageControls';
import { Counters } from './details/Counters';
import { Invariants } from './details/Invariants';
import { Ladder } from './details/Ladder';
import { WaitTimes } from './details/WaitTimes';
import { type Lane, Lanes } from './picture/Lanes';
import { Memory } from './picture/Memory';
import { RacePlots } from './picture/RacePlots';
import { type HandControls, ThreadCards } from './picture/ThreadCards';
import { WaitFor } from './picture/WaitFor';
import { useRace } from './race';
import { type StageLab, StageLabContext } from './stage-lab';
import { narrateRace, narrateStep, STATUS_TEXT } from './wording';

interface StageLabViewProps {
  readonly name: string;
  readonly lab: StageLab;
  readonly picker: ReactNode;
  /** A way in for the user's own input. */
  readonly own?: ReactNode;
  readonly colophon: string;
}

function lanesOf({ lanes, steps, outlines }: LatchTimeline): Lane[] {
  return lanes.map((spans, id) => {
    const ticks = steps.flatMap(({ thread }, i) => (thread === id ? [i + 1] : []));
    // Before its first step a thread is not waiting for anything, unless it never gets to take one.
    const drawn = spans.filter(
      ({ status, to }) => status !== 'outside' && status !== 'finished' && to > (ticks[0] ?? steps.length),
    );
    return {
      name: outlines[id].role === 'monitor' ? 'monitor' : `T${id}`,
      ticks,
      bars: drawn.map((span) => ({ ...span, label: STATUS_TEXT[span.status] })),
    };
  });
}

function useDigitKeys(lab: StageLab): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const { shown, scheduler } = lab.use.getState();
      const thread = /^\d$/.test(event.key) ? shown?.frame.view.threads[Number(event.key)] : undefined;
      if (thread?.canStep && scheduler !== 'real' && !isSpokenFor(event)) lab.act({ kind: 'step', thread: thread.id });
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [lab]);
}

export function StageLabView({ name, lab, picker, own, colophon }: StageLabViewProps): ReactElement {
  const { shown, scheduler, commands, search } = lab.use();
  const { samples, isRunning } = useRace();
  useDigitKeys(lab);
  useEffect(() => {
    lab.start();
    return lab.cancelSearch;
  }, [lab]);

  const isReal = scheduler === 'real';
  const sample = isReal ? samples[0] : undefined;
  const { frame, timeline } = shown ?? {};
  const view = sample?.view ?? frame?.view;
  const before = isReal ? undefined : frame?.before;
  const hand: HandControls = {
    step: (thread) => lab.act({ kind: 'step', thread }),
    run: (thread) => lab.follow({ thread, until: 'operation-done' }),
  };

  const details = view && frame && timeline && (
    <>
      <Invariants
        view={view}
        verdict={isReal ? (sample?.verdict ?? null) : frame.verdict}
        isOrderKept={isReal ? undefined : frame.lastRefusal === null}
        checksReaders={timeline.scene.scenario === 'prlock'}
      />
      {sample && <WaitTimes title="Measured" sample={sample} />}
      {view.latches[0].kind !== 'prlock' && (
        <Ladder view={view} levels={timeline.levels} check={isReal ? null : frame.lastCheck} />
      )}
      <Printed title="Error log" text={isReal ? '' : frame.errorLog} />
      <Counters view={view} before={before} />
      <Printed title="As the server prints it" text={view.report} />
    </>
  );
  return (
    <StageLabContext value={lab}>
      <LabFrame
        name={name}
        player={isReal ? NO_PLAYER : lab.player}
        busy={commands > 0 || !shown}
        controls={
          <>
            <StageControls picker={picker} colophon={colophon} />
            {own}
          </>
        }
        details={details}
        sentence={
          isReal
            ? narrateRace(sample, isRunning)
            : frame
              ? narrateStep(frame, search && 'result' in search ? search.result : null)
              : ['Starting the engine…']
        }
      >
        {view && frame && timeline && (
          <Fragment key={`${timeline.scene.scenario} ${timeline.scene.threads}`}>
            <ThreadCards
              view={view}
              outlines={sample?.outlines ?? timeline.outlines}
              rounds={isReal ? null : timeline.scene.rounds}
              checksAgain={!timeline.scene.faults.includes('if-instead-of-while')}
              mover={!isReal && frame.event?.kind === 'step' ? frame.event.thread : null}
              controls={isReal ? null : hand}
            />
            <div className={isReal ? 'memory-row racing' : 'memory-row'}>
              <Panel
                title="Shared memory"
                caption={!isReal && view.seconds > 0 && `the clock stands at ${view.seconds} s`}
              >
                <Memory view={view} before={before} />
              </Panel>
              <WaitFor view={view} />
            </div>
            {isReal ? (
              <RacePlots />
            ) : (
              <Panel title="Timeline" caption="click to go back; a step from there starts a new branch">
                <Lanes
                  lanes={lanesOf(timeline)}
                  length={timeline.steps.length}
                  position={frame.position}
                  onSeek={lab.player.seek}
                />
              </Panel>
            )}
          </Fragment>
        )}
      </LabFrame>
    </StageLabContext>
  );
}
