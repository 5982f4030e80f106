/** The dock: who runs the SQL, the console, and the user's own grants. */

import type { ReactElement } from 'react';
import { create } from 'zustand';
import ui from '../../components/styles/ui.module.css';
import { Button, Choices } from '../../components/widgets/Button';
import { Console, createConsole } from '../../components/widgets/Console';
import { part } from '../../player/surroundings';
import type { LoggedStatement } from '../../workers/answers';
import { DockMenu, MenuPaste } from '../kit/Dock';
import { Advice, useHasAdvice } from './Advice';
import { act, closeImport, importText, lab, runSql } from './lab';
import { ROOT } from './presets';
import styles from './privileges.module.css';
import { withoutSecrets } from './words';
import type { StateView } from './worker';

/** Names that take more letters than this are chosen from a list. */
const BUTTON_LETTERS_MAX = 32;

/** The mistake in what was last typed, which is shown at once. */
const useMistake = create<{ readonly statements: readonly LoggedStatement[] }>(() => ({ statements: [] }));

const sqlConsole = createConsole(async (text) => {
  const statements = await runSql(text);
  useMistake.setState({ statements: statements ?? [] });
  return statements;
});

function Connections({ state: { connections, accounts } }: { readonly state: StateView }): ReactElement {
  const { connection, asks } = lab.use(({ view }) => view);
  const names = connections.map(({ name }) => name);
  const current = names.includes(connection) ? connection : ROOT;
  const choose = (name: string): void => lab.setView({ connection: name });
  function logIn(account: string): void {
    const at = account.lastIndexOf('@');
    const login = { user: account.slice(0, at), host: account.slice(at + 1), database: null };
    const name = `${login.user} ${connections.length}`;
    choose(name);
    act([{ kind: 'login', connection: name, login }]);
  }
  return (
    <div className={ui.row} {...part('Connection')}>
      <span className={ui.soft}>Connection</span>
      {names.join('').length > BUTTON_LETTERS_MAX ? (
        <select
          className={styles.names}
          aria-label="Connection"
          value={current}
          onChange={({ target }) => choose(target.value)}
        >
          {names.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      ) : (
        <Choices label="Connection" value={current} options={names.map((name) => [name, name])} onChange={choose} />
      )}
      <select className={styles.login} aria-label="Log in as" value="" onChange={({ target }) => logIn(target.value)}>
        <option value="">Log in as…</option>
        {accounts.map(({ name, isRole }) => !isRole && <option key={name}>{name}</option>)}
      </select>
      <label title="The statement is checked and not run, so it may have joins and subqueries.">
        <input
          type="checkbox"
          disabled={current === ROOT}
          checked={asks && current !== ROOT}
          onChange={({ target }) => lab.setView({ asks: target.checked })}
        />{' '}
        Only check it
      </label>
    </div>
  );
}

export function Controls({ isStageNarrow }: { readonly isStageNarrow: boolean }): ReactElement {
  const frame = lab.use(({ step }) => step?.after);
  const isImported = lab.use(({ view }) => view.imported !== null);
  const isArriving = lab.player.use((state) => state.isArriving);
  const mistakes = useMistake((state) => state.statements);
  const hasAdvice = useHasAdvice(frame) && !isArriving;
  const { answered, advice, move } = frame ?? {};
  // The answers lie over the picture, which already tells of all but rows and warnings.
  const isWorthShowing = answered && !isArriving && (answered.answer.columns || answered.answer.warnings?.length);
  const statements = mistakes.length > 0 ? mistakes : isWorthShowing ? [answered] : [];
  const retry = hasAdvice && advice && move?.kind === 'sql' && (
    <Button primary onClick={() => act([...advice, { ...move, during: undefined }])}>
      Do it and retry
    </Button>
  );
  return (
    <>
      {hasAdvice && frame && isStageNarrow && (
        <div className={styles.spill}>
          <Advice frame={frame} />
        </div>
      )}
      {isStageNarrow && retry}
      {frame && <Connections state={frame.state} />}
      <Console
        model={sqlConsole}
        example="SHOW GRANTS;"
        statements={statements.map((each) => ({ ...each, sql: withoutSecrets(each.sql) }))}
      />
      {!isStageNarrow && retry}
      <DockMenu label="Your grants" names={['Paste your own grants']}>
        <MenuPaste
          label="SHOW GRANTS output and table definitions"
          hint="The output of SHOW GRANTS, for the account and its roles, and any CREATE TABLE or CREATE VIEW."
          action="Load them"
          onLoad={(text) => importText('Pasted grants', text)}
        />
      </DockMenu>
      {isImported && <Button onClick={closeImport}>Close it</Button>}
    </>
  );
}
