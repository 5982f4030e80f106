import { type ReactElement, useEffect, useRef } from 'react';
import { Button } from '../components/Button';
import { Fact, Facts } from '../components/Facts';
import { isSpokenFor } from '../player/keys';

const KEYS = [
  ['Play or pause', 'Space'],
  ['Step', '→ or Page Down'],
  ['Step back', '← or Page Up'],
  ['First or last step', 'Home, End'],
  ['Step a thread by hand', '0 to 9'],
  ['Move within a focused picture', 'arrow keys'],
  ['Zoom the bytes or the timeline', '+, − or Ctrl + scroll'],
  ['Run the SQL', 'Ctrl + Enter, or Enter after ;'],
  ['Earlier or later SQL', '↑, ↓'],
  ['This list', '?'],
];

export function KeysButton(): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === '?' && !isSpokenFor(event)) dialog.current?.showModal();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  return (
    <>
      <Button onClick={() => dialog.current?.showModal()}>Keys</Button>
      <dialog ref={dialog} className="keys" aria-label="Keys">
        <form method="dialog" className="stack">
          <h2>Keys</h2>
          <Facts>
            {KEYS.map(([name, keys]) => (
              <Fact key={name} name={name} value={keys} />
            ))}
          </Facts>
          <Button type="submit">Close</Button>
        </form>
      </dialog>
    </>
  );
}
