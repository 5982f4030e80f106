/** Latches on a drawn tree, with the threads that hold them, wait for them, or wait for each other in a ring. */

import { pairs } from 'd3-array';
import { type ReactElement, useMemo } from 'react';
import type { Size } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import { part } from '../../../player/surroundings';
import { phase } from '../../kit/motion';
import { Caption, Picture } from '../../kit/Picture';
import { hueOfThread, nameOfThread, Token } from '../../kit/rooms/threads';
import { textWidth } from '../../kit/text';
import type { SteppingStep } from '../stepping/beats';
import { headOf, pathOf, upTo } from '../stepping/routes';
import type { PictureProps } from '../stepping/stepping-lab';
import { type Layout, layOut, nodeNamed, spotBeside } from './layout';
import { captionOf, deedOf } from './narration';
import { Latches, LatchLabels, Scenery } from './Scenery';
import { ARRIVAL, type Moment, scriptOf, type Walker } from './script';
import styles from './tree.module.css';

/** A thread's mark in a latch is smaller than the thread. */
const MARK_SHARE = 0.72;

const shapeOf = ({ isShared }: { readonly isShared: boolean }): 'round' | 'square' => (isShared ? 'round' : 'square');

function Rope({ walker: { id, rope, holds } }: { readonly walker: Walker }): ReactElement {
  return (
    <g className={styles.rope} style={hue(hueOfThread(id))}>
      {pairs(rope).map((leg, i) => (
        <path key={i} d={pathOf(leg)} data-refused={holds[i + 1]?.isRefused || undefined} />
      ))}
    </g>
  );
}

function Marks({ walker, radius }: { readonly walker: Walker; readonly radius: number }): ReactElement {
  const { id, at, holds, isWaiting, done } = walker;
  return (
    <>
      {holds.map((hold) => {
        const isUnder = hold.at.x === at.x && hold.at.y === at.y && hold.size === 1;
        return (
          !isUnder &&
          hold.size > 0.1 && (
            <Token
              key={hold.latch}
              thread={id}
              at={hold.at}
              radius={Math.max(2, radius * MARK_SHARE * hold.size)}
              shape={shapeOf(hold)}
              data-holds={hold.latch}
            />
          )
        );
      })}
      <Token
        thread={id}
        at={at}
        radius={radius}
        shape={shapeOf(walker)}
        opacity={1 - 0.45 * done}
        data-waiting={isWaiting || undefined}
        data-walker
      />
      {holds.map(
        ({ latch, at: mark, isRefused, size }) =>
          isRefused &&
          size === 1 && (
            <text
              key={latch}
              className={styles.refusal}
              x={mark.x + radius + 3}
              y={mark.y}
              fontSize={Math.max(14, radius)}
              data-refusal={latch}
            >
              ✕
            </text>
          ),
      )}
    </>
  );
}

function Waits({
  moment: { arrows },
  layout: { radius },
}: {
  readonly moment: Moment;
  readonly layout: Layout;
}): ReactElement {
  return (
    <g className={styles.arrows} strokeWidth={radius < 14 ? 1.2 : 2.5}>
      {arrows.map(({ from, to, route, share }, i) => {
        const drawn = upTo(route, share);
        return (
          share > 0 && (
            <path key={i} d={pathOf(drawn) + headOf(drawn, Math.max(7, radius * 0.5))} data-wait={`${from} ${to}`}>
              <title>{`${nameOfThread(from)} waits for ${nameOfThread(to)}`}</title>
            </path>
          )
        );
      })}
    </g>
  );
}

