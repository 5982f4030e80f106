import type { ReactElement, ReactNode } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { DockMenu } from '../../kit/Dock';
import type { SteppingLab } from '../stepping/stepping-lab';
import type { LatchSetup } from '../worker';
import styles from './controls.module.css';
import { Explorer } from './Explorer';
import { HandControls } from './HandControls';
import { RaceControls } from './RaceControls';
import { Scheduling } from './Scheduling';
import { Slider } from './Slider';

const THREAD_COUNTS = Array.from({ length: 16 }, (_, i) => i + 1);
const ROUND_COUNTS = [1, 2, 3];

interface SetupProps {
  readonly lab: SteppingLab;
  readonly setup: LatchSetup;
}

function Faults({ lab, setup: { faults: chosen } }: SetupProps): ReactElement {
  const faults = lab.use(({ timeline }) => timeline?.faults) ?? [];
  return (
    <div className={styles.faults}>
      {faults.map(({ name, title, change }) => (
        <label key={name}>
          <input
            type="checkbox"
            checked={chosen.includes(name)}
            onChange={({ target }) =>
              lab.change({ faults: target.checked ? [...chosen, name] : chosen.filter((each) => each !== name) })
            }
          />
          <span>
            {title} <small className={ui.note}>{change}</small>
          </span>
        </label>
      ))}
    </div>
  );
}

function Cast({ lab, setup: { threads, rounds } }: SetupProps): ReactElement {
  const isReal = lab.use(({ view }) => view.isReal);
  return (
    <>
      <Slider
        label="Threads"
        stops={THREAD_COUNTS}
        value={threads}
        onChange={(count) => lab.change({ threads: count })}
      />
      {!isReal && (
        <>
          <Slider
            label="Rounds"
            stops={ROUND_COUNTS}
            value={rounds}
            onChange={(count) => lab.change({ rounds: count })}
          />
          <p className={ui.note}>Each thread runs its program once in each round.</p>
        </>
      )}
    </>
  );
}

export function SteppingDock({
  lab,
  children,
}: {
  readonly lab: SteppingLab;
  readonly children: ReactNode;
}): ReactElement | null {
  const setup = lab.use(({ view }) => view.setup);
  const isReal = lab.use(({ view }) => view.isReal);
  const canReplay = lab.use(({ view, preset }) => preset !== null && !view.isAsReady && !view.isReal);
  if (!setup) return null;
  return (
    <>
      {isReal ? <RaceControls setups={[setup]} /> : <HandControls lab={lab} />}
      <DockMenu label="Who schedules">
        <Scheduling lab={lab} />
      </DockMenu>
      <DockMenu label="Threads" names={['Rounds']}>
        <Cast lab={lab} setup={setup} />
      </DockMenu>
      <DockMenu label="Break the protocol">
        <Faults lab={lab} setup={setup} />
      </DockMenu>
      <Explorer lab={lab} />
      {canReplay && (
        <Button title="Plays the order of steps that this scene began with" onClick={lab.replay}>
          Show me
        </Button>
      )}
      {children}
    </>
  );
}
