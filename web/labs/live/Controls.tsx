/** The dock. */

import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import { counted } from '../../components/wording';
import { DockMenu } from '../kit/Dock';
import { crash, pause, run, runSql, save, showEveryRecord, stopAndCheck } from './commands';
import { lab, reset } from './server';
import { PACES, type Phase, PRESETS } from './state';

const CONNECTIONS_MAX = 16;

const MAIN_BUTTON: Partial<Record<Phase, readonly [string, () => unknown]>> = {
  ready: ['Start the server', run],
  running: ['Pause all threads', pause],
  paused: ['Resume', run],
  recovered: ['Start it again', run],
};

const sqlConsole = createConsole(runSql);

async function crashAndPlay(): Promise<void> {
  await crash();
  // Unlike Play, this rests a moment on what memory held before it takes the first step.
  if (lab.use.getState().view.phase === 'recovered') lab.player.use.setState({ playing: true });
}

function Settings(): ReactElement {
  const settings = lab.use(({ view }) => view.settings);
  const { workload, connections, restMilliseconds, checksOrder } = settings;
  return (
    <>
      <label className={ui.stack}>
        Pace
        <select
          value={restMilliseconds}
          onChange={({ target }) =>
            lab.setView({ settings: { ...settings, restMilliseconds: PACES[target.selectedIndex][0] } })
          }
        >
          {PACES.map(([rest, name]) => (
            <option key={name} value={rest}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <p className={ui.note}>
        {restMilliseconds > 0
          ? `Each connection lingers ${restMilliseconds} ms under every page latch, so that you can follow.`
          : 'Nothing is slowed down, so a sample catches few latches.'}{' '}
        Changing anything below sets up a new server.
      </p>
      <label className={ui.stack}>
        Workload
        <select value={workload} onChange={({ target }) => reset({ workload: PRESETS[target.selectedIndex].id })}>
          {PRESETS.map(({ id, title }) => (
            <option key={id} value={id}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <label className={ui.stack}>
        Connections
        <select value={connections} onChange={({ target }) => reset({ connections: Number(target.value) })}>
          {Array.from({ length: CONNECTIONS_MAX }, (_, i) => (
            <option key={i} value={i + 1}>
              {counted(i + 1, 'connection')}
            </option>
          ))}
        </select>
      </label>
      <label>
        <input
          type="checkbox"
          checked={checksOrder}
          onChange={({ target }) => reset({ checksOrder: target.checked })}
        />{' '}
        Check the latch order
      </label>
    </>
  );
}

function EveryRecord(): ReactElement {
  const isShown = lab.player.use(({ stops = [], length }) => stops.length > length);
  return (
    <Button aria-pressed={isShown} onClick={() => showEveryRecord(!isShown)}>
      Step by record
    </Button>
  );
}

export function Controls(): ReactElement {
  const phase = lab.use(({ view }) => view.phase);
  const answers = lab.use(({ view }) => view.answers);
  const showsLanes = lab.use(({ view }) => view.showsLanes);
  const [label, onPress] = MAIN_BUTTON[phase] ?? ['Start the server', undefined];
  const isUp = phase === 'running' || phase === 'paused';
  const hasTrace = isUp || phase === 'stopped';
  return (
    <>
      <Button primary={onPress && !isUp} disabled={!onPress} onClick={onPress}>
        {label}
      </Button>
      <Button primary={isUp} disabled={!isUp && phase !== 'pausing' && phase !== 'stopping'} onClick={crashAndPlay}>
        Crash
      </Button>
      {phase === 'recovered' ? (
        <EveryRecord />
      ) : (
        <Button disabled={!isUp} onClick={stopAndCheck}>
          Stop and check
        </Button>
      )}
      <Button primary={phase === 'stopped' || phase === 'failed'} onClick={() => reset()}>
        Reset
      </Button>
      {phase !== 'recovered' && (
        <Button aria-pressed={showsLanes} onClick={() => lab.setView({ showsLanes: !showsLanes })}>
          Timeline
        </Button>
      )}
      <DockMenu label="Threads and pace">
        <Settings />
      </DockMenu>
      <DockMenu label="Save">
        <Button disabled={!hasTrace} onClick={() => save('trace')}>
          Save trace
        </Button>
        <p className={ui.note}>The threads’ last moments in the Chrome trace format, which Perfetto opens.</p>
        <Button disabled={!hasTrace} onClick={() => save('report')}>
          Save status
        </Button>
        <p className={ui.note}>The wait array and the log’s position, as the server prints them.</p>
      </DockMenu>
      <Console model={sqlConsole} example="SELECT * FROM live.ticks;" statements={answers} />
    </>
  );
}
