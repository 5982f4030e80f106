/** The two locks under the same arrivals. */

import { type ReactElement, use, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { counted } from '../../../components/wording';
import { part, SurroundingsContext } from '../../../player/surroundings';
import type { Step } from '../../kit/lab-types';
import { mix, within } from '../../kit/motion';
import { Lanes } from '../../kit/rooms/Lanes';
import { FloorView } from '../floor/FloorView';
import { Ground } from '../floor/Ground';
import { drawableIn, type Panel, PanelView, panelsIn } from '../floor/Panel';
import type { ArrivalsSession } from '../worker';
import styles from './arrivals.module.css';
import { lanesOf, moveAt, needsOf } from './floors';
import { lab } from './lab';
import { Tally } from './Tally';
import { LOCKS, leavesAt, waitsBy } from './waits';
import { lapseShare, remarkOf } from './words';

const LANE_PITCH = 24;
const TALLY_WIDTH = 150;
/** The lanes run this far into the tick on screen, so that what began in it can be seen. */
const TICK_SHOWN = 0.5;
const TICKS_MIN = 9;

interface SideProps {
  readonly step: Step<ArrivalsSession>;
  readonly index: number;
  readonly panel: Panel;
  readonly picture: Size;
}

function Side({ step, index, panel, picture }: SideProps): ReactElement {
  const progress = lab.useProgress();
  // In a lesson, what a lock prefers is the question.
  const isGuided = Boolean(use(SurroundingsContext).guide);
  const { from, position } = step;
  const [earlier, tick] = [Math.ceil(from), Math.ceil(position)];
  const visits = step.timeline.visits[index];
  const move = useMemo(() => moveAt(step, index, panel.plan), [step, index, panel]);
  const remark = useMemo(() => remarkOf(step, index, isGuided), [step, index, isGuided]);

  const lapse = lapseShare(step);
  const now = mix(earlier, tick, within(progress, 0, lapse || 0.25));
  const laneTime = Math.min(tick, now + TICK_SHOWN) + (tick > earlier ? within(progress, 0.8, 1) : 1) * TICK_SHOWN;
  const waits = waitsBy(visits, Math.floor(now));
  const { name, title, whose, preference } = LOCKS[index];
  const { below, box } = panel;
  const { room, footingY, labelSize } = panel.plan;
  const hasTally = below !== null && below.width >= 440 && below.height >= 80;
  const kind = isGuided ? `${whose} lock` : box.width >= 490 ? `${whose} lock, which ${preference}` : preference;
  const aside =
    hasTally || waits.longestWriter === 0 ? kind : `a writer has waited ${counted(waits.longestWriter, 'tick')}`;
  const laneHeight = Math.min(below?.height ?? 0, visits.length * (LANE_PITCH + 6));
  return (
    <PanelView panel={panel} index={index} title={title} term={name} aside={aside} {...part(title)}>
      <Ground move={move} progress={within(progress, lapse, 1)} />
      <FloorView
        move={move}
        progress={within(progress, lapse, 1)}
        picture={picture}
        remark={remark}
        stayedOf={(thread) => within(now, visits[thread].grantedAt, leavesAt(visits[thread]))}
      />
      <text className={styles.clock} x={room.x + room.width} y={footingY} fontSize={labelSize}>
        tick {Math.floor(now)}
      </text>
      {below && (
        <Lanes
          box={{
            ...below,
            y: below.y + (below.height - laneHeight) / 2,
            width: below.width - (hasTally ? TALLY_WIDTH : 4),
            height: laneHeight,
          }}
          lanes={lanesOf(visits, progress > 0.8 ? position : from)}
          length={Math.max(TICKS_MIN, laneTime + 1)}
          now={laneTime}
          onSeek={(time) => lab.player.seek(Math.floor(time))}
        />
      )}
      {hasTally && (
        <Tally
          box={below}
          rows={[
            ['longest writer’s wait', counted(waits.longestWriter, 'tick')],
            ['all readers’ waits', counted(waits.readersInAll, 'tick')],
          ]}
        />
      )}
    </PanelView>
  );
}

export function ArrivalsPicture({ width, height }: Size): ReactElement | null {
  const step = lab.useStep();
  const timeline = step?.timeline;
  const panels = useMemo(() => {
    if (!timeline) return [];
    const needs = needsOf(timeline);
    return panelsIn(drawableIn({ width, height }), [needs, needs], 6.5 * LANE_PITCH);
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
