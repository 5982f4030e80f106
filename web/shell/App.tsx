import { Provider as TooltipProvider } from '@radix-ui/react-tooltip';
import { type ReactElement, Suspense, useEffect } from 'react';
import { DoorNotice, FileDrop } from './files';
import { LabBoundary } from './LabBoundary';
import { PAGES, useRoute } from './routes';
import './shell.css';
import { TopBar } from './TopBar';

export function App(): ReactElement {
  const route = useRoute();
  useEffect(() => {
    document.title = route ? `${route.name} · Latchwork` : 'Latchwork';
  }, [route]);
  return (
    <TooltipProvider delayDuration={250}>
      <TopBar current={route} />
      {route ? (
        <LabBoundary key={route.hash}>
          <Suspense fallback={<main className="notice" aria-busy="true" />}>
            <route.Lab />
          </Suspense>
        </LabBoundary>
      ) : (
        <main className="notice">
          <h1>There is no lab at this address</h1>
          <a className="link" href={PAGES.hash}>
            Go to the Pages lab
          </a>
        </main>
      )}
      <DoorNotice />
      <FileDrop />
    </TooltipProvider>
  );
}
