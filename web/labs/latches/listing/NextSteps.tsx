/** What stands in for the listing on a small stage: each thread's next step. */
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import type { SteppingStep } from '../stepping/beats';
import type { SteppingLab } from '../stepping/stepping-lab';
import { threadName } from '../stepping/words';
import type { Status } from '../worker';
import { programPart } from './Listing';
import styles from './listing.module.css';
import { labelOf } from './rows';

/** Out of the listing, the line at which these threads stand would say the opposite: a sleeper's is its waking. */
const STATES: Partial<Record<Status, string>> = { finished: 'done', asleep: 'asleep', woken: 'woken' };

export function NextSteps({ lab, step }: { readonly lab: SteppingLab; readonly step: SteppingStep }): ReactElement {
  const { view } = lab.useProgress() < 0.9 ? step.before : step.after;
  return (
    <ul className={styles.next} aria-label="Next steps" {...programPart('Next steps', view)}>
      {view.threads.map((thread) => (
        <li key={thread.id} style={hue(hueOfThread(thread.id))} {...threadHover.pointingAt(thread.id)}>
          <b>{thread.isMonitor ? 'M' : threadName(thread)}</b>{' '}
          {STATES[thread.status] ?? `▸ ${labelOf(step.timeline.outlines[thread.id], Math.max(0, thread.line))}`}
        </li>
      ))}
    </ul>
  );
}
