import { lazy, type ReactElement, Suspense } from 'react';
import { create } from 'zustand';
import { AnswerView } from '../../../components/AnswerView';
import { Button } from '../../../components/Button';
import { Section } from '../../../components/Panel';
import { counted } from '../../../components/wording';
import { act } from '../commands';
import { actionsBegun, player, usePages } from '../store';

const SqlEditor = lazy(() => import('../../../components/SqlEditor'));

const STATEMENTS_SHOWN = 2;

interface ConsoleState {
  readonly text: string;
  readonly error: { readonly offset: number } | null;
  readonly history: readonly string[];
  /** How far back in the history the text is, and what was being typed before the user went back. */
  readonly back: number;
  readonly draft: string;
}

/** Outside the component, so that what was typed is still there after a look at a file. */
const useConsole = create<ConsoleState>(() => ({ text: '', error: null, history: [], back: 0, draft: '' }));

async function run(): Promise<void> {
  const { text, history } = useConsole.getState();
  if (text.trim() === '') return;
  useConsole.setState({ history: [...history.filter((entry) => entry !== text), text], back: 0 });
  const span = await act({ kind: 'sql', text });
  if (!span || useConsole.getState().text !== text) return;
  const place = span.statements.at(-1)?.place;
  useConsole.setState(place ? { error: { offset: place.offset } } : { text: '', error: null });
}

function recall(direction: -1 | 1): void {
  useConsole.setState(({ text, history, back, draft }) => {
    const further = back - direction;
    if (further < 0 || further > history.length) return {};
    const typed = back === 0 ? text : draft;
    return {
      back: further,
      draft: typed,
      error: null,
      text: further === 0 ? typed : history[history.length - further],
    };
  });
}

/** The statements of the action at the playhead, whether they were typed or came from a button. */
function Answers(): ReactElement {
  const timeline = usePages((state) => state.timeline);
  const begun = player.use(({ position }) => actionsBegun(timeline, position));
  const statements = timeline?.actions[begun - 1]?.statements ?? [];
  const hidden = Math.max(0, statements.length - STATEMENTS_SHOWN);
  const shown = statements.map(({ sql, answer, place }, i) => (
    <div key={i} className="stack answer">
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
        <details className="check-list">
          <summary>{counted(hidden, 'earlier statement')}</summary>
          {shown.slice(Math.max(0, hidden - 100), hidden)}
        </details>
      )}
      {shown.slice(hidden)}
    </div>
  );
}

export function Console(): ReactElement {
  const { text, error, history, back } = useConsole();
  return (
    <Section title="SQL">
      <div className="editor">
        <Suspense>
          <SqlEditor
            text={text}
            error={error}
            onChange={(typed) => useConsole.setState({ text: typed })}
            onRun={run}
            onRecall={recall}
          />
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
      <Answers />
    </Section>
  );
}
