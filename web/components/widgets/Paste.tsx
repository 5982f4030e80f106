/** A box for users' own text, and the lines of it that could not be used. */
import { type ReactElement, useState } from 'react';
import { counted } from '../wording';
import { Button } from './Button';

const PROBLEMS_SHOWN = 5;

interface PasteProps {
  readonly title: string;
  readonly label: string;
  readonly hint: string;
  readonly action: string;
  readonly onLoad: (text: string) => void;
}

export function Paste({ title, label, hint, action, onLoad }: PasteProps): ReactElement {
  const [text, setText] = useState('');
  return (
    <details>
      <summary>{title}</summary>
      <div className="stack">
        <textarea
          aria-label={label}
          className="mono"
          rows={5}
          spellCheck={false}
          placeholder={hint}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Button disabled={text.trim() === ''} onClick={() => onLoad(text)}>
          {action}
        </Button>
      </div>
    </details>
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
        <p key={i} className="problem">
          Line {line}: {message}
        </p>
      ))}
      {problems.length > PROBLEMS_SHOWN && (
        <p className="note">And {counted(problems.length - PROBLEMS_SHOWN, 'more problem')}.</p>
      )}
    </>
  );
}
