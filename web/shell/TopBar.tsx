/** The bar along the top of every page, and its list of keys. */

import { lazy, type ReactElement, useEffect, useState } from 'react';
import { chooseTheme, useTheme } from '../components/styles/theme';
import { Boundary, NotLoaded } from '../components/widgets/Boundary';
import { Button } from '../components/widgets/Button';
import { Dialog } from '../components/widgets/Dialog';
import { Icon } from '../components/widgets/Icon';
import { Fact, Facts } from '../components/widgets/Section';
import { isSpokenFor } from '../player/keys';
import { toggleDetails, useDetails } from '../player/surroundings';
import { OpenFileButton } from './files';
import { Navigation, ScenePicker } from './Navigation';
import { togglePresenting } from './presenting';
import type { Route } from './routes';
import shell from './shell.module.css';
import styles from './top-bar.module.css';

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

function KeysButton(): ReactElement {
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

const ShareDialog = lazy(() => import('./share/ShareDialog'));

function ShareButton({ route }: { readonly route: Route }): ReactElement {
  const [isSharing, setSharing] = useState(false);
  const close = (): void => setSharing(false);
  const failure = (): ReactElement => (
    <Dialog title="Share" onClose={close}>
      <NotLoaded what="Sharing" />
    </Dialog>
  );
  return (
    <>
      <Button onClick={() => setSharing(true)}>Share</Button>
      {isSharing && (
        <Boundary failure={failure}>
          <ShareDialog route={route} onClose={close} />
        </Boundary>
      )}
    </>
  );
}

function DetailsButton(): ReactElement {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key === 'd' && !isSpokenFor(event)) toggleDetails();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  return (
    <Button
      title="Fields, counters and the server’s own text (D)"
      aria-pressed={useDetails().isOpen}
      onClick={toggleDetails}
    >
      Details
    </Button>
  );
}

export function TopBar({ route }: { readonly route: Route }): ReactElement {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const theme = `${other === 'dark' ? 'Dark' : 'Light'} theme`;
  const hasLab =
    route.kind === 'lab' || (route.kind === 'lessons' && (route.packed ?? route.name.replace(/^glossary$/, '')) !== '');
  return (
    <header className={styles.topBar}>
      <span className={styles.brand}>
        <b>Latchwork</b> <span>inside MariaDB and InnoDB</span>
      </span>
      <Navigation route={route} />
      {route.kind === 'lab' && <ScenePicker key={route.lab} lab={route.lab} />}
      <div className={styles.tools}>
        <OpenFileButton />
        <ShareButton route={route} />
        <span className={styles.wideOnly}>
          <Button title="Present (P)" onClick={togglePresenting}>
            <Icon of="screen" /> <span className={shell.whereWide}>Present</span>
          </Button>
          <KeysButton />
        </span>
        <Button aria-label={theme} title={theme} onClick={() => chooseTheme(other)}>
          <Icon of={other === 'dark' ? 'moon' : 'sun'} />
        </Button>
        {hasLab && <DetailsButton />}
      </div>
    </header>
  );
}
