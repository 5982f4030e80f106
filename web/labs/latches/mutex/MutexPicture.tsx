/** The spin mutex as a room with a door, a ring to spin on, and the cells of the wait array. */
import { memo, type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { DefinedLabel } from '../../../components/widgets/Term';
import { centreOf, mix } from '../../kit/motion';
import { Caption, Picture } from '../../kit/Picture';
import { Room } from '../../kit/rooms/Room';
import { Token } from '../../kit/rooms/threads';
import { moverOf, type SteppingStep } from '../stepping/beats';
import type { PictureProps } from '../stepping/stepping-lab';
import { listOf } from '../stepping/words';
import { Cells } from './Cells';
import { Effects } from './Effects';
import { flagLabelOf, type Layout, layOut } from './layout';
import styles from './mutex.module.css';
import { fieldOf, type Pose } from './pose';
import { RoomLabels, Scenery } from './Scenery';
import { scriptOf } from './script';

/** A sleeper keeps some of its colour. */
const SLEEP_DEPTH = 0.6;

const FlagLabel = memo(({ layout, isUp }: { readonly layout: Layout; readonly isUp: boolean }) => {
  const { text, x, y, height } = flagLabelOf(layout, isUp);
  return (
    <DefinedLabel of="waiters" className={styles.soft} x={x} y={y + height / 2} fontSize={height}>
      {text}
    </DefinedLabel>
  );
});

function Flag({ layout: { flag }, height }: { readonly layout: Layout; readonly height: number }): ReactElement {
  const [top, length] = [mix(flag.foot - 4 - flag.height, flag.top, height), flag.height * 1.5];
  const cloth = `M${flag.x},${top}h${length}l${-length / 4},${flag.height / 2}l${length / 4},${flag.height / 2}h${-length}Z`;
  const fill = `color-mix(in oklab, var(--flash) ${Math.round(height * 100)}%, var(--line))`;
  return (
    <path
      className={styles.flag}
      d={cloth}
      style={{ fill }}
      data-flag={height >= 1 ? 'up' : height <= 0 ? 'down' : 'moving'}
    />
  );
}

/** What a thread has read and has yet to act on, which memory does not show. */
function noteOn(id: number, { view, threads }: Pose, { timeline, position, after }: SteppingStep): string | null {
  const { next, isMonitor } = view.threads[id];
  if (isMonitor) return 'monitor';
  if (after.sample) return null;
  if (threads[id].done === 1) return 'done';
  if (next === 'tas-write') return 'saw 0';
  const last =
    next === 'release' &&
    timeline.steps.slice(0, position).findLast(({ thread, name }) => thread === id && name !== 'release');
  return last && last.name === 'read-waiters' && view.threads[id].line === after.view.threads[id].line
    ? `saw flag ${last.result ? 'up' : 'down'}`
    : null;
}

function Threads({
  layout,
  pose,
  step,
}: {
  readonly layout: Layout;
  readonly pose: Pose;
  readonly step: SteppingStep;
}): ReactElement {
  const { radius, isCrowd } = layout;
  const mover = moverOf(step);
  const inOrder = [...pose.threads.keys()].sort((a, b) => Number(a === mover) - Number(b === mover));
  return (
    <g className={styles.threads} data-threads>
      {inOrder.map((id) => {
        const { at, area, sleep, done } = pose.threads[id];
        const isWalkingIn = area === 'threshold' && at.x > layout.doorstep.x;
        const note = isCrowd || isWalkingIn ? null : noteOn(id, pose, step);
        const side = area === 'threshold' ? -1 : Number(pose.view.threads[id].isMonitor);
        return (
          <g key={id}>
            <Token
              {...{ at, radius }}
              sleep={sleep * SLEEP_DEPTH}
              thread={id}
              name={pose.view.threads[id].isMonitor ? 'M' : undefined}
              opacity={1 - 0.45 * done}
              data-place={area}
            />
            {note && (
              <text
                className={styles.note}
                x={at.x + side * (radius + 5)}
                y={at.y + (side === 0 ? radius + 11 : 0)}
                textAnchor={side === 0 ? 'middle' : side < 0 ? 'end' : 'start'}
              >
                {note}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

function Drawing({ lab, step, size: { width, height } }: PictureProps & { readonly size: Size }): ReactElement {
  const [threads, actors] = [step.scene.threads, step.after.view.threads.length];
  const layout = useMemo(() => layOut({ width, height }, threads, actors), [width, height, threads, actors]);
  const script = useMemo(() => scriptOf(layout, step), [layout, step]);
  const { pose, remark, forgotten } = script(lab.useProgress());
  const { room, door, radius, fontSize } = layout;
  const word = fieldOf(pose.view, 'lock word');
  const holders = pose.view.threads.filter(({ holds }) => holds.length > 0).map(({ id }) => id);
  const isBroken = holders.length > 1;
  const blockers = pose.cells.some(({ dark }) => dark === 1) ? listOf(holders) : '';
  const hasArrivals = pose.threads.some(({ area }, id) => area === 'lobby' && !pose.view.threads[id].isMonitor);
  const isEmpty = pose.threads.every(
    ({ at }) => Math.abs(at.x - centreOf(room).x) > room.width / 2 || at.y > room.y + room.height,
  );
  return (
    <>
      <Scenery {...{ layout, blockers, hasArrivals }} hasClock={pose.effects.some(({ kind }) => kind === 'clock')} />
      <Cells {...{ layout, pose, forgotten, blockers }} />
      <Room box={room} door={door} openness={pose.door} exit={{ ...door, openness: pose.exit }} isBroken={isBroken} />
      <RoomLabels layout={layout} />
      {isEmpty && (
        <text className={styles.soft} x={centreOf(room).x} y={door.y} fontSize={fontSize} textAnchor="middle">
          empty
        </text>
      )}
      <text
        className={styles.word}
        x={room.x + room.width / 2}
        y={room.y + room.height - fontSize * 2.45}
        fontSize={fontSize * 1.6}
        data-word={word}
      >
        {word}
      </text>
      <Flag layout={layout} height={pose.flag} />
      <FlagLabel layout={layout} isUp={fieldOf(pose.view, 'waiters') === 1} />
      <Effects effects={pose.effects} radius={radius} />
      <Threads layout={layout} pose={pose} step={step} />
      {remark && <Caption {...remark} room={layout.size} />}
    </>
  );
}

export function MutexPicture(props: PictureProps): ReactElement {
  return <Picture label="The mutex and its wait array">{(size) => <Drawing {...props} size={size} />}</Picture>;
}
