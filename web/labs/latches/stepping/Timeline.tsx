/** What each thread has been doing, up to the playhead. */
import { type ReactElement, useMemo } from 'react';
import { part } from '../../../player/surroundings';
import { mix } from '../../kit/motion';
import { Picture } from '../../kit/Picture';
import { type Bar, LANE_PITCH_LABELLED, type Lane, Lanes } from '../../kit/rooms/Lanes';
import type { LatchTimeline, Status } from '../worker';
import type { SteppingStep } from './beats';
import styles from './stepping.module.css';
import type { SteppingLab } from './stepping-lab';
import { STATUS_TEXT } from './words';

const LOOKS: Partial<Record<Status, Bar['look']>> = {
  trying: 'busy',
  woken: 'busy',
  leaving: 'busy',
  blocked: 'waiting',
  asleep: 'asleep',
  holding: 'inside',
};
const HEIGHT_MAX = 100;
const PITCH_MAX = 26;
/** The axis grows by this many positions at a time, so that stepping by hand seldom rescales it. */
const STRETCH = 12;

/** A status is drawn from the start of the step that brings it about. */
function lanesOf({ lanes, steps, outlines, scene }: LatchTimeline): Lane[] {
  const words = scene.scenario === 'latch-order' ? { ...STATUS_TEXT, holding: 'holds latches' } : STATUS_TEXT;
  return lanes.flatMap((spans, thread) => {
    if (outlines[thread].role === 'monitor') return [];
    // Before its first step a thread is not waiting for anything, unless it never gets to take one.
    const first = steps.findIndex((step) => step.thread === thread) + 1 || steps.length;
    const bars = spans.flatMap(({ from, to, status }) => {
      const look = LOOKS[status];
      return look && to > first ? { from: Math.max(0, from - 1), to: to - 1, look, label: words[status] } : [];
    });
    return { thread, bars };
  });
}

export function Timeline({ lab, step }: { readonly lab: SteppingLab; readonly step: SteppingStep }): ReactElement {
  const { timeline, from, position } = step;
  const lanes = useMemo(() => lanesOf(timeline), [timeline]);
  const now = mix(from, position, lab.useProgress());
  const pitch = Math.min(PITCH_MAX, HEIGHT_MAX / lanes.length);
  const height = lanes.length * (pitch < LANE_PITCH_LABELLED ? Math.min(pitch, 10) : pitch) + 8;
  return (
    <div className={styles.timeline} style={{ height }} {...part('Timeline')}>
      <Picture label="Timeline">
        {({ width }) => (
          <Lanes
            box={{ x: 4, y: 4, width: width - 8, height: height - 8 }}
            lanes={lanes}
            length={STRETCH * Math.max(1, Math.ceil(timeline.steps.length / STRETCH))}
            now={now}
            onSeek={(time) => lab.player.seek(Math.round(time))}
          />
        )}
      </Picture>
    </div>
  );
}
