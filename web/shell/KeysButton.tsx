import { type ReactElement, useEffect, useState } from 'react';
import { Button } from '../components/widgets/Button';
import { Dialog } from '../components/widgets/Dialog';
import { Fact, Facts } from '../components/widgets/Facts';
import { Icon } from '../components/widgets/Icon';
import { isSpokenFor } from '../player/keys';

const KEYS = [
  ['Play or pause', 'Space'],
  ['Step', '→ or Page Down'],
  ['Step back', '← or Page Up'],
  ['First or last step', 'Home, End'],
  ['Step a thread by hand', '0 to 9'],
  ['Move within a focused picture', 'arrow keys'],
  ['Zoom a focused picture', '+, − or scroll'],
  ['Run the SQL', 'Ctrl + Enter, or Enter after ;'],
  ['Earlier or later SQL', '↑, ↓'],
  ['Show or hide Details', 'D'],
  ['Present, and stop presenting', 'P, Esc'],
  ['Presenting: the next move, after the last step', 'Page Down'],
  ['This list', '?'],
];

export function KeysButton(): ReactElement {
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === '?' && !isSpokenFor(event)) setOpen(true);
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  return (
    <>
      <Button aria-label="Keys" title="Keys (?)" onClick={() => setOpen(true)}>
        <Icon of="keys" />
      </Button>
      {isOpen && (
        <Dialog title="Keys" onClose={() => setOpen(false)}>
          <Facts>
            {KEYS.map(([name, keys]) => (
              <Fact key={name} name={name} value={keys} />
            ))}
          </Facts>
        </Dialog>
      )}
    </>
  );
}
