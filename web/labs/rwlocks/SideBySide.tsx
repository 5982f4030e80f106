/** The two locks under the same arrivals, or under the same real threads. */
import { type ReactElement, type ReactNode, useEffect } from 'react';
import { Button } from '../../components/widgets/Button';
import { Fact, Facts } from '../../components/widgets/Facts';
import { Panel, Section } from '../../components/widgets/Panel';
import { Problem } from '../../components/widgets/Problem';
import { Term } from '../../components/widgets/Term';
import { counted } from '../../components/wording';
import { LabFrame } from '../kit/LabFrame';
import { NO_PLAYER } from '../../player/player';
import type { ArrivalsSide, LatchSetup } from '../../workers/latches';
import { Scheduling } from '../latches/controls/Scheduling';
import { WaitTimes } from '../latches/details/WaitTimes';
import { type Lane, Lanes } from '../latches/picture/Lanes';
import { Memory } from '../latches/picture/Memory';
import { RacePlots } from '../latches/picture/RacePlots';
import { useRace } from '../latches/race';
import { narrateRace } from '../latches/wording';
import { ARRIVALS_MAX, arrive, chooseArrivals, player, playSeed, useArrivals } from './arrivals';
import { narrateTick, roleOf } from './narration';
import type { ArrivalsPreset } from './presets';
import { waitsBy } from './waits';
import './rwlocks.css';

const SIDES = [
  { key: 'prlock', name: 'prlock', caption: 'server layer · prefers readers' },
  { key: 'rwLatch', name: 'rw-latch', caption: 'InnoDB · prefers writers' },
] as const;

const RACES: readonly LatchSetup[] = [
  { scenario: 'prlock-crowd', faults: [], threads: 4, rounds: 1 },
  { scenario: 'rw-latch-crowd', faults: [], threads: 4, rounds: 1 },
];
const HOLD_TICKS = { S: 4, X: 2 } as const;

function lanesOf({ visits }: ArrivalsSide, tick: number): Lane[] {
  return visits.map((visit, id) => {
    const { at, grantedAt, hold } = visit;
    const waiting =
      grantedAt > at
        ? [
            {
              from: at,
              to: grantedAt,
              status: 'asleep',
              label: tick < at ? 'waits' : `waits ${Math.min(tick, grantedAt) - at}`,
            } as const,
          ]
        : [];
    const holding = {
      from: grantedAt,
      to: grantedAt + hold,
      status: 'holding',
      label: visit.mode === 'S' ? 'reads' : 'writes',
    } as const;
    return { name: `T${id} ${roleOf(visit)}`, bars: [...waiting, holding] };
  });
}

function WaitsSoFar({
  name,
  side,
  tick,
}: {
  readonly name: string;
  readonly side: ArrivalsSide;
  readonly tick: number;
}): ReactElement {
  const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(side, tick);
  return (
    <Section title={`Waits in the ${name}`}>
      <Facts>
        <Fact name="longest, a writer" value={counted(longestWriter, 'tick')} />
        <Fact name="longest, a reader" value={counted(longestReader, 'tick')} />
        <Fact name="readers in all" value={counted(readersInAll, 'tick')} />
        <Fact name="queue jumps" value={queueJumps} was={waitsBy(side, tick - 1).queueJumps} />
      </Facts>
    </Section>
  );
}

interface SideBySideProps {
  readonly preset: ArrivalsPreset;
  readonly picker: ReactNode;
  readonly colophon: string;
}

export function SideBySide({ preset, picker, colophon }: SideBySideProps): ReactElement {
  const { run, scheduler, commands, problem } = useArrivals();
  const { samples, isRunning } = useRace();
  const tick = player.use(({ position }) => position);
  useEffect(() => {
    const { run: played, commands: waiting } = useArrivals.getState();
    if (!played && waiting === 0) chooseArrivals(preset);
  }, [preset]);
  const isReal = scheduler === 'real';
  const isFull = (run?.prlock.visits.filter(({ at }) => at <= tick).length ?? 0) >= ARRIVALS_MAX;

  const controls = (
    <>
      <Problem text={problem} />
      <div className="scene-card stack">
        {picker}
        <p className="scene-note">{preset.note}</p>
        <Button primary={!isReal} onClick={() => chooseArrivals(preset, true)}>
          Let them come
        </Button>
      </div>
      <Scheduling
        scheduler={scheduler}
        onChoose={(chosen) => useArrivals.setState({ scheduler: chosen })}
        onSeed={playSeed}
        race={RACES}
      >
        {(['S', 'X'] as const).map((mode) => (
          <Button key={mode} disabled={isFull} onClick={() => arrive(mode, HOLD_TICKS[mode])}>
            A {mode === 'S' ? 'reader' : 'writer'} arrives
          </Button>
        ))}
        <p className="note">
          {isFull
            ? `There is room for ${ARRIVALS_MAX} threads. Step back to send others.`
            : 'It comes to both locks at the next tick, in place of any who would have come later. Step lets a tick pass.'}
        </p>
      </Scheduling>
      <p className="note scene-note">
        {isReal && 'Each lock gets one writer and three readers. '}The step-by-step scenes in the menu have the faults
        and the explorer.
      </p>
      <p className="note colophon">{colophon}</p>
    </>
  );
  const details = SIDES.map(({ key, name }, i) =>
    isReal
      ? samples[i] && <WaitTimes key={key} title={`Measured in the ${name}`} sample={samples[i]} />
      : run && <WaitsSoFar key={key} name={name} side={run[key]} tick={tick} />,
  );
  return (
    <LabFrame
      name="RW locks lab"
      player={isReal ? NO_PLAYER : player}
      busy={commands > 0 || !run}
      controls={controls}
      details={details}
      sentence={isReal ? narrateRace(samples[0], isRunning) : run ? narrateTick(run, tick) : ['Starting the engine…']}
    >
      <div className={isReal ? 'sides racing' : 'sides'}>
        {run &&
          SIDES.map(({ key, name, caption }, i) => {
            const { views } = run[key];
            const viewAt = (at: number): (typeof views)[number] => views[Math.max(0, Math.min(at, views.length - 1))];
            return (
              <Panel key={key} title={<Term of={name}>The {name}</Term>} caption={caption}>
                {isReal ? (
                  <Memory view={samples[i]?.view ?? views[0]} hasLobby={false} />
                ) : (
                  <Memory view={viewAt(tick)} before={viewAt(tick - 1)} hasLobby={false} />
                )}
                {!isReal && (
                  <Lanes
                    lanes={lanesOf(run[key], tick)}
                    length={run.ticks}
                    position={tick}
                    fills
                    onSeek={player.seek}
                  />
                )}
              </Panel>
            );
          })}
      </div>
      {isReal && <RacePlots />}
    </LabFrame>
  );
}
