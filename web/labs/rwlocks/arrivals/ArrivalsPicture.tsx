/** The two locks under the same arrivals. */
import { type ReactElement, use, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { counted } from '../../../components/wording';
import { part } from '../../../player/parts';
import { SurroundingsContext } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { type Box, mix, within } from '../../kit/motion';
import { Lanes } from '../../kit/rooms/Lanes';
import { FloorView } from '../floor/FloorView';
import { isStill, moveOf } from '../floor/move';
import { PanelView } from '../floor/PanelView';
import { type Panel, panelsIn } from '../floor/panels';
import type { ArrivalsSession } from '../worker';
import styles from './arrivals.module.css';
import { beatProgress, beatsOf } from './beats';
import { floorAt, lanesOf, needsOf } from './floors';
import { lab } from './lab';
import { LOCKS, leavesAt, type Waits, waitsBy } from './waits';
import { remarkOf } from './words';

const LANE_PITCH = 24;
const TALLY_WIDTH = 150;
/** The lanes run this far into the tick on screen, so that what began in it can be seen. */
const TICK_SHOWN = 0.5;
const TICKS_MIN = 12;

function Tally({ box, waits }: { readonly box: Box; readonly waits: Waits }): ReactElement {
  const rows = [
    ['longest writer’s wait', waits.longestWriter],
    ['all readers’ waits', waits.readersInAll],
  ] as const;
  const pitch = Math.min(66, box.height / rows.length);
  return (
    <g className={styles.tally}>
      {rows.map(([label, ticks], i) => {
        const y = box.y + box.height / 2 + (i - 0.5) * pitch;
        return (
          <g key={label} transform={`translate(${box.x + box.width - 4} ${y})`}>
            <text y={-pitch * 0.26}>{label}</text>
            <text className={styles.count} y={pitch * 0.16} fontSize={Math.max(16, pitch * 0.45)}>
              {counted(ticks, 'tick')}
            </text>
          </g>
        );
      })}
    </g>
  );
}

interface SideProps {
  readonly step: Step<ArrivalsSession>;
  readonly index: number;
  readonly panel: Panel;
  readonly picture: Size;
}

function Side({ step, index, panel, picture }: SideProps): ReactElement {
  const progress = lab.useProgress();
  const { guide } = use(SurroundingsContext);
  const { timeline, from, position: tick } = step;
  const visits = timeline.visits[index];
  const { beats, turnover, newcomers, remark } = useMemo(() => {
    const lock = step.after.locks[index];
    const before = floorAt(visits, step.before.locks[index].view, from);
    const [between, after] = [floorAt(visits, lock.beforeNewcomers, tick - 1), floorAt(visits, lock.view, tick)];
    const signals = lock.signals.map(({ from: thread, woken }) => ({ kind: 'signal', thread, woken }) as const);
    return {
      beats: beatsOf(step),
      turnover: moveOf(panel.plan, before, between, signals),
      newcomers: moveOf(panel.plan, between, after),
      remark: remarkOf(visits, lock, tick),
    };
  }, [step, index, panel, visits, from, tick]);

  const coming = beatProgress(beats, 'newcomers', progress);
  const isLast = coming > 0 && !isStill(newcomers);
  const lapse = beats[0].name === 'lapse' ? beatProgress(beats, 'lapse', progress) : within(progress, 0, 0.25);
  const now = mix(from, tick, lapse);
  const laneTime = Math.min(tick, now + TICK_SHOWN) + (tick > from ? within(progress, 0.8, 1) : 1) * TICK_SHOWN;
  const waits = waitsBy(visits, Math.floor(now));
  const { title, whose, preference } = LOCKS[index];
  const { below } = panel;
  const hasTally = below !== null && below.width >= 440 && below.height >= 80;
  const waited = `writer waited ${counted(waits.longestWriter, 'tick')}`;
  // In a lesson, what a lock prefers is the question.
  const asides = guide ? [`${whose} lock`] : [`${whose} lock, which ${preference}`, preference];
  const laneHeight = Math.min(below?.height ?? 0, visits.length * (LANE_PITCH + 6));
  return (
    <PanelView
      panel={panel}
      index={index}
      title={title}
      asides={hasTally || waits.longestWriter === 0 ? asides : [...asides.map((each) => `${each} · ${waited}`), waited]}
      {...part(title)}
    >
      <FloorView
        move={isLast ? newcomers : turnover}
        progress={isLast ? coming : beatProgress(beats, 'turnover', progress)}
        picture={picture}
        remark={isLast || isStill(newcomers) ? remark : null}
        stayedOf={(thread) => within(now, visits[thread].grantedAt, leavesAt(visits[thread]))}
      />
      {below && (
        <Lanes
          box={{
            ...below,
            y: below.y + (below.height - laneHeight) / 2,
            width: below.width - (hasTally ? TALLY_WIDTH : 4),
            height: laneHeight,
          }}
          lanes={lanesOf(visits, progress > 0.8 ? tick : from)}
          length={Math.max(TICKS_MIN, timeline.ticks + TICK_SHOWN)}
          now={laneTime}
          onSeek={(time) => lab.player.seek(Math.floor(time))}
        />
      )}
      {hasTally && <Tally box={below} waits={waits} />}
    </PanelView>
  );
}

export function ArrivalsPicture({ width, height }: Size): ReactElement | null {
  const step = lab.useStep();
  const timeline = step?.timeline;
  const panels = useMemo(() => {
    if (!timeline) return [];
    const needs = needsOf(timeline);
    return panelsIn({ x: 2, y: 2, width: width - 4, height: height - 4 }, [needs, needs], 8 * LANE_PITCH);
  }, [timeline, width, height]);
  return (
    step && (
      <g key={step.opening}>
        {panels.map((panel, i) => (
          <Side key={LOCKS[i].name} step={step} index={i} panel={panel} picture={{ width, height }} />
        ))}
      </g>
    )
  );
}
