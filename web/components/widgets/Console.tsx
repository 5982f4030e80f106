/** A SQL console: the editor, its history, and the answers under it. */
import { lazy, type ReactElement, Suspense } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { LoggedStatement } from '../../workers/pages';
import { AnswerView } from './AnswerView';
import { Button } from './Button';
import './console.css';
import { useAnswered } from '../answered';
import { counted } from '../wording';
import { Section } from './Panel';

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
}

export interface ConsoleModel {
  readonly use: UseBoundStore<StoreApi<ConsoleState>>;
  run(): Promise<void>;
  recall(direction: -1 | 1): void;
}

/** Made once for a lab, so that what was typed outlives the console being off screen. `perform` gives null if it was stopped. */
export function createConsole(perform: (text: string) => Promise<readonly LoggedStatement[] | null>): ConsoleModel {
  const use = create<ConsoleState>(() => ({ text: '', error: null, history: [], back: 0, draft: '' }));
  return {
    use,
    async run() {
      const { text, history } = use.getState();
      if (text.trim() === '') return;
      use.setState({ history: [...history.filter((entry) => entry !== text), text], back: 0 });
      const statements = await perform(text);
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

function Answers({ statements }: { readonly statements: readonly LoggedStatement[] }): ReactElement {
  const hidden = Math.max(0, statements.length - STATEMENTS_SHOWN);
  const show = (from: number, to?: number): ReactElement[] =>
    statements.slice(from, to).map(({ sql, answer, place }, i) => (
      <div key={from + i} className="stack answer">
        <code title={sql}>{sql}</code>
        <AnswerView answer={answer} />
        {place && statements.length > 1 && (
          <p className="note">Stopped at line {place.line}; the statements before it have run.</p>
        )}
      </div>
    ));
  return (
    <div className="stack answers" role="log" aria-label="Answers">
      {hidden > 0 && (
        <details className="minor">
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
  /** Those of the action at the playhead, whether they were typed or came from a button. */
  readonly statements: readonly LoggedStatement[];
}

export function Console({ model: { use, run, recall }, example, statements }: ConsoleProps): ReactElement {
  const { text, error, history, back } = use();
  const hasAnswered = useAnswered();
  return (
    <Section title="SQL">
      <div className="editor">
        <Suspense>
          {hasAnswered && (
            <SqlEditor
              text={text}
              example={example}
              error={error}
              onChange={(typed) => use.setState({ text: typed })}
              onRun={run}
              onRecall={recall}
            />
          )}
        </Suspense>
      </div>
      <div className="row">
        <Button small disabled={text.trim() === ''} onClick={run}>
          Run
        </Button>
        <span className="note push">history</span>
        <Button small aria-label="Earlier SQL" disabled={back >= history.length} onClick={() => recall(-1)}>
          ↑
        </Button>
        <Button small aria-label="Later SQL" disabled={back === 0} onClick={() => recall(1)}>
          ↓
        </Button>
      </div>
      <Answers statements={statements} />
    </Section>
  );
}
