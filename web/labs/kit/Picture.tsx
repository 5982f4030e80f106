/** The drawing surface of a stage, and the caption that stands beside what changed. */
import classes from 'clsx';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { type Size, useSize } from '../../components/hooks/useSize';
import { type Point, translated } from './motion';
import styles from './picture.module.css';
import { textWidth, wrapped } from './text';

interface PictureProps extends Omit<ComponentProps<'svg'>, 'children'> {
  readonly label: string;
  /** Draws in the pixels that the picture has, so a layout adapts to its room and no label is scaled down. */
  readonly children: (size: Size) => ReactNode;
}

/** Fills the room that its parent, a flex box, has left. */
export function Picture({ label, children, className, ...rest }: PictureProps): ReactElement {
  const [ref, size] = useSize();
  return (
    <div ref={ref} className={classes(styles.picture, className)}>
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset cannot hold a drawing */}
      <svg role="group" aria-label={label} width={size.width} height={size.height} {...rest}>
        {size.width > 0 && size.height > 0 && children(size)}
      </svg>
    </div>
  );
}

const CAPTION = { size: 15, line: 19, padding: 11, widthMax: 340, gap: 8 } as const;

interface CaptionProps {
  readonly text: string;
  /** The edge of the thing that it speaks of. */
  readonly at: Point;
  readonly side: 'above' | 'below' | 'left' | 'right' | 'on';
  /** The picture, which it never leaves. */
  readonly room: Size;
  readonly opacity?: number;
}

export function Caption({ text, at, side, room, opacity = 1 }: CaptionProps): ReactElement | null {
  if (opacity <= 0) return null;
  const { size, line, padding, widthMax, gap } = CAPTION;
  const lines = wrapped(text, Math.min(widthMax, room.width - 2 * (padding + gap)), size);
  const width = Math.max(...lines.map((each) => textWidth(each, size))) + 2 * padding;
  const height = lines.length * line + padding;
  const [across, down] = { above: [0, -1], below: [0, 1], left: [-1, 0], right: [1, 0], on: [0, 0] }[side];
  const kept = (middle: number, extent: number, limit: number): number =>
    Math.max(extent / 2 + 2, Math.min(limit - extent / 2 - 2, middle));
  const x = kept(at.x + across * (width / 2 + gap), width, room.width);
  const y = kept(at.y + down * (height / 2 + gap), height, room.height);
  return (
    <g className={styles.caption} transform={translated({ x, y })} opacity={opacity} data-caption>
      <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={8} />
      {lines.map((each, i) => (
        <text key={i} y={(i - (lines.length - 1) / 2) * line} fontSize={size}>
          {each}
        </text>
      ))}
    </g>
  );
}
