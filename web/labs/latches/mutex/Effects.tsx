/** What is drawn only during a step of the mutex, or stays as its trace. */
import { range } from 'd3-array';
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { along, mix, type Point, translated, within } from '../../kit/motion';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { LABEL_SIZE } from '../../kit/text';
import { distance, headOf, onCircle, pathOf, upTo } from '../stepping/routes';
import styles from './mutex.module.css';
import type { Effect } from './pose';

/** A missing signal is drawn this far along its way. */
const MISS_SHARE = 0.9;

/** A thread's name, where the thread itself is not. */
export function Tag({
  thread,
  at,
  radius,
}: {
  readonly thread: number;
  readonly at: Point;
  readonly radius: number;
}): ReactElement {
  return (
    <g className={styles.tag} style={hue(hueOfThread(thread))} transform={translated(at)} data-tag={thread}>
      <circle r={radius * 0.9} />
      <text fontSize={Math.max(LABEL_SIZE, radius * 0.6)}>{radius < 16 ? thread : nameOfThread(thread)}</text>
    </g>
  );
}

function Cross({ at, reach }: { readonly at: Point; readonly reach: number }): ReactElement {
  const strokes = `M${-reach},${-reach}L${reach},${reach}M${reach},${-reach}L${-reach},${reach}`;
  return <path className={styles.cross} transform={translated(at)} d={strokes} data-cross />;
}

function Drawn({ effect, radius }: { readonly effect: Effect; readonly radius: number }): ReactElement | null {
  const { share } = effect;
  const style = 'thread' in effect ? hue(hueOfThread(effect.thread)) : undefined;
  if (share <= 0) return null;
  switch (effect.kind) {
    case 'trail':
      return <path className={styles.trail} style={style} d={pathOf(upTo(effect.route, share))} />;
    case 'reach':
      return <path className={styles.reach} style={style} d={pathOf(upTo(effect.route, share))} />;
    case 'look': {
      const { from, to } = effect;
      const [angle, length] = [Math.atan2(to.y - from.y, to.x - from.x), distance(from, to)];
      const edge = (side: number): Point => onCircle(from, length * share, angle + (side * radius * 0.9) / length);
      return <path className={styles.look} style={style} d={`${pathOf([from, edge(1), edge(-1)])}Z`} />;
    }
    case 'tag':
      return <Tag thread={effect.thread} at={effect.at} radius={radius} />;
    case 'work': {
      const arc = range(33).map((i) => onCircle(effect.at, radius * 1.25, 2 * Math.PI * ((share * i) / 32 - 0.25)));
      return <path className={styles.work} style={style} d={pathOf(arc)} />;
    }
    case 'signal': {
      const flown = upTo(effect.route, share);
      return (
        <g className={styles.signal}>
          <path d={pathOf(flown)} />
          {share < 1 ? (
            <circle transform={translated(along(effect.route, share))} r={Math.max(6, radius * 0.38)} data-signal />
          ) : (
            <path className={styles.head} d={headOf(flown, Math.max(9, radius * 0.5))} />
          )}
        </g>
      );
    }
    case 'miss': {
      const flown = upTo(effect.route, share * MISS_SHARE);
      return (
        <g data-miss>
          <path className={styles.miss} d={pathOf(flown)} />
          {share > 0.85 && (
            <Cross at={flown[flown.length - 1]} reach={Math.max(8, radius * 0.45) * within(share, 0.85, 1)} />
          )}
        </g>
      );
    }
    case 'cross':
      return <Cross at={effect.at} reach={Math.max(8, radius * 0.45) * share} />;
    case 'knock': {
      const rays = [-1.05, -0.55, 0, 0.55, 1.05].map((turn) =>
        pathOf([0.45, mix(0.45, 1.05, share)].map((reach) => onCircle(effect.at, radius * reach, Math.PI + turn))),
      );
      return <path className={styles.knock} d={rays.join('')} data-knock />;
    }
    case 'clock': {
      const reach = Math.max(16, radius * 1.3);
      const hand = (turns: number, length: number): string =>
        pathOf([effect.at, onCircle(effect.at, reach * length, 2 * Math.PI * (turns - 0.25))]);
      return (
        <g className={styles.clock}>
          <circle transform={translated(effect.at)} r={reach} />
          <path d={hand(4 * share, 0.8) + hand(share / 3, 0.55)} />
        </g>
      );
    }
  }
}

export function Effects({
  effects,
  radius,
}: {
  readonly effects: readonly Effect[];
  readonly radius: number;
}): ReactElement {
  return (
    <g className={styles.effects}>
      {effects.map((effect, i) => (
        <Drawn key={i} effect={effect} radius={radius} />
      ))}
    </g>
  );
}
