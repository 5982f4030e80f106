import { lazy, type ReactElement, Suspense } from 'react';
import { useMode } from '../player/surroundings';
import { FileDrop, FileNotice } from './files';
import { LabBoundary } from './LabBoundary';
import { LabPage } from './LabPage';
import { usePresenting } from './presenting';
import { type Route, useRoute } from './routes';
import './shell.css';
import { TopBar } from './TopBar';
import { TourOffer } from './TourOffer';

const Lessons = lazy(() => import('../lessons/pages/Lessons'));
const Editor = lazy(() => import('../lessons/editor/Editor'));

function Page({ route }: { readonly route: Route }): ReactElement {
  if (route.kind === 'lab') return <LabPage {...route} />;
  if (route.kind === 'lessons') return <Lessons {...route} />;
  return (
    <main className="notice">
      <title>Latchwork</title>
      <h1>There is no lab at this address</h1>
      <a className="link" href="#/pages">
        Go to the Pages lab
      </a>
    </main>
  );
}

export function App(): ReactElement {
  const route = useRoute();
  const { isWriting, isPresenting } = useMode();
  const inOwnLab = route.kind === 'lab' && !route.isEmbedded && !isPresenting;
  usePresenting();
  return (
    <>
      {!route.isEmbedded && <TopBar route={route} />}
      {inOwnLab && !isWriting && <TourOffer />}
      <div className="desk">
        <LabBoundary key={route.kind === 'lab' ? route.lab : route.kind}>
          <Suspense fallback={<main className="notice" aria-busy="true" />}>
            <Page route={route} />
          </Suspense>
        </LabBoundary>
        <Suspense>{inOwnLab && isWriting && <Editor lab={route.lab} />}</Suspense>
      </div>
      <FileNotice />
      {!route.isEmbedded && <FileDrop />}
    </>
  );
}
