import classes from 'clsx';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { settingsStorage } from '../components/settings';
import ui from '../components/styles/ui.module.css';
import { Button } from '../components/widgets/Button';
import styles from './shell.module.css';

const useOffer = create<{ isAnswered: boolean }>()(
  persist(() => ({ isAnswered: false as boolean }), { name: 'latchwork.tour', version: 1, storage: settingsStorage() }),
);

const answer = (): void => void useOffer.setState({ isAnswered: true });

function accept(): void {
  answer();
  window.location.hash = '#/lessons/tour';
}

/** Until it has been taken or turned down. */
export function TourOffer(): ReactElement | null {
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
