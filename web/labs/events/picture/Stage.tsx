/** The lab's one picture. With more events than fit, it stays in place while its lanes scroll through it. */

import { type KeyboardEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { useIsPointedAt } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { clamp } from '../../kit/motion';
import { Picture } from '../../kit/Picture';
import { centreOn, inView, selectRun } from '../commands';
import { useWholePicture } from '../export';
import { lab } from '../lab';
import { windowAt } from '../window';
import type { EventsApi } from '../worker';
import { beatsOf } from './beats';
import { Clocks } from './Clocks';
import { layoutOf, withAllLanes } from './layout';
import { Plotted, type PlottedProps } from './Plotted';
import { Queue } from './Queue';
import styles from './stage.module.css';
import { stripName, YearStrip } from './YearStrip';

const ZOOM_FACTOR = 2;
const PAN_SHARE = 0.2;

function move(share: number, factor: number): void {
  const { from, to } = inView().window;
  centreOn((from + to) / 2 + share * (to - from), factor * (to - from));
}

/** Chooses the run of the event above or below that is nearest to the clock, or to the middle of a window without it. */
function chooseRow(by: number, onRow: (row: number) => void): void {
  const [{ step, view }, { from, to }] = [lab.use.getState(), inView().window];
  if (!step || step.after.events.length === 0) return;
  const { events, clock } = step.after;
  const row = clamp(events.findIndex(({ event }) => event === view.selected?.event) + by, 0, events.length - 1);
  const instant = clock >= from && clock <= to ? clock : Math.round((from + to) / 2);
  selectRun({ event: events[row].event, instant, which: 'nearest' });
  onRow(row);
}

/** What the keyboard does in the picture: all that a pointer can. */
function onPictureKey(event: KeyboardEvent, onRow: (row: number) => void): void {
  const actions: Readonly<Record<string, () => void>> = {
    '+': () => move(0, 1 / ZOOM_FACTOR),
    '=': () => move(0, 1 / ZOOM_FACTOR),
    '-': () => move(0, ZOOM_FACTOR),
    ArrowLeft: () => move(-PAN_SHARE, 1),
    ArrowRight: () => move(PAN_SHARE, 1),
    ArrowUp: () => chooseRow(-1, onRow),
    ArrowDown: () => chooseRow(1, onRow),
  };
  if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[event.key]();
}

/** In less than this the year would take the lanes' room. */
const STRIP_HEIGHT_MIN = 360;

function Moving(props: Omit<PlottedProps, 'beats'>): ReactElement {
  const { layout, frames } = props;
  const beats = beatsOf(frames, lab.useProgress());
  return (
    <>
      <Plotted {...props} beats={beats} />
      <Clocks layout={layout} frames={frames} beats={beats} />
      <Queue place={layout.queue} frames={frames} beats={beats} />
    </>
  );
}

function Scene({ step }: { readonly step: Step<EventsApi> }): ReactElement {
  const { timeline, from, position, after } = step;
  const view = lab.use((state) => state.view);
  const isWhole = useWholePicture((state) => state.isWhole);
  const [[sizeRef, size], scroller] = [useSize(), useRef<HTMLDivElement>(null)];
  const [scrolledRows, setScrolledRows] = useState(0);
  const windows = useMemo(
    () => [from, position].map((at) => windowAt(view, timeline, at)),
    [view, timeline, from, position],
  );
  const hasStrip =
    useIsPointedAt(stripName(windows[1], after.zone)) || (view.showsForecast && size.height >= STRIP_HEIGHT_MIN);
  const [lanes, isByDate] = [timeline.lanesMax, view.plot === 'by-date'];
  const fitting = useMemo(() => layoutOf(size, { lanes, isByDate, hasStrip }), [size, lanes, isByDate, hasStrip]);
  const layout = isWhole ? withAllLanes(fitting, lanes) : fitting;
  const { laneHeight, lanesShown, room, strip } = layout;
  const firstRow = clamp(scrolledRows, 0, Math.max(0, lanes - lanesShown));
  const showRow = (row: number): void =>
    scroller.current?.scrollTo({ top: clamp(firstRow, row - lanesShown + 1, row) * laneHeight });
  return (
    <div
      ref={scroller}
      className={styles.scroller}
      role="application"
      aria-label="Timeline"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow and zoom keys
      tabIndex={0}
      onKeyDown={(event) => onPictureKey(event, showRow)}
      onScroll={({ currentTarget }) => setScrolledRows(Math.round(currentTarget.scrollTop / laneHeight))}
    >
      <div ref={sizeRef} className={styles.pinned}>
        <Picture label="The clocks, the queue and each event’s runs" height={room.height} data-events>
          {() =>
            size.width > 0 && (
              <>
                <rect className={styles.backdrop} width={room.width} height={room.height} />
                <Moving
                  layout={layout}
                  view={view}
                  frames={step}
                  windows={windows}
                  firstRow={firstRow}
                  start={step.scene.start}
                />
                {strip && <YearStrip place={strip} window={windows[1]} zone={after.zone} clock={after.clock} />}
              </>
            )
          }
        </Picture>
      </div>
      <div style={{ height: Math.max(0, lanes - fitting.lanesShown) * laneHeight }} />
    </div>
  );
}

export function Stage(): ReactElement | null {
  const step = lab.useStep();
  return step && <Scene key={step.opening} step={step} />;
}
