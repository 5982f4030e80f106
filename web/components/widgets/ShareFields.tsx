/** A link and its embed code, each with a button that copies it. */

import { type ReactElement, useId, useRef, useState } from 'react';
import ui from '../styles/ui.module.css';
import { counted } from '../wording';
import { Button } from './Button';
import styles from './dialog.module.css';

/** Mail and chat programs begin to cut links at about this length. */
const SAFE_LINK_CHARACTERS = 4000;

function Copyable({
  label,
  text,
  primary,
}: {
  readonly label: string;
  readonly text: string;
  readonly primary?: boolean;
}): ReactElement {
  const [field, id] = [useRef<HTMLInputElement>(null), useId()];
  const [outcome, setOutcome] = useState<{ readonly text: string; readonly words: string } | null>(null);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, words: 'Copied.' });
    } catch {
      field.current?.select();
      setOutcome({ text, words: 'The browser did not allow that. It is selected: press Ctrl + C.' });
    }
  }
  return (
    <div className={styles.copyable}>
      <label htmlFor={id}>{label}</label>
      <input id={id} ref={field} className={ui.mono} readOnly value={text} onFocus={({ target }) => target.select()} />
      <Button primary={primary} aria-label={`Copy the ${label.toLowerCase()}`} onClick={copy}>
        Copy
      </Button>
      <p className={ui.note} role="status">
        {outcome?.text === text && outcome.words}
      </p>
    </div>
  );
}

const inAttribute = (text: string): string => text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

interface ShareFieldsProps {
  readonly title: string;
  readonly link: string;
  readonly embedded: string;
}

export function ShareFields({ title, link, embedded }: ShareFieldsProps): ReactElement {
  const frame = `<iframe src="${inAttribute(embedded)}" title="${inAttribute(`Latchwork: ${title}`)}" width="100%" height="720" style="border: 1px solid #ccc; border-radius: 10px" loading="lazy"></iframe>`;
  return (
    <div className={ui.stack}>
      <Copyable label="Link" text={link} primary />
      <Copyable label="Embed code" text={frame.replace('&#38;embed', '&amp;embed')} />
      {link.length > SAFE_LINK_CHARACTERS && (
        <p className={ui.note}>
          The link has {counted(link.length, 'character')}, and some programs will cut it. A file is safer.
        </p>
      )}
      {/^(localhost|127\.|\[::1\])/.test(window.location.hostname) && (
        <p className={ui.note}>
          This address works only on your own computer. For others, put the app on a web host, or send a file.
        </p>
      )}
    </div>
  );
}
