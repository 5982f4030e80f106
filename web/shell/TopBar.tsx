import { lazy, type ReactElement, Suspense, useState } from 'react';
import { chooseTheme, useTheme } from '../components/styles/theme';
import { Button } from '../components/widgets/Button';
import { Icon } from '../components/widgets/Icon';
import { LABS } from '../labs/views';
import { OpenFileButton } from './files';
import { KeysButton } from './KeysButton';
import { togglePresenting } from './presenting';
import type { Route } from './routes';

const ShareDialog = lazy(() => import('./share/ShareDialog'));

const PLACES = [...Object.entries(LABS).map(([name, { title }]) => [name, title]), ['lessons', 'Lessons']];

export function TopBar({ route }: { readonly route: Route }): ReactElement {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const theme = `${other === 'dark' ? 'Dark' : 'Light'} theme`;
  const [isSharing, setSharing] = useState(false);
  const current = route.kind === 'lab' ? route.lab : route.kind;
  return (
    <header className="top-bar">
      <span className="brand">Latchwork</span>
      <nav aria-label="Labs">
        {PLACES.map(([name, title]) => (
          <a key={name} href={`#/${name}`} aria-current={name === current ? 'page' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <div className="row push">
        <OpenFileButton />
        <Button onClick={() => setSharing(true)}>Share</Button>
        <Button title="Present (P)" onClick={togglePresenting}>
          <Icon of="screen" /> <span className="where-wide">Present</span>
        </Button>
        <Button aria-label={theme} title={theme} onClick={() => chooseTheme(other)}>
          <Icon of={other === 'dark' ? 'moon' : 'sun'} />
        </Button>
        <KeysButton />
      </div>
      <Suspense>{isSharing && <ShareDialog route={route} onClose={() => setSharing(false)} />}</Suspense>
    </header>
  );
}
