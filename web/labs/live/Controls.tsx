import type { ReactElement } from 'react';
import { useShallow } from 'zustand/shallow';
import { Button } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import { Section } from '../../components/widgets/Panel';
import { Problem } from '../../components/widgets/Problem';
import { ScenePicker } from '../../player/ScenePicker';
import { crash, pause, reset, resume, runSql, save, start, stopAndCheck } from './commands';
import { type Phase, RESTS, useLive } from './store';

const WORKLOADS = [
  {
    id: 'mixed',
    title: 'Mixed',
    note: 'Inserts, updates, deletes and reads on one table. Watch it split, then crash it.',
  },
  {
    id: 'ascending',
    title: 'Ascending keys',
    note: 'Every new row belongs on the last page, so all the connections fight over it.',
  },
  {
    id: 'random',
    title: 'Random keys',
    note: 'New rows land all over the tree, so connections seldom want the same page.',
  },
  {
    id: 'read-mostly',
    title: 'Read-mostly',
    note: 'Readers share their latches, and wait only for the occasional writer.',
  },
] as const;

const CONNECTIONS_MAX = 16;

const MAIN_BUTTON: Partial<Record<Phase, readonly [string, () => void]>> = {
  ready: ['Start the server', start],
  running: ['Pause all threads', pause],
  paused: ['Resume', resume],
  recovered: ['Start it again', start],
  stopped: ['Reset', () => reset()],
  failed: ['Reset', () => reset()],
};

const sqlConsole = createConsole(runSql);

export function Controls(): ReactElement {
  const { settings, restMilliseconds, phase, problem, answers, verdict } = useLive(
    useShallow(({ frame, rates, ...rest }) => rest),
  );
  const workload = WORKLOADS.find(({ id }) => id === settings.workload) ?? WORKLOADS[0];
  const [label, onPress] = MAIN_BUTTON[phase] ?? ['One moment…', undefined];
  const isUp = phase === 'running' || phase === 'paused';
  const hasTrace = isUp || phase === 'stopped';
  return (
    <>
      <Problem text={problem ?? (verdict?.violations.slice(0, 3).join(' ') || null)} />
      <div className="scene-card in-lessons stack">
        <ScenePicker scenes={WORKLOADS} current={workload} onChoose={({ id }) => reset({ workload: id })} />
        <p className="scene-note">{workload.note}</p>
        <Button primary disabled={!onPress} onClick={onPress}>
          {label}
        </Button>
        <div className="choices">
          <Button disabled={!isUp && phase !== 'pausing' && phase !== 'stopping'} onClick={crash}>
            Crash
          </Button>
          <Button disabled={!isUp} onClick={stopAndCheck}>
            Stop and check
          </Button>
        </div>
      </div>
      <Section title="Threads and pace">
        <div className="choices">
          <select
            aria-label="Connections"
            value={settings.connections}
            onChange={({ target }) => reset({ connections: Number(target.value) })}
          >
            {Array.from({ length: CONNECTIONS_MAX }, (_, i) => (
              <option key={i} value={i + 1}>
                {i + 1} {i === 0 ? 'worker' : 'workers'}
              </option>
            ))}
          </select>
          <select
            aria-label="Pace"
            value={restMilliseconds}
            onChange={({ target }) => useLive.setState({ restMilliseconds: RESTS[target.selectedIndex][0] })}
          >
            {RESTS.map(([rest, name]) => (
              <option key={name} value={rest}>
                {name}
              </option>
            ))}
          </select>
        </div>
        <p className="note">
          {restMilliseconds > 0
            ? `Each lingers ${restMilliseconds} ms under every page latch, so that you can follow.`
            : 'Nothing is slowed down, so a sample catches few latches.'}
        </p>
        <label>
          <input
            type="checkbox"
            checked={settings.checksOrder}
            onChange={({ target }) => reset({ checksOrder: target.checked })}
          />{' '}
          Check the latch order
        </label>
      </Section>
      <Console model={sqlConsole} example="SELECT * FROM live.ticks;" statements={answers} />
      <div className="choices">
        <Button
          disabled={!hasTrace}
          title="In the Chrome trace format, which Perfetto opens"
          onClick={() => save('trace')}
        >
          Save trace
        </Button>
        <Button disabled={!hasTrace} title="Like the server’s SEMAPHORES section" onClick={() => save('report')}>
          Save status
        </Button>
      </div>
      <p className="note colophon">
        The latches are InnoDB’s classic ones. The admin thread changes{' '}
        <a className="link" href="#/privileges">
          grants
        </a>{' '}
        and{' '}
        <a className="link" href="#/servers">
          server definitions
        </a>
        .
      </p>
    </>
  );
}
