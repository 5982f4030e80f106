import type { ReactElement } from 'react';
import { Button } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import { Section } from '../../components/widgets/Panel';
import { LineProblems, Paste } from '../../components/widgets/Paste';
import { Problem } from '../../components/widgets/Problem';
import { Working } from '../../components/widgets/Working';
import { ScenePicker } from '../../player/ScenePicker';
import { privilegesEngine, type StateView } from '../../workers/privileges';
import { PRESETS, ROOT } from './presets';
import { act, choosePreset, importText, player, runSql, usePrivileges } from './store';
import { withoutSecrets } from './words';

const sqlConsole = createConsole(runSql);

function SceneCard(): ReactElement {
  const { preset, imported, timeline } = usePrivileges();
  const playing = player.use((state) => state.playing);
  return imported ? (
    <div className="scene-card stack">
      <h2>{imported}</h2>
      <p>Type the statement that you want to ask about. Your text never leaves the browser.</p>
      <LineProblems problems={timeline?.problems ?? []} />
      <Button onClick={() => choosePreset(preset)}>Close it</Button>
    </div>
  ) : (
    <div className="scene-card stack">
      <ScenePicker scenes={PRESETS} current={preset} onChoose={choosePreset} />
      <p className="scene-note">{preset.note}</p>
      <Button primary onClick={player.toggle}>
        {playing ? 'Hold on' : 'Watch the check'}
      </Button>
    </div>
  );
}

function Connections({ state: { connections, accounts } }: { readonly state: StateView }): ReactElement {
  const { connection, asks } = usePrivileges();
  const current = connections.find(({ name }) => name === connection)?.name ?? ROOT;
  function logIn(account: string): void {
    const at = account.lastIndexOf('@');
    const login = { user: account.slice(0, at), host: account.slice(at + 1), database: null };
    const name = `${login.user} ${connections.length}`;
    usePrivileges.setState({ connection: name });
    act([{ kind: 'login', connection: name, login }]);
  }
  return (
    <Section title="Connection">
      <div className="row">
        {connections.map(({ name, account }) => (
          <Button
            key={name}
            small
            className="connection"
            title={account}
            aria-pressed={name === current}
            onClick={() => usePrivileges.setState({ connection: name })}
          >
            {name}
          </Button>
        ))}
        <select className="new-login" aria-label="Log in as" value="" onChange={({ target }) => logIn(target.value)}>
          <option value="">Log in as…</option>
          {accounts
            .filter(({ isRole }) => !isRole)
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </select>
      </div>
      <label className="note">
        <input
          type="checkbox"
          disabled={current === ROOT}
          checked={asks && current !== ROOT}
          onChange={({ target }) => usePrivileges.setState({ asks: target.checked })}
        />{' '}
        Only check it, which allows joins
      </label>
    </Section>
  );
}

export function Controls(): ReactElement {
  const { frame, problem, commands } = usePrivileges();
  const answered = frame?.answered;
  return (
    <>
      {commands > 0 && <Working onStop={() => privilegesEngine.stop()} />}
      <Problem text={problem} />
      <SceneCard />
      {frame && <Connections state={frame.state} />}
      <Console
        model={sqlConsole}
        example="SHOW GRANTS;"
        statements={answered ? [{ ...answered, sql: withoutSecrets(answered.sql) }] : []}
      />
      <Paste
        title="Paste your own grants"
        label="SHOW GRANTS output and table definitions"
        hint="The output of SHOW GRANTS, for the account and its roles, and any CREATE TABLE or CREATE VIEW."
        action="Load them"
        onLoad={(text) => importText('Pasted grants', text)}
      />
      <p className="note colophon">
        Checks follow MariaDB 10.11. Pause inside a check and run SQL as root, to make it land between two phases.
      </p>
    </>
  );
}
