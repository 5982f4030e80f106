import { type ReactElement, useEffect } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { NoSharedMemory } from '../../../components/widgets/NoSharedMemory';
import { resetRace, startRace, stopRace, tuneRace, useRace } from '../stepping/race';
import type { LatchSetup } from '../worker';
import { Slider } from './Slider';

const SPIN_ROUNDS = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const HOLD_MICROSECONDS = [0, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];

/** For a dock. A race belongs to what it was started with: other set-ups, or unmounting these controls, end it. */
export function RaceControls({ setups }: { readonly setups: readonly LatchSetup[] }): ReactElement {
  const tuning = useRace((state) => state.tuning);
  const isRunning = useRace((state) => state.isRunning);
  const problem = useRace((state) => state.problem);
  const hasRun = useRace(({ samples }) => samples.length > 0);
  const identity = JSON.stringify(setups);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a change of set-up is the reason to reset
  useEffect(() => resetRace, [identity]);
  if (!crossOriginIsolated) return <NoSharedMemory />;
  return (
    <>
      <Button primary onClick={() => (isRunning ? stopRace() : startRace(setups))}>
        {isRunning ? 'Stop' : 'Start'}
      </Button>
      <Button disabled={!hasRun && !isRunning} onClick={resetRace}>
        Reset
      </Button>
      <Slider
        label="Spin rounds"
        stops={SPIN_ROUNDS}
        value={tuning.spinRounds}
        onChange={(spinRounds) => tuneRace({ spinRounds })}
      />
      <Slider
        label="Hold time"
        unit=" µs"
        stops={HOLD_MICROSECONDS}
        value={tuning.holdMicroseconds}
        onChange={(holdMicroseconds) => tuneRace({ holdMicroseconds })}
      />
      {problem && (
        <p className={ui.problem} role="alert">
          {problem}
        </p>
      )}
    </>
  );
}
