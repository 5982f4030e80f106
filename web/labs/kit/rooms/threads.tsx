/**
 * A thread has one name, one colour and one token wherever it is drawn or spoken of, and lights up everywhere at once.
 */

import type { ComponentProps, ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { inHue, type Sentence } from '../../../player/sentence';
import { createHover } from '../hover';
import { mix, type Point, translated } from '../motion';
import { LABEL_SIZE, textWidth } from '../text';
import styles from './rooms.module.css';

export const threadHover = createHover<number>();

export const nameOfThread = (thread: number): string => `T${thread}`;
export const hueOfThread = (thread: number): number => thread + 1;

/** "T0", "T0 and T1" or "T0, T1 and T2", each in its colour. */
export function sayThreads(...threads: readonly number[]): Sentence {
  return threads.flatMap((thread, i) => [
    ...(i === 0 ? [] : [i === threads.length - 1 ? ' and ' : ', ']),
    ...inHue(nameOfThread(thread), hueOfThread(thread)),
  ]);
}

interface TokenProps extends ComponentProps<'g'> {
  readonly thread: number;
  readonly at: Point;
  readonly radius: number;
  readonly shape?: 'round' | 'square';
  /** In place of "T" and its number. A token too small for its name shows the number alone, or nothing. */
  readonly name?: string;
  /** From 0, awake, to 1, asleep: its colour drains to its rim, and a "z" rises beside it. */
  readonly sleep?: number;
}

/** A square looks larger than a circle of the same width. */
const SQUARE_SHARE = 0.92;

export function Token(props: TokenProps): ReactElement {
  const { thread, at, radius, shape = 'round', name = nameOfThread(thread), sleep = 0, children, ...rest } = props;
  const isLit = threadHover.use(({ lit }) => lit === thread);
  const size = Math.max(LABEL_SIZE, Math.round(radius * 0.72));
  const label = [name, name.replace(/^T/, '')].find((each) => radius >= 8 && textWidth(each, size) <= 2 * radius - 2);
  const outline = (reach: number): ComponentProps<'rect'> => {
    const half = shape === 'round' ? reach : reach * SQUARE_SHARE;
    return { x: -half, y: -half, width: 2 * half, height: 2 * half, rx: shape === 'round' ? half : half / 5 };
  };
  return (
    <g
      className={styles.token}
      style={hue(hueOfThread(thread))}
      transform={translated(at)}
      data-thread={thread}
      data-shape={shape}
      data-asleep={sleep > 0.5 || undefined}
      data-lit={isLit || undefined}
      {...threadHover.pointingAt(thread)}
      {...rest}
    >
      {isLit && <rect className={styles.halo} {...outline(radius + 6)} />}
      <rect className={styles.rim} {...outline(radius - 1)} data-body />
      <rect className={styles.body} {...outline(radius - 1)} opacity={1 - 0.86 * sleep} />
      {label && <text fontSize={size}>{label}</text>}
      {sleep > 0 && radius >= 14 && (
        <text
          className={styles.snore}
          x={radius + 3}
          y={-radius * mix(0.6, 0.9, sleep)}
          fontSize={size}
          opacity={sleep}
        >
          z
        </text>
      )}
      {children}
    </g>
  );
}
