/** The two locks under real threads, gliding from each sample to the next. */
import { mean } from 'd3-array';
import { type ReactElement, useEffect, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { part } from '../../../player/surroundings';
import { SAMPLE_MILLISECONDS, useRace } from '../../latches/stepping/race';
import { microseconds } from '../../latches/stepping/words';
import type { LatchSetup, RaceSample } from '../../latches/worker';
import { FloorView } from '../floor/FloorView';
import type { Figure, Floor } from '../floor/floor';
import { Ground } from '../floor/Ground';
import { moveOf } from '../floor/move';
import { drawableIn, PanelView, panelsIn } from '../floor/Panel';
import type { Needs } from '../floor/plan';
import { castOf, floorAt, withoutKeyWaits } from '../stepped/floors';
import { lab } from './lab';
import { Tally } from './Tally';
import { LOCKS } from './waits';

/** One writer and three readers at each lock. */
export const RACES: readonly LatchSetup[] = [
  { scenario: 'prlock-crowd', faults: [], threads: 4, rounds: 1 },
  { scenario: 'rw-latch-crowd', faults: [], threads: 4, rounds: 1 },
];

const NEEDS: Needs = { lobby: 4, bay: 4, inside: 3, exit: 4, isStepped: true };
const BEFORE_START = (['X', 'S', 'S', 'S'] as const).map(
  (mode, thread): Figure => ({ thread, mode, depth: 0, zone: 'lobby', seat: thread, isAsleep: false, wait: null }),
);
const TALLY_HEIGHT = 130;

function floorOfSample(sample: RaceSample | undefined, kind: Floor['kind']): Floor {
  if (sample) return withoutKeyWaits(floorAt(castOf(sample.outlines, sample.view, 0), sample.view, 0));
  return {
    name: '',
    kind,
    figures: BEFORE_START,
    isShut: false,
    claimant: null,
    keyHolder: null,
    waiters: 0,
    isDestroyed: false,
  };
}

function meanWait(sample: RaceSample | undefined, role: string): string {
  const own = sample?.waits.filter((_, thread) => sample.outlines[thread].role === role) ?? [];
  return microseconds(mean(own, ({ meanMicroseconds }) => meanMicroseconds) ?? 0);
}

function useSamples(): void {
  useEffect(() => {
    lab.player.pause();
    const unsubscribe = useRace.subscribe(({ samples }, was) => {
      const { step } = lab.use.getState();
      if (step && samples !== was.samples) lab.stream({ ...step.after, samples }, SAMPLE_MILLISECONDS);
    });
    return () => {
      unsubscribe();
      lab.refresh();
    };
  }, []);
}

export function RacePicture({ width, height }: Size): ReactElement {
  useSamples();
  const [step, progress] = [lab.useStep(), lab.useProgress()];
  const sides = useMemo(
    () =>
      panelsIn(drawableIn({ width, height }), [NEEDS, NEEDS], TALLY_HEIGHT).map((panel, i) => {
        const [before, after] = [step?.before, step?.after].map((frame) =>
          floorOfSample(frame?.samples?.[i], LOCKS[i].name),
        );
        return { panel, move: moveOf(panel.plan, before, after), sample: step?.after.samples?.[i] };
      }),
    [step, width, height],
  );
  return (
    <>
      {sides.map(({ panel, move, sample }, i) => {
        const { name, title, preference } = LOCKS[i];
        const rows = ['writer', 'reader'].map(
          (role) => [`a ${role} waits on average`, meanWait(sample, role)] as const,
        );
        const tally = panel.below && panel.below.height >= 80 ? panel.below : null;
        const aside = tally ? preference : `a writer waits ${rows[0][1]}`;
        return (
          <PanelView key={title} panel={panel} index={i} title={title} term={name} aside={aside} {...part(title)}>
            <Ground move={move} progress={progress} />
            <FloorView move={move} progress={progress} picture={{ width, height }} hasTrails={false} />
            {tally && <Tally box={tally} rows={rows} />}
          </PanelView>
        );
      })}
    </>
  );
}
