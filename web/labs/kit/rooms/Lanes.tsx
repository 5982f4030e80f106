/** A lane for each thread, which grows with the playhead and never shows what is to come. Pressing in it moves the player. */
import type { ComponentProps, PointerEvent, ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import type { Box } from '../motion';
import { LABEL_SIZE, textWidth } from '../text';
import styles from './rooms.module.css';
import { hueOfThread, nameOfThread, threadHover } from './threads';

export interface Bar {
  readonly from: number;
  readonly to: number;
  /** Filled in the thread's colour, outlined in it, outlined with dashes, or dark. */
  readonly look: 'inside' | 'busy' | 'waiting' | 'asleep';
  readonly label: string;
}

export interface Lane {
  readonly thread: number;
  readonly name?: string;
  readonly bars: readonly Bar[];
}

interface LanesProps extends ComponentProps<'g'> {
  readonly box: Box;
  readonly lanes: readonly Lane[];
  /** The time at the right edge. */
  readonly length: number;
  /** The time at the playhead, which lies between two positions during a step. */
  readonly now: number;
  /** Is given the time under the pointer, unrounded. */
  readonly onSeek?: (time: number) => void;
}

/** Lanes that are closer than this have no room for words. */
export const LANE_PITCH_LABELLED = 19;

export function Lanes({ box, lanes, length, now, onSeek, ...rest }: LanesProps): ReactElement {
  const lit = threadHover.use((state) => state.lit);
  const pitch = box.height / Math.max(1, lanes.length);
  const hasWords = pitch >= LANE_PITCH_LABELLED;
  const nameOf = ({ name, thread }: Lane): string => name ?? nameOfThread(thread);
  const left = box.x + (hasWords ? Math.max(0, ...lanes.map((lane) => textWidth(nameOf(lane)))) + 10 : 0);
  const stride = (box.x + box.width - left) / Math.max(1, length);
  const xOf = (time: number): number => left + time * stride;
  const thickness = pitch - Math.min(6, pitch / 6);

  function scrub(event: PointerEvent<SVGRectElement>): void {
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    const { left: edge, width } = event.currentTarget.getBoundingClientRect();
    if (event.buttons === 1) onSeek?.(Math.max(0, Math.min(1, (event.clientX - edge) / width)) * length);
  }

  function barOf({ from, to, look, label }: Bar, middle: number): ReactElement | null {
    const width = (Math.min(to, now) - from) * stride - 1;
    if (width <= 0) return null;
    return (
      <g key={`${from} ${look}`} className={styles.bar} data-look={look}>
        <rect x={xOf(from)} y={middle - thickness / 2} width={width} height={thickness} rx={Math.min(4, pitch / 5)} />
        {hasWords && textWidth(label) + 10 <= width && (
          <text x={xOf(from) + 6} y={middle} fontSize={LABEL_SIZE}>
            {label}
          </text>
        )}
      </g>
    );
  }

  return (
    // biome-ignore lint/a11y/noInteractiveElementToNoninteractiveRole: a group of shapes is not interactive
    <g role="img" aria-label="Each thread over time" data-lanes {...rest}>
      {lanes.map((lane, row) => {
        const middle = box.y + (row + 0.5) * pitch;
        return (
          <g key={lane.thread} style={hue(hueOfThread(lane.thread))} data-lane={lane.thread}>
            {lit === lane.thread && <rect className={styles.litLane} {...box} y={middle - pitch / 2} height={pitch} />}
            {hasWords && (
              <text className={styles.laneName} x={box.x} y={middle} {...threadHover.pointingAt(lane.thread)}>
                {nameOf(lane)}
              </text>
            )}
            <path className={styles.track} d={`M${left},${middle}H${box.x + box.width}`} />
            {lane.bars.map((bar) => barOf(bar, middle))}
            <rect
              className={onSeek ? styles.scrubber : undefined}
              fill="transparent"
              x={left}
              y={middle - pitch / 2}
              width={box.x + box.width - left}
              height={pitch}
              onPointerDown={scrub}
              onPointerMove={scrub}
              {...threadHover.pointingAt(lane.thread)}
            />
          </g>
        );
      })}
      <path className={styles.playhead} d={`M${xOf(Math.min(now, length))},${box.y - 2}v${box.height + 4}`} />
    </g>
  );
}
