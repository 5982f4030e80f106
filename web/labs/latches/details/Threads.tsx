import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import { holdsText, STATUS_TEXT, threadName, waitText } from '../stepping/words';
import type { StageView, ThreadView } from '../worker';
import styles from './details.module.css';
import { WaitGraph } from './WaitGraph';

interface ThreadsProps {
  readonly view: StageView;
  /** Null on real threads, which run laps without end. */
  readonly rounds: number | null;
}

function situationOf(thread: ThreadView, rounds: number | null): string {
  const { status, wait, round, isMonitor, canStep } = thread;
  if (isMonitor) return canStep ? 'has a sleeper to wake' : 'is idle';
  if (status === 'finished') return rounds === null ? 'has finished its lap' : 'has finished';
  const held = holdsText(thread);
  const doing = [held && `holds ${held}`, wait && waitText(wait)].filter(Boolean).join(', and ');
  return `${doing || `is ${STATUS_TEXT[status]}`}${rounds && rounds > 1 ? ` (round ${round + 1} of ${rounds})` : ''}`;
}

/** What each thread holds and waits for. */
export function Threads({ view, rounds }: ThreadsProps): ReactElement {
  const lit = threadHover.use((state) => state.lit);
  return (
    <Section title={<Term of="wait-for graph">Waits for</Term>}>
      <WaitGraph view={view} />
      <ul className={styles.threads}>
        {view.threads.map((thread) => (
          <li
            key={thread.id}
            style={hue(hueOfThread(thread.id))}
            data-lit={lit === thread.id || undefined}
            {...threadHover.pointingAt(thread.id)}
          >
            <b>{threadName(thread)}</b> {situationOf(thread, rounds)}
          </li>
        ))}
      </ul>
    </Section>
  );
}
