import { useEffect } from 'react';
import type { RaceSample } from '../worker';
import { SAMPLE_MILLISECONDS, useRace } from './race';
import type { SteppingLab } from './stepping-lab';

/** While the lab's threads are real, streams their samples into its picture. Before the start it shows position 0. */
export function useSamples(lab: SteppingLab): void {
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
