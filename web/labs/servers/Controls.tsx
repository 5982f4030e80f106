/** The dock: what each connection can do next, the failures, and the console. */
import { type ReactElement, useOptimistic, useTransition } from 'react';
import { hue } from '../../components/styles/hue';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import type { LoggedStatement } from '../../workers/answers';
import { DockMenu } from '../kit/Dock';
import { hueOfThread, threadHover } from '../kit/rooms/threads';
import { act, lab, switchFault } from './lab';
import { keyOf, pairUp } from './pairs';
import { REMOTE_TABLE, whole } from './presets';
import styles from './servers.module.css';
import { CONNECTIONS, FAULTS, masked } from './words';
import type { Job, ServerFault, ServersFrame } from './worker';

const sqlConsole = createConsole((text) => {
  lab.player.catchUp();
  return act(...whole(0, { kind: 'sql', text }));
});

function offersOf({ cache, openTables }: ServersFrame, connection: number, selected: string): [string, Job][] {
  if (connection > 0) {
    const isUsing = openTables.some(({ thread, inUse }) => thread === connection + 1 && inUse);
    return [
      ['Look up', { kind: 'lookup', name: selected }],
      isUsing ? ['Finish', { kind: 'release' }] : ['Use table', { kind: 'open', ...REMOTE_TABLE }],
    ];
  }
  const name = `\`${selected.replaceAll('`', '``')}\``;
  const port = (cache.find((each) => keyOf(each) === selected)?.port ?? 0) + 1;
  return [
    ['Alter', { kind: 'sql', text: `ALTER SERVER ${name} OPTIONS (PORT ${port})` }],
    ['Drop', { kind: 'sql', text: `DROP SERVER ${name}` }],
    ['Reload', { kind: 'sql', text: 'FLUSH PRIVILEGES' }],
  ];
}

function Connection({
  frame,
  connection,
}: {
  readonly frame: ServersFrame;
  readonly connection: number;
}): ReactElement {
  const selected = lab.use(({ view }) => view.selected);
  const { pending, isBlocked } = frame.actors[connection];
  const name = CONNECTIONS[connection];
  return (
    <div className={styles.connection} style={hue(hueOfThread(connection))} {...threadHover.pointingAt(connection)}>
      <b>{name}</b>
      {pending
        ? (['step', 'run'] as const).map((kind, i) => (
            <Button
              key={i}
              aria-label={`${name}: ${kind}`}
              disabled={isBlocked}
              onClick={() => act({ kind, connection })}
            >
              {kind === 'step' ? 'Step' : 'Run'}
            </Button>
          ))
        : offersOf(frame, connection, selected).map(([label, job], i) => (
            <Button key={i} aria-label={`${name}: ${label}`} onClick={() => act({ kind: 'begin', connection, job })}>
              {label}
            </Button>
          ))}
    </div>
  );
}

function Fault({ fault }: { readonly fault: ServerFault }): ReactElement {
  const [isOn, setOn] = useOptimistic(lab.use(({ scene }) => scene?.faults.includes(fault) ?? false));
  const [, start] = useTransition();
  const change = (checked: boolean): void =>
    start(async () => {
      setOn(checked);
      await switchFault(fault, checked);
    });
  return (
    <label>
      <input type="checkbox" checked={isOn} onChange={({ target }) => change(target.checked)} /> {FAULTS[fault]}
    </label>
  );
}

/** The answers lie over the picture, so they wait for it to come to rest. */
function useAnswers(frame: ServersFrame | undefined): readonly LoggedStatement[] {
  const showsPasswords = lab.use(({ view }) => view.showsPasswords);
  const isMoving = lab.player.use(({ isArriving, playing }) => isArriving || playing);
  const answers = frame?.actors[0].answers ?? [];
  const isAtOnce = frame?.action?.kind === 'begin' && answers.at(-1)?.answer.error !== undefined;
  return isMoving && !isAtOnce ? [] : answers.map((each) => masked(each, showsPasswords));
}

export function Controls(): ReactElement {
  const { step, scene, timeline, view } = lab.use();
  const frame = step?.after;
  const names = new Set([view.selected, ...(frame ? pairUp(frame).map(({ key }) => key) : [])]);
  const failing = scene?.faults.length ?? 0;
  return (
    <>
      <select
        className={styles.servers}
        aria-label="Server"
        value={view.selected}
        onChange={({ target }) => lab.setView({ selected: target.value })}
      >
        {[...names].sort().map((name) => (
          <option key={name} value={name}>
            {name || 'Server…'}
          </option>
        ))}
      </select>
      {frame && CONNECTIONS.map((name, connection) => <Connection key={name} frame={frame} connection={connection} />)}
      <DockMenu label={failing > 0 ? `Make a step fail (${failing})` : 'Make a step fail'}>
        <p className={ui.note}>The scene is played again with these failures. Nothing is rolled back.</p>
        {timeline?.faults.map((fault) => (
          <Fault key={fault} fault={fault} />
        ))}
      </DockMenu>
      <Console model={sqlConsole} example="SELECT * FROM mysql.servers;" statements={useAnswers(frame)} />
    </>
  );
}
