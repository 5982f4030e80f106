import { lazy, type ReactElement } from 'react';
import ui from '../components/styles/ui.module.css';
import { Boundary, NotLoaded } from '../components/widgets/Boundary';
import { Button } from '../components/widgets/Button';
import { Dialog } from '../components/widgets/Dialog';
import { useMode } from '../player/surroundings';
import { FileDrop, FileNotice } from './files';
import { LabPage } from './LabPage';
import { usePresenting } from './presenting';
import { type Route, useRoute } from './routes';
import styles from './shell.module.css';
import { TopBar } from './TopBar';
import { TourOffer } from './TourOffer';

const Lessons = lazy(() => import('../lessons/pages/Lessons'));
const Editor = lazy(() => import('../lessons/editor/Editor'));

function Page({ route }: { readonly route: Route }): ReactElement {
  if (route.kind === 'lab') return <LabPage {...route} />;
  if (route.kind === 'lessons') return <Lessons {...route} />;
  return (
    <main className={ui.notice}>
      <title>Latchwork</title>
      <h1>There is no lab at this address</h1>
      <a className={ui.link} href="#/pages">
        Go to the Pages lab
      </a>
    </main>
  );
}

const pageFailure = ({ message }: Error): ReactElement => (
  <main className={ui.notice}>
    <h1>This lab could not be drawn</h1>
    <p className={ui.problem}>{message}</p>
    <Button onClick={() => window.location.reload()}>Reload</Button>
  </main>
);

const editorFailure = (): ReactElement => (
  <Dialog title="Write a lesson" onClose={() => useMode.setState({ isWriting: false })}>
    <NotLoaded what="The lesson editor" />
  </Dialog>
);

export function App(): ReactElement {
  const route = useRoute();
  const { isWriting, isPresenting } = useMode();
  const inOwnLab = route.kind === 'lab' && !route.isEmbedded && !isPresenting;
  usePresenting();
  return (
    <div className={styles.app}>
      {!route.isEmbedded && <TopBar route={route} />}
      {inOwnLab && !isWriting && <TourOffer />}
      <div className={styles.desk}>
        <Boundary
          key={route.kind === 'lab' ? route.lab : route.kind}
          failure={pageFailure}
          waiting={<main className={ui.notice} aria-busy="true" />}
        >
          <Page route={route} />
        </Boundary>
        {inOwnLab && isWriting && (
          <Boundary failure={editorFailure}>
            <Editor lab={route.lab} />
          </Boundary>
        )}
      </div>
      <FileNotice />
      {!route.isEmbedded && <FileDrop />}
    </div>
  );
}
