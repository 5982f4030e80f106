/** Each thread's last moments. Waits are broken lines, so that they differ from holds by more than colour. */
import type { PointerEvent, ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import ui from '../../../components/styles/ui.module.css';
import { grouped } from '../../../components/wording';
import { part } from '../../../player/surroundings';
import { threadHover } from '../../kit/rooms/threads';
import { seekTime } from '../commands';
import { doingText, hueOf, shortName } from '../words';
import type { Activity, LiveFrame, ThreadFrame } from '../worker';
import styles from './swimlanes.module.css';

const WIDTH = 1000;

/** With its label, and the height of its bar. */
const ACTIVITIES: readonly (readonly [Activity, string, number?])[] = [
  ['running', 'no latch', 2],
  ['S', 'S latch', 6],
  ['X', 'X latch', 10],
  ['reshaping', 'X on the tree', 14],
  ['latch-wait', 'waits for a latch'],
  ['row-wait', 'waits for a row lock'],
  ['lock-wait', 'waits for another lock'],
];

function Bars({
  spans,
  x,
}: {
  readonly spans: ThreadFrame['spans'];
  readonly x: (time: number) => number;
}): ReactElement[] {
  return ACTIVITIES.map(([activity, , height]) => {
    const shapes = spans
      .filter((span) => span.activity === activity)
      .map(({ from, to }) => {
        const [left, right] = [x(from).toFixed(1), Math.max(x(to), x(from) + 1).toFixed(1)];
        return height ? `M${left},${7 - height / 2}H${right}v${height}H${left}z` : `M${left},7H${right}`;
      });
    return <path key={activity} className={styles.bars} data-activity={activity} d={shapes.join('')} />;
  });
}

const LEGEND = ACTIVITIES.map(([activity, label]) => (
  <span key={activity} className={styles.key} style={hue(0)}>
    <svg viewBox="0 0 18 14" aria-hidden="true">
      <Bars spans={[{ activity, from: 0, to: 18 }]} x={(time) => time} />
    </svg>{' '}
    {label}
  </span>
));

export function Swimlanes({ frame, isStill }: { readonly frame: LiveFrame; readonly isStill: boolean }): ReactElement {
  const lit = threadHover.use((state) => state.lit);
  const { from, to, cursor } = frame.window;
  const x = (time: number): number => ((time - from) / (to - from)) * WIDTH;
  function onPointer({ buttons, clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (isStill && buttons === 1) seekTime(from + ((clientX - left) / width) * (to - from));
  }
  return (
    <section
      className={styles.lanes}
      aria-label="Threads"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard
      tabIndex={0}
      data-still={isStill || undefined}
      {...part('Threads')}
    >
      <header>
        <b>The last {grouped(Math.round(to - from))} ms</b>
        {LEGEND}
      </header>
      <ol>
        {frame.threads.map((thread) => (
          <li
            key={thread.id}
            style={hue(hueOf(thread))}
            data-lit={lit === thread.id || undefined}
            {...threadHover.pointingAt(thread.id)}
          >
            <b className={styles.name}>{shortName(thread)}</b>
            <svg
              className={styles.lane}
              viewBox={`0 0 ${WIDTH} 14`}
              preserveAspectRatio="none"
              aria-hidden="true"
              onPointerDown={onPointer}
              onPointerMove={onPointer}
            >
              <Bars spans={thread.spans} x={x} />
              {isStill && <path className={styles.cursor} d={`M${x(cursor)},-2V16`} />}
            </svg>
            <span className={thread.wait ? undefined : ui.soft} title={doingText(thread, frame)}>
              {doingText(thread, frame)}
            </span>
          </li>
        ))}
      </ol>
    </section>
  );
}
