/** The drawing surface of a stage, the caption that stands beside what changed, and the statement along its top. */
import classes from 'clsx';
import { type ComponentProps, memo, type ReactElement, type ReactNode } from 'react';
import { type Size, useSize } from '../../components/hooks/useSize';
import { type Box, type Point, translated } from './motion';
import styles from './picture.module.css';
import { fitted, LABEL_SIZE, textWidth, wrapped } from './text';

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

const LETTERS_MAX = 400;

interface StatementLineProps {
  readonly text: string;
  readonly box: Box;
  /** Its size, unless it has to be smaller to fit. */
  readonly font: number;
}

/** It takes two lines if one is too short and the box has room for two. */
export const StatementLine = memo(({ text, box, font }: StatementLineProps): ReactElement => {
  const plain = text.slice(0, LETTERS_MAX).replace(/\s+/g, ' ');
  const size = Math.max(LABEL_SIZE, Math.min(font, Math.floor(box.width / textWidth(plain, 1, 'mono'))));
  const letters = Math.floor(box.width / textWidth('0', size, 'mono'));
  const space = plain.lastIndexOf(' ', letters);
  const cut = space > letters / 2 && plain.length - space <= letters + 1 ? space : letters;
  const isWrapped = plain.length > letters && box.height >= 2.5 * size;
  const lines = isWrapped ? [plain.slice(0, cut), plain.slice(cut).trim()] : [plain];
  return (
    <g style={{ fontFamily: 'var(--mono)', fontVariantLigatures: 'none' }} fontSize={size} fontWeight={500}>
      <title>{plain}</title>
      {lines.map((each, i) => (
        <text key={i} x={box.x} y={box.y + ((i + 0.5) * box.height) / lines.length}>
          {fitted(each, box.width, size, 'mono')}
        </text>
      ))}
    </g>
  );
});
