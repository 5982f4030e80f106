/** The choice of who schedules, and the controls for a seed and for real threads. */
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { Button } from '../../../components/widgets/Button';
import { Choices } from '../../../components/widgets/Choices';
import { NoSharedMemory } from '../../../components/widgets/NoSharedMemory';
import { Section } from '../../../components/widgets/Panel';
import type { LatchSetup } from '../../../workers/latches';
import { resetRace, startRace, stopRace, tuneRace, useRace } from '../race';
import type { Scheduler } from '../stage-lab';
import './controls.css';

const SCHEDULERS: readonly [Scheduler, string][] = [
  ['hand', 'Me'],
  ['seed', 'A seed'],
  ['real', 'Real threads'],
];
const SPIN_ROUNDS = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const HOLD_MICROSECONDS = [0, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];

interface SliderProps {
  readonly label: string;
  readonly unit?: string;
  readonly stops: readonly number[];
  readonly value: number;
  readonly onChange: (value: number) => void;
}

export function Slider({ label, unit = '', stops, value, onChange }: SliderProps): ReactElement {
  return (
    <div className="slider">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${value}${unit}`}
        min={0}
        max={stops.length - 1}
        value={stops.indexOf(value)}
        onChange={({ target }) => onChange(stops[target.valueAsNumber])}
      />
      <span className="mono">
        {value}
        {unit}
      </span>
    </div>
  );
}

function SeedControls({ onPlay }: { readonly onPlay: (seed: number) => void }): ReactElement {
  const [text, setText] = useState('1');
  const isSeed = /^\d{1,9}$/.test(text);
  const play = (seed: number): void => {
    setText(String(seed));
    onPlay(seed);
  };
  return (
    <>
      <div className="seed">
        <input
          aria-label="Seed"
          inputMode="numeric"
          value={text}
          aria-invalid={!isSeed}
          onChange={({ target }) => setText(target.value)}
        />
        <Button disabled={!isSeed} onClick={() => play(Number(text))}>
          Play it
        </Button>
        <Button onClick={() => play(isSeed ? Number(text) + 1 : 1)}>Next seed</Button>
      </div>
      <p className={isSeed ? 'note' : 'problem'}>
        {isSeed ? 'The same seed always picks the same order.' : 'A seed is a whole number of up to 9 digits.'}
      </p>
    </>
  );
}

/** A race belongs to what it was started with: other set-ups, another scheduler or leaving the lab end it. */
function RaceControls({ setups }: { readonly setups: readonly LatchSetup[] }): ReactElement {
  const { tuning, isRunning, problem } = useRace();
  const hasRun = useRace(({ samples }) => samples.length > 0);
  const identity = JSON.stringify(setups);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a change of set-up is the reason to reset
  useEffect(() => resetRace, [identity]);
  if (!crossOriginIsolated) {
    return <NoSharedMemory />;
  }
  return (
    <>
      <div className="choices">
        <Button primary onClick={() => (isRunning ? stopRace() : startRace(setups))}>
          {isRunning ? 'Stop' : 'Start'}
        </Button>
        <Button disabled={!hasRun && !isRunning} onClick={resetRace}>
          Reset
        </Button>
      </div>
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
      {setups.some(({ faults }) => faults.length > 0) && (
        <p className="note">
          With a fault on, threads pause at random between steps, so that rare orders come up soon.
        </p>
      )}
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}

interface SchedulingProps {
  readonly scheduler: Scheduler;
  readonly onChoose: (scheduler: Scheduler) => void;
  readonly onSeed: (seed: number) => void;
  readonly race: readonly LatchSetup[];
  /** The controls for scheduling by hand. */
  readonly children: ReactNode;
}

export function Scheduling({ scheduler, onChoose, onSeed, race, children }: SchedulingProps): ReactElement {
  return (
    <Section title="Who schedules">
      <Choices label="Scheduler" value={scheduler} options={SCHEDULERS} onChange={onChoose} />
      {scheduler === 'hand' && children}
      {scheduler === 'seed' && <SeedControls onPlay={onSeed} />}
      {scheduler === 'real' && <RaceControls setups={race} />}
    </Section>
  );
}
