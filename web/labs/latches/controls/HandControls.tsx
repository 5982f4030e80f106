/** Step and Run for each thread, or for a chosen one of a crowd. */
import { type ReactElement, useState } from 'react';
import { hue } from '../../../components/styles/hue';
import { Button } from '../../../components/widgets/Button';
import { hueOfThread, threadHover } from '../../kit/rooms/threads';
import type { SteppingLab } from '../stepping/stepping-lab';
import { STATUS_TEXT, threadName } from '../stepping/words';
import type { ThreadView } from '../worker';
import styles from './controls.module.css';

const PAIRS_MAX = 4;

function Pair({ lab, thread }: { readonly lab: SteppingLab; readonly thread: ThreadView }): ReactElement {
  const { id, canStep, isMonitor } = thread;
  const { onPointerEnter, onPointerLeave } = threadHover.pointingAt(id);
  return (
    <div className={styles.pair} style={hue(hueOfThread(id))} {...{ onPointerEnter, onPointerLeave }}>
      <Button disabled={!canStep} onClick={() => lab.follow({ kind: 'step', thread: id })}>
        Step <b>{threadName(thread)}</b>
      </Button>
      {!isMonitor && (
        <Button
          aria-label={`Run ${threadName(thread)}`}
          title="Until it has finished what it is doing, or has to wait"
          disabled={!canStep}
          onClick={() => lab.follow({ thread: id, until: 'operation-done' })}
        >
          Run
        </Button>
      )}
    </div>
  );
}

export function HandControls({ lab }: { readonly lab: SteppingLab }): ReactElement {
  const threads = lab.use(({ step }) => step?.after.view.threads) ?? [];
  const [chosen, setChosen] = useState(0);
  if (threads.length <= PAIRS_MAX)
    return (
      <>
        {threads.map((thread) => (
          <Pair key={thread.id} lab={lab} thread={thread} />
        ))}
      </>
    );
  const thread = threads[chosen] ?? threads[0];
  return (
    <>
      <select
        aria-label="Thread to step"
        className={styles.chooser}
        value={thread.id}
        onChange={({ target }) => setChosen(Number(target.value))}
      >
        {threads.map((each) => (
          <option key={each.id} value={each.id}>
            {threadName(each)}: {STATUS_TEXT[each.status]}
          </option>
        ))}
      </select>
      <Pair lab={lab} thread={thread} />
    </>
  );
}
