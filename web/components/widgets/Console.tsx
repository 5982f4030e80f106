/** A SQL console: the editor, its history, and the answers to what was typed. */

import { lazy, type ReactElement, useEffect, useRef } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { LoggedStatement, ShownAnswer } from '../../workers/answers';
import ui from '../styles/ui.module.css';
import { answerLine, counted } from '../wording';
import { Boundary, NotLoaded } from './Boundary';
import { Button } from './Button';
import styles from './console.module.css';
import { ResultTable } from './ResultTable';

function AnswerView({ answer }: { readonly answer: ShownAnswer }): ReactElement {
  const { error, columns = [], rows = [], rowCount = 0, warnings = [] } = answer;
  if (error) {
    return (
      <p className={ui.problem} role="alert">
        <b>Error {error.code}</b> {error.message}
      </p>
    );
  }
  return (
    <>
      {rows.length > 0 && <ResultTable columns={columns} rows={rows} />}
      <p className={ui.note}>
        {answerLine(answer)}
        {rows.length < rowCount && `; the first ${rows.length} are shown`}
      </p>
      {warnings.map(({ level, code, message }, i) => (
        <p className={ui.note} key={i}>
          {level} {code}: {message}
        </p>
      ))}
    </>
  );
}

const SqlEditor = lazy(() => import('./SqlEditor'));

const STATEMENTS_SHOWN = 2;
const EARLIER_STATEMENTS_SHOWN = 100;

interface ConsoleState {
  readonly text: string;
  readonly error: { readonly offset: number } | null;
  readonly history: readonly string[];
  /** How far back in the history the text is, and what was being typed before the user went back. */
  readonly back: number;
  readonly draft: string;
  /** The answers lie open across the stage. */
  readonly isAnswering: boolean;
}

export interface ConsoleModel {
  readonly use: UseBoundStore<StoreApi<ConsoleState>>;
  run(): Promise<void>;
  recall(direction: -1 | 1): void;
}

/** Made once for a lab, so that what was typed outlives the console being off screen. `perform` gives null if it was stopped. */
export function createConsole(perform: (text: string) => Promise<readonly LoggedStatement[] | null>): ConsoleModel {
  const use = create<ConsoleState>(() => ({
    text: '',
    error: null,
    history: [],
    back: 0,
    draft: '',
    isAnswering: false,
  }));
  return {
    use,
    async run() {
      const { text, history } = use.getState();
      if (text.trim() === '') return;
      use.setState({ history: [...history.filter((entry) => entry !== text), text], back: 0 });
      const statements = await perform(text);
      use.setState({ isAnswering: statements !== null });
      if (!statements || use.getState().text !== text) return;
      const place = statements.at(-1)?.place;
      use.setState(place ? { error: { offset: place.offset } } : { text: '', error: null });
    },
    recall: (direction) =>
      use.setState(({ text, history, back, draft }) => {
        const further = back - direction;
        if (further < 0 || further > history.length) return {};
        const typed = back === 0 ? text : draft;
        return {
          back: further,
          draft: typed,
          error: null,
          text: further === 0 ? typed : history[history.length - further],
        };
      }),
  };
}

export function Answers({ statements }: { readonly statements: readonly LoggedStatement[] }): ReactElement {
  const hidden = Math.max(0, statements.length - STATEMENTS_SHOWN);
  const show = (from: number, to?: number): ReactElement[] =>
    statements.slice(from, to).map(({ sql, answer, place }, i) => (
      <div key={from + i} className={styles.answer}>
        <code title={sql}>{sql}</code>
        <AnswerView answer={answer} />
        {place && statements.length > 1 && (
          <p className={ui.note}>Stopped at line {place.line}; the statements before it have run.</p>
        )}
      </div>
    ));
  return (
    <div className={ui.stack}>
      {hidden > 0 && (
        <details className={ui.minor}>
          <summary>{counted(hidden, 'earlier statement')}</summary>
          {show(Math.max(0, hidden - EARLIER_STATEMENTS_SHOWN), hidden)}
        </details>
      )}
      {show(hidden)}
    </div>
  );
}

interface ConsoleProps {
  readonly model: ConsoleModel;
  readonly example: string;
  /** Those that have been answered by the playhead. They are shown only after the user has run something. */
  readonly statements: readonly LoggedStatement[];
}

/** It belongs in the dock. Its answers close when the user turns to anything that does not move the playhead. */
export function Console({ model: { use, run, recall }, example, statements }: ConsoleProps): ReactElement {
  const { text, error, history, back, isAnswering } = use();
  const own = useRef<HTMLElement>(null);
  useEffect(() => {
    const stop = new AbortController();
    const close = (): void => use.setState({ isAnswering: false });
    function onClick({ target }: MouseEvent): void {
      const isKept =
        target instanceof Element &&
        (own.current?.contains(target) || target.closest('[data-area="player"], [data-skips]'));
      if (!isKept) close();
    }
    window.addEventListener('click', onClick, { capture: true, signal: stop.signal });
    window.addEventListener('keydown', ({ key }) => key === 'Escape' && close(), stop);
    window.addEventListener('hashchange', close, stop);
    return () => stop.abort();
  }, [use]);
  return (
    <section ref={own} className={styles.console} aria-label="SQL console" data-part={'SQL\n# earlier statements'}>
      <div className={styles.editor}>
        <Boundary failure={() => <NotLoaded what="The SQL editor" />}>
          <SqlEditor
            text={text}
            example={example}
            error={error}
            onChange={(typed) => use.setState({ text: typed })}
            onRun={run}
            onRecall={recall}
          />
        </Boundary>
      </div>
      <Button title="Ctrl + Enter, or Enter after a semicolon" disabled={text.trim() === ''} onClick={run}>
        Run
      </Button>
      {history.length > 0 && (
        <>
          <Button aria-label="Earlier SQL" disabled={back >= history.length} onClick={() => recall(-1)}>
            ↑
          </Button>
          <Button aria-label="Later SQL" disabled={back === 0} onClick={() => recall(1)}>
            ↓
          </Button>
        </>
      )}
      {isAnswering && statements.length > 0 && (
        <div className={styles.sheet}>
          <div role="log" aria-label="Answers">
            <Answers statements={statements} />
          </div>
          <Button small aria-label="Close the answers" onClick={() => use.setState({ isAnswering: false })}>
            Close
          </Button>
        </div>
      )}
    </section>
  );
}
