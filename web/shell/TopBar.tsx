import type { ReactElement } from 'react';
import { Button } from '../components/Button';
import { chooseTheme, useTheme } from '../components/theme';
import { OpenFileButton } from './files';
import { KeysButton } from './KeysButton';
import { ROUTES, type Route } from './routes';

export function TopBar({ current }: { readonly current: Route | undefined }): ReactElement {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  return (
    <header className="top-bar">
      <span className="brand">Latchwork</span>
      <nav aria-label="Labs">
        {ROUTES.map((route) => (
          <a key={route.hash} href={route.hash} aria-current={route === current ? 'page' : undefined}>
            {route.name}
          </a>
        ))}
      </nav>
      <div className="row push">
        <OpenFileButton />
        <Button onClick={() => chooseTheme(other)}>{other === 'dark' ? 'Dark' : 'Light'} theme</Button>
        <KeysButton />
      </div>
    </header>
  );
}
