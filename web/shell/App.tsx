/** The page for each route, and the offer of a tour to a newcomer. */
import classes from 'clsx';
import { lazy, type ReactElement } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { settingsStorage } from '../components/settings';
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

const useOffer = create<{ isAnswered: boolean }>()(
  persist(() => ({ isAnswered: false as boolean }), { name: 'latchwork.tour', version: 1, storage: settingsStorage() }),
);

const answer = (): void => void useOffer.setState({ isAnswered: true });

function accept(): void {
  answer();
  window.location.hash = '#/lessons/tour';
}

/** Until it has been taken or turned down. */
function TourOffer(): ReactElement | null {
  if (useOffer().isAnswered) return null;
  return (
    <aside className={classes(styles.tourOffer, ui.row)} aria-label="Welcome">
      <p>
        <b>New here?</b> This is the inside of MariaDB and InnoDB: a small, real engine, slowed down so that you can
        watch.
      </p>
      <Button small primary onClick={accept}>
        Take the one-minute tour
      </Button>
      <Button small onClick={answer}>
        No thanks
      </Button>
    </aside>
  );
}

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
      <div className={styles.workspace}>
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
