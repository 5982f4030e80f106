/** Each thread's last moments. Waits are broken lines, so that they differ from holds by more than colour. */

import classes from 'clsx';
import type { PointerEvent, ReactElement } from 'react';
import { Panel } from '../../components/widgets/Panel';
import { grouped } from '../../components/wording';
import type { Activity, LiveFrame, ThreadFrame } from '../../workers/live';
import { seekTime } from './commands';
import { pointingAt, useLive } from './store';
import { ACTIVITIES, doingText, hueOf, shortName } from './words';

const WIDTH = 1000;
const HEIGHTS: Readonly<Record<string, number>> = { running: 2, S: 6, X: 10, reshaping: 14 };

function Bars({
  spans,
  x,
}: {
  readonly spans: ThreadFrame['spans'];
  readonly x: (time: number) => number;
}): ReactElement {
  return (
    <g className="bars">
      {Object.keys(ACTIVITIES).map((activity) => {
        const height = HEIGHTS[activity];
        const shapes = spans
          .filter((span) => span.activity === activity)
          .map(({ from, to }) => {
            const [left, right] = [x(from).toFixed(1), Math.max(x(to), x(from) + 1).toFixed(1)];
            return height ? `M${left},${7 - height / 2}H${right}v${height}H${left}z` : `M${left},7H${right}`;
          });
        return <path key={activity} className={`in-${activity}`} d={shapes.join('')} />;
      })}
    </g>
  );
}

const LEGEND = (
  <p className="note lane-legend hue-0">
    {Object.entries(ACTIVITIES).map(([activity, label]) => (
      <span key={activity}>
        <svg className="lane-key" viewBox="0 0 18 14" aria-hidden="true">
          <Bars spans={[{ activity: activity as Activity, from: 0, to: 18 }]} x={(time) => time} />
        </svg>{' '}
        {label}
      </span>
    ))}
  </p>
);

export function Swimlanes({ frame }: { readonly frame: LiveFrame }): ReactElement {
  const [litThread, phase] = [useLive((state) => state.litThread), useLive((state) => state.phase)];
  const { from, to, cursor } = frame.window;
  const x = (time: number): number => ((time - from) / (to - from)) * WIDTH;
  const isStill = phase === 'paused' || phase === 'stopped';
  const onPointer = ({ buttons, clientX, currentTarget }: PointerEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (isStill && buttons === 1) seekTime(from + ((clientX - left) / width) * (to - from));
  };
  return (
    <Panel
      className="swimlanes"
      title="Threads"
      caption={
        phase !== 'ready' &&
        `the last ${grouped(Math.round(to - from))} ms${cursor < to ? `; the tree’s shape is as at the end` : ''}`
      }
    >
      <ol className={classes({ still: isStill })}>
        {frame.threads.map((thread) => (
          <li
            key={thread.id}
            className={classes(hueOf(thread), { lit: litThread === thread.id })}
            {...pointingAt(thread.id)}
          >
            <b>{shortName(thread)}</b>
            <svg
              className="swimlane"
              viewBox={`0 0 ${WIDTH} 14`}
              preserveAspectRatio="none"
              aria-hidden="true"
              onPointerDown={onPointer}
              onPointerMove={onPointer}
            >
              <Bars spans={thread.spans} x={x} />
              {isStill && <path className="swimlane-cursor" d={`M${x(cursor)},-2V16`} />}
            </svg>
            <span className={classes('doing', thread.wait && thread.beat?.activity)} title={doingText(thread, frame)}>
              {doingText(thread, frame)}
            </span>
          </li>
        ))}
      </ol>
      {LEGEND}
    </Panel>
  );
}
