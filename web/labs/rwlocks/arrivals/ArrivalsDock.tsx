import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { part } from '../../../player/parts';
import { DockMenu } from '../../kit/Dock';
import { RaceControls } from '../../latches/controls/RaceControls';
import { SeedControls } from '../../latches/controls/Scheduling';
import { ARRIVALS_MAX, arrive, lab, letTickPass, playSeed, replay, useIsAsReady } from './lab';
import { RACES } from './RacePicture';

function HandControls(): ReactElement {
  const [position, length] = [lab.player.use((state) => state.position), lab.player.use((state) => state.length)];
  const isFull = lab.use(({ timeline }) => (timeline?.visits[0][ARRIVALS_MAX - 1]?.at ?? Number.NaN) <= position);
  const title = 'It comes to both locks at the next tick, in place of any who would have come later';
  return (
    <div className={ui.row} {...part('Send a thread', 'Who schedules')}>
      <Button disabled={isFull} title={title} onClick={() => arrive('S')}>
        <span aria-hidden="true">●</span> A reader arrives
      </Button>
      <Button disabled={isFull} title={title} onClick={() => arrive('X')}>
        <span aria-hidden="true">■</span> A writer arrives
      </Button>
      <Button disabled={position >= length} onClick={letTickPass}>
        A tick passes
      </Button>
      {isFull && <p className={ui.note}>There is room for {ARRIVALS_MAX} threads. Step back to send others.</p>}
    </div>
  );
}

export function ArrivalsDock(): ReactElement {
  const isReal = lab.use(({ view }) => view.isReal);
  const [isPreset, isAsReady] = [lab.use(({ preset }) => preset !== null), useIsAsReady()];
  if (isReal)
    return (
      <>
        <RaceControls setups={RACES} />
        <Button onClick={() => lab.setView({ isReal: false })}>Back to ticks</Button>
      </>
    );
  return (
    <>
      <HandControls />
      <DockMenu label="Random arrivals">
        <SeedControls onPlay={playSeed} />
      </DockMenu>
      <Button
        title="Runs a writer and three readers at each lock, at full speed"
        onClick={() => lab.setView({ isReal: true })}
      >
        Real threads
      </Button>
      {isPreset && !isAsReady && (
        <Button title="Plays the arrivals that this scene began with" onClick={replay}>
          Show me
        </Button>
      )}
    </>
  );
}
