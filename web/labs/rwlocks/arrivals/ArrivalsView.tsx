/** The screen of the side-by-side scenes, with its dock and Details. */

import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { DockMenu } from '../../kit/Dock';
import { LabFrame } from '../../kit/LabFrame';
import { Picture } from '../../kit/Picture';
import { RaceControls } from '../../latches/controls/RaceControls';
import { SeedControls } from '../../latches/controls/Scheduling';
import { Fields } from '../../latches/details/Fields';
import { RacePlots, WaitTimes } from '../../latches/details/Measurements';
import { ArrivalsPicture } from './ArrivalsPicture';
import { ARRIVALS_MAX, arrive, lab, letTickPass, playSeed, replay, useIsAsReady } from './lab';
import { RACES, RacePicture } from './RacePicture';
import { LOCKS, waitsBy } from './waits';

function ArrivalsDetails({ colophon }: { readonly colophon: string }): ReactElement | null {
  const step = lab.use((state) => state.step);
  const isReal = lab.use(({ view }) => view.isReal);
  if (!step) return null;
  const { timeline, from, position, before, after } = step;
  const measured = after.samples?.map(({ view }, i) => ({ view, before: view, name: LOCKS[i].name })) ?? [];
  const stepped = after.locks.map(({ view }, i) => ({ view, before: before.locks[i].view, name: LOCKS[i].name }));
  return (
    <>
      {LOCKS.map(({ name }, i) => {
        const sample = after.samples?.[i];
        if (isReal) return sample && <WaitTimes key={name} title={`Measured in the ${name}`} sample={sample} />;
        const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(timeline.visits[i], position);
        return (
          <Section key={name} title={`Waits in the ${name}`}>
            <Facts>
              <Fact name="longest, a writer" value={counted(longestWriter, 'tick')} />
              <Fact name="longest, a reader" value={counted(longestReader, 'tick')} />
              <Fact name="readers in all" value={counted(readersInAll, 'tick')} />
              <Fact name="queue jumps" value={queueJumps} was={waitsBy(timeline.visits[i], from).queueJumps} />
            </Facts>
          </Section>
        );
      })}
      {isReal && <RacePlots />}
      {(isReal ? measured : stepped).map(({ name, ...views }) => (
        <Fields key={name} {...views} />
      ))}
      <p className={ui.note}>
        The queue of the <Term of="prlock" /> is its <Term of="condition" />, or its mutex while a writer is inside.
        That of the <Term of="rw-latch" /> is the <Term of="wait array" />, and a writer shuts its door by claiming{' '}
        <Term of="wait-ex" />. The step-by-step scenes show these parts, and have the faults and the explorer.
      </p>
      <p className={ui.note}>{colophon}</p>
    </>
  );
}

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

function ArrivalsDock(): ReactElement {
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

function About(): ReactElement {
  const isAsReady = useIsAsReady();
  const note = lab.use(({ preset, view }) => {
    if (view.isReal) return 'Each has a real writer and three real readers.';
    return preset && isAsReady ? preset.note : 'The same threads come to both.';
  });
  return <>A lock is a room for many round readers, or one square writer. {note}</>;
}

export function ArrivalsView({ name, colophon }: { readonly name: string; readonly colophon: string }): ReactElement {
  const isReal = lab.use(({ view }) => view.isReal);
  return (
    <LabFrame
      name={name}
      lab={lab}
      isLive={isReal}
      about={<About />}
      dock={<ArrivalsDock />}
      details={<ArrivalsDetails colophon={colophon} />}
    >
      <Picture label="The two locks">
        {(size) => (isReal ? <RacePicture {...size} /> : <ArrivalsPicture {...size} />)}
      </Picture>
    </LabFrame>
  );
}
