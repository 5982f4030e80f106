/** The screen of a stepping lab: the picture, the listing, the timeline, the dock and Details. */

import { type ComponentType, type ReactElement, type ReactNode, Suspense, useEffect } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { isSpokenFor } from '../../../player/keys';
import { part, useIsPointedAt } from '../../../player/surroundings';
import { LabFrame } from '../../kit/LabFrame';
import { SteppingDock } from '../controls/SteppingDock';
import { RacePlots } from '../details/Measurements';
import { SteppingDetails } from '../details/SteppingDetails';
import { Listing, NextSteps } from '../listing/Listing';
import { MutexPicture } from '../mutex/MutexPicture';
import { TreePicture } from '../tree/TreePicture';
import type { RaceSample } from '../worker';
import { SAMPLE_MILLISECONDS, useRace } from './race';
import styles from './stepping.module.css';
import type { PictureProps, SteppingLab } from './stepping-lab';
import { Timeline } from './Timeline';

/** While the lab's threads are real, streams their samples into its picture. Before the start it shows position 0. */
function useSamples(lab: SteppingLab): void {
  const isReal = lab.use(({ view }) => view.isReal);
  const timeline = lab.use((state) => state.timeline);
  const isSettled = lab.useQueue(({ commands, isFetching }) => commands === 0 && !isFetching);
  useEffect(() => {
    if (!isReal || !timeline || !isSettled) return undefined;
    lab.player.pause();
    const start = lab.frameAt(0);
    let isWanted = true;
    async function show(sample: RaceSample | undefined): Promise<void> {
      const frame = await start.catch(() => null);
      if (!isWanted || !frame) return;
      lab.stream(
        sample ? { ...frame, sample, view: sample.view, verdict: sample.verdict } : frame,
        sample ? SAMPLE_MILLISECONDS : 0,
      );
    }
    void show(useRace.getState().samples[0]);
    const unsubscribe = useRace.subscribe(({ samples }, was) => samples !== was.samples && void show(samples[0]));
    return () => {
      isWanted = false;
      unsubscribe();
    };
  }, [lab, isReal, timeline, isSettled]);
  useEffect(() => (isReal ? lab.refresh : undefined), [lab, isReal]);
}

interface SteppingViewProps {
  readonly name: string;
  readonly lab: SteppingLab;
  /** For the rw-latch and the prlock. It fills a flex box, and is mounted afresh for each new scene and each new cast. */
  readonly picture: ComponentType<PictureProps>;
  /** The note on versions, at the foot of Details. */
  readonly colophon: string;
  /** More for the end of the dock. */
  readonly children?: ReactNode;
}

const LISTING_ROOM = { width: 900, height: 400 } as const;
const TIMELINE_ROOM_HEIGHT = 470;
const NEXT_STEPS_MAX = 4;
const ALTERED = 'You have changed this scene’s threads or faults. “Show me” puts them back.';

function useDigitKeys(lab: SteppingLab): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const { step, view } = lab.use.getState();
      const thread = /^\d$/.test(event.key) ? step?.after.view.threads[Number(event.key)] : undefined;
      if (thread?.canStep && !view.isReal && !isSpokenFor(event)) lab.follow({ kind: 'step', thread: thread.id });
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [lab]);
}

export function SteppingView({ name, lab, picture, colophon, children }: SteppingViewProps): ReactElement {
  const step = lab.useStep();
  const preset = lab.use((state) => state.preset);
  const isReal = lab.use(({ view }) => view.isReal);
  const [ref, { width, height }] = useSize();
  useDigitKeys(lab);
  useSamples(lab);
  useEffect(() => lab.cancelSearch, [lab]);

  // Details stands in for the stage only once that is known to be small, or a lesson would point there and open it.
  const isMeasured = width > 0;
  const hasListing = width >= LISTING_ROOM.width && height >= LISTING_ROOM.height;
  const hasFoot = useIsPointedAt('Timeline') || height >= TIMELINE_ROOM_HEIGHT;
  const { scenario, threads, rounds, faults = [] } = step?.scene ?? {};
  // A stored scene may pair either lab with any scenario.
  const Drawing = scenario === 'mutex' ? MutexPicture : scenario === 'latch-order' ? TreePicture : picture;
  const isAltered =
    preset !== null &&
    step !== null &&
    (threads !== preset.setup.threads || rounds !== preset.setup.rounds || `${faults}` !== `${preset.setup.faults}`);
  return (
    <LabFrame
      name={name}
      lab={lab}
      isLive={isReal}
      about={isAltered ? ALTERED : preset?.note}
      dock={<SteppingDock lab={lab}>{children}</SteppingDock>}
      details={
        <SteppingDetails
          lab={lab}
          colophon={colophon}
          hasListing={isMeasured && !hasListing}
          hasPlots={isMeasured && !hasFoot}
        />
      }
    >
      <div ref={ref} className={styles.stepping}>
        {step && isMeasured && (
          <>
            <div className={styles.main}>
              <div className={styles.drawing} {...part('Picture', 'Shared memory')}>
                <Suspense>
                  <Drawing key={`${step.opening} ${scenario} ${threads}`} lab={lab} step={step} />
                </Suspense>
              </div>
              {!hasListing && step.after.view.threads.length <= NEXT_STEPS_MAX && <NextSteps lab={lab} step={step} />}
              {hasFoot && !isReal && <Timeline lab={lab} step={step} />}
              {hasFoot && isReal && (
                <div className={styles.plots}>
                  <RacePlots />
                </div>
              )}
            </div>
            {hasListing && (
              <div className={styles.side}>
                <Listing lab={lab} step={step} />
              </div>
            )}
          </>
        )}
      </div>
    </LabFrame>
  );
}
