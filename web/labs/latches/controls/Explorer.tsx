/** The button that searches every order of steps, and what the search has found. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Button } from '../../../components/widgets/Button';
import { counted, percent } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import type { SteppingLab } from '../stepping/stepping-lab';
import type { SearchResult } from '../worker';
import styles from './controls.module.css';

const FINDINGS: Record<Exclude<SearchResult['verdict'], 'ok' | 'unknown'>, string> = {
  'exclusion-violated': 'two threads inside at once',
  'use-after-destroy': 'a use of the lock after it was destroyed',
  'reader-blocked': 'a reader that waits for readers',
  'lost-wakeup': 'a lost wake-up',
  deadlock: 'a deadlock',
};

function Outcome({ result: { verdict, states, schedule, bytesMax } }: { readonly result: SearchResult }): ReactElement {
  const searched = counted(states, 'state');
  if (verdict === 'ok')
    return (
      <p className={classes(ui.verdict, ui.good)}>
        No order of steps breaks it at this size. All {searched} were searched.
      </p>
    );
  if (verdict === 'unknown') {
    return (
      <p className={ui.verdict}>
        <b>Unknown.</b> The search filled its {bytesMax / 2 ** 20} MiB after {searched}, with nothing wrong so far. Try
        fewer threads or rounds.
      </p>
    );
  }
  return (
    <p className={classes(ui.verdict, ui.bad)}>
      Found after {searched}: {FINDINGS[verdict]}. The shortest schedule, {counted(schedule.length, 'step')} of the
      threads, is in the player.
    </p>
  );
}

export function Explorer({ lab }: { readonly lab: SteppingLab }): ReactElement {
  const search = lab.use(({ view }) => view.search);
  const isRunning = search !== null && 'progress' in search;
  return (
    <>
      <Button
        title="Proves that no order of steps breaks the protocol, or finds the shortest that does"
        onClick={isRunning ? lab.cancelSearch : lab.explore}
        {...part('Explorer')}
      >
        {isRunning ? 'Cancel the search' : 'Try every order'}
      </Button>
      <div className={search ? styles.search : ui.unseen} role="status" aria-label="Search" aria-busy={isRunning}>
        {isRunning && (
          <p className={ui.note}>
            <progress aria-label="Memory used by the search" value={search.progress?.memoryShare ?? 0} />{' '}
            {counted(search.progress?.states ?? 0, 'state')}, {counted(search.progress?.depth ?? 0, 'step')} deep,{' '}
            {percent(search.progress?.memoryShare ?? 0)} of its memory
          </p>
        )}
        {search && 'result' in search && <Outcome result={search.result} />}
      </div>
    </>
  );
}
