import { type FormEvent, type ReactElement, useState } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { useCloseMenu } from '../../kit/Dock';
import { act, jumpToWall } from '../commands';
import { DAY, HOUR } from '../time';
import type { EventsAction, EventsFrame } from '../worker';
import styles from './controls.module.css';

const RESTARTS: readonly (readonly [string, Extract<EventsAction, { kind: 'restart' }>])[] = [
  ['scheduler on', { kind: 'restart', scheduler: 'ON', damaged: false }],
  ['scheduler off', { kind: 'restart', scheduler: 'OFF', damaged: false }],
  ['scheduler disabled', { kind: 'restart', scheduler: 'DISABLED', damaged: false }],
  ['damaged system tables', { kind: 'restart', scheduler: 'ON', damaged: true }],
];

export function ServerControls({ frame: { scheduler, clock } }: { readonly frame: EventsFrame }): ReactElement {
  const [restart, setRestart] = useState(0);
  const [target, setTarget] = useState('');
  const other = scheduler === 'ON' ? 'OFF' : 'ON';
  const close = useCloseMenu();
  const perform = (action: EventsAction): void => {
    close();
    void act(action);
  };
  const onJump = (event: FormEvent): void => {
    event.preventDefault();
    close();
    void jumpToWall(Date.parse(`${target}Z`) / 1000);
  };
  return (
    <div className={ui.stack}>
      <Button onClick={() => perform({ kind: 'sql', text: `SET GLOBAL event_scheduler = ${other};` })}>
        Switch the scheduler {other.toLowerCase()}
      </Button>
      <div className={styles.withButton}>
        <select
          aria-label="Restart with"
          value={restart}
          onChange={({ target: chosen }) => setRestart(chosen.selectedIndex)}
        >
          {RESTARTS.map(([name], i) => (
            <option key={name} value={i}>
              {name}
            </option>
          ))}
        </select>
        <Button onClick={() => perform(RESTARTS[restart][1])}>Reboot</Button>
      </div>
      <div className={ui.choices}>
        <Button onClick={() => perform({ kind: 'jump', to: clock + HOUR })}>Jump an hour</Button>
        <Button onClick={() => perform({ kind: 'jump', to: clock + DAY })}>Jump a day</Button>
      </div>
      <form className={styles.withButton} onSubmit={onJump}>
        <input
          type="datetime-local"
          aria-label="Jump to"
          required
          value={target}
          onChange={({ target: field }) => setTarget(field.value)}
        />
        <Button type="submit">Jump</Button>
      </form>
    </div>
  );
}
