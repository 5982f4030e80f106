/** A box for users' own text, and the lines of it that could not be used. */
import type { ReactElement } from 'react';
import { create } from 'zustand';
import ui from '../styles/ui.module.css';
import { counted } from '../wording';
import { Button } from './Button';

const PROBLEMS_SHOWN = 5;

/** By label. A box lies in a menu, and what was pasted should still be there when that is opened again. */
const useTexts = create<Readonly<Record<string, string>>>(() => ({}));

export interface PasteProps {
  readonly label: string;
  readonly hint: string;
  readonly action: string;
  readonly onLoad: (text: string) => void;
}

export function Paste({ label, hint, action, onLoad }: PasteProps): ReactElement {
  const text = useTexts((texts) => texts[label] ?? '');
  return (
    <div className={ui.stack}>
      <textarea
        aria-label={label}
        className={ui.mono}
        rows={7}
        spellCheck={false}
        placeholder={hint}
        value={text}
        onChange={({ target }) => useTexts.setState({ [label]: target.value })}
      />
      <Button disabled={text.trim() === ''} onClick={() => onLoad(text)}>
        {action}
      </Button>
    </div>
  );
}

export function LineProblems({
  problems,
}: {
  readonly problems: readonly { readonly line: number; readonly message: string }[];
}): ReactElement {
  return (
    <>
      {problems.slice(0, PROBLEMS_SHOWN).map(({ line, message }, i) => (
        <p key={i} className={ui.problem}>
          Line {line}: {message}
        </p>
      ))}
      {problems.length > PROBLEMS_SHOWN && (
        <p className={ui.note}>And {counted(problems.length - PROBLEMS_SHOWN, 'more problem')}.</p>
      )}
    </>
  );
}
