/** What stands in for the listing on a small stage: each thread's next step. */
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import type { SteppingStep } from '../stepping/beats';
import { threadName } from '../stepping/words';
import { programPart } from './Listing';
import styles from './listing.module.css';
import { labelOf } from './rows';

export function NextSteps({ step: { after, timeline } }: { readonly step: SteppingStep }): ReactElement {
  return (
    <ul className={styles.next} aria-label="Next steps" {...programPart(after.view)}>
      {after.view.threads.map((thread) => (
        <li key={thread.id} style={hue(hueOfThread(thread.id))} {...threadHover.pointingAt(thread.id)}>
          <b>{thread.isMonitor ? 'M' : threadName(thread)}</b>{' '}
          {thread.line < 0 ? 'done' : `next: ${labelOf(timeline.outlines[thread.id], thread.line)}`}
        </li>
      ))}
    </ul>
  );
}