/** A thread's job stands over its place at the top, and gives way to what it waits for. */
function Labels({
  moment: { walkers, frame },
  layout,
  step,
}: {
  readonly moment: Moment;
  readonly layout: Layout;
  readonly step: SteppingStep;
}): ReactElement {
  const { homes, ends, nodes, threads, radius, fontSize, size } = layout;
  const pitch = nodes[0].width / threads;
  return (
    <g className={styles.labels}>
      {walkers.some(({ done }) => done === 1) && (
        <text
          className={styles.soft}
          x={Math.min(...ends.map(({ x }) => x)) - radius}
          y={Math.min(...ends.map(({ y }) => y)) - radius - 11}
        >
          finished
        </text>
      )}
      {walkers.map(({ id, at, isWaiting, holds, done }) => {
        const { role } = step.timeline.outlines[id];
        const blockers = frame.view.threads[id].wait?.blockers ?? [];
        const isAtTop = holds.length === 0 && done === 0 && at.y < nodes[0].y;
        if (isAtTop)
          return (
            textWidth(role) <= pitch && (
              <text key={id} x={at.x} y={at.y - homes[id].y + fontSize / 2 + 1} textAnchor="middle">
                {role}
              </text>
            )
          );
        if (!isWaiting || blockers.length !== 1 || threads > 4) return null;
        const words = `waits for ${nameOfThread(blockers[0])}`;
        const isRight = at.x + radius + 8 + textWidth(words) < size.width && at.x >= (holds.at(-1)?.at.x ?? 0);
        return (
          <text key={id} x={at.x + (isRight ? 1 : -1) * (radius + 6)} y={at.y} textAnchor={isRight ? 'start' : 'end'}>
            {words}
          </text>
        );
      })}
    </g>
  );
}

function Remark({
  step,
  layout,
  progress,
  waiters,
}: {
  readonly step: SteppingStep;
  readonly layout: Layout;
  readonly progress: number;
  readonly waiters: readonly Walker[];
}): ReactElement | null {
  const { nodes } = layout;
  const deed = deedOf(step);
  const isRing = step.after.view.cycle !== null && (progress >= 0.9 || !deed);
  if (!isRing && !deed) return null;
  const text = isRing || !deed ? 'deadlock: a ring of waits' : captionOf(deed);
  const node = isRing || !deed ? nodes[0] : nodeNamed(layout, deed.latch);
  const opacity = isRing ? 1 : phase(progress, ARRIVAL - 0.1, ARRIVAL);
  return <Caption {...{ text, opacity }} {...spotBeside(layout, node, text, waiters)} room={layout.size} />;
}

function Drawing({ lab, step, size: { width, height } }: PictureProps & { readonly size: Size }): ReactElement {
  const { latches, threads } = step.after.view;
  const layout = useMemo(
    () => layOut({ width, height }, latches, threads.length),
    [width, height, latches, threads.length],
  );
  const script = useMemo(() => scriptOf(layout, step), [layout, step]);
  const waiters = useMemo(() => script(1).walkers.filter(({ isWaiting }) => isWaiting), [script]);
  const progress = lab.useProgress();
  const moment = script(progress);
  const { walkers, ring, frame } = moment;
  const refused = walkers.flatMap(({ holds }) => holds).find(({ isRefused, size }) => isRefused && size === 1);
  return (
    <>
      <Scenery layout={layout} refused={refused ? nodeNamed(layout, refused.latch).level : null} />
      <g {...part('Waits for')}>
        <Latches layout={layout} view={frame.view} />
        {ring && ring.share > 0 && (
          <path
            className={styles.ring}
            d={pathOf(upTo(ring.route, ring.share))}
            strokeWidth={layout.radius * 0.9}
            data-ring
          />
        )}
        {walkers.map((walker) => (
          <Rope key={walker.id} walker={walker} />
        ))}
        <LatchLabels layout={layout} view={frame.view} />
        {walkers.map((walker) => (
          <Marks key={walker.id} walker={walker} radius={layout.radius} />
        ))}
        <Waits moment={moment} layout={layout} />
        <Labels moment={moment} layout={layout} step={step} />
      </g>
      <Remark step={step} layout={layout} progress={progress} waiters={waiters} />
    </>
  );
}

export function TreePicture(props: PictureProps): ReactElement {
  return <Picture label="The latches of a tree">{(size) => <Drawing {...props} size={size} />}</Picture>;
}
