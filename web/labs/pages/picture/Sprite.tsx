/** One shape as SVG. Its look and tone are data attributes, and the style sheet does the rest. */
import { linkVertical } from 'd3-shape';
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { flightPath } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { isWire, type Shape } from './shape';
import styles from './sprite.module.css';

const curve = linkVertical();
const HEAD = 5;
const RADII: Partial<Record<Shape['look'], number>> = { page: 12, group: 12, record: 8, slot: 8, token: 20, cell: 5 };
const BRICKS_MAX = 9;

function wirePath({ look, tone, width, height }: Shape): string {
  const length = Math.hypot(width, height);
  const head = Math.min(HEAD, length / 2);
  const forward = `M${width - head},${-head * 0.8}L${width},0L${width - head},${head * 0.8}`;
  if (look === 'link') return `M0,0H${width}${forward}`;
  if (look === 'siblings') return `M0,0H${width}${forward}M${head},${-head * 0.8}L0,0L${head},${head * 0.8}`;
  if (look === 'cut') return `M0,0V${height}`;
  if (look === 'trail' && Math.abs(height) < 100)
    return flightPath({ x: 0, y: 0 }, { x: width, y: height }, Math.min(70, length / 5));
  const back = height < 0 ? head : -head;
  const tip =
    Math.abs(height) < 24 || tone === 'soft'
      ? ''
      : `M${width - head},${height + 1.3 * back}L${width},${height}L${width + head},${height + 1.3 * back}`;
  return `${curve({ source: [0, 0], target: [width, height] })}${tip}`;
}

function Figure({ shape }: { readonly shape: Shape }): ReactElement | null {
  const { look, x, width, height, amount = 0, mouth = 0 } = shape;
  const rx = Math.min(RADII[look] ?? 3, width / 4, height / (look === 'token' ? 2 : 4));
  if (isWire(look)) return <path d={wirePath(shape)} />;
  switch (look) {
    case 'label':
      return null;
    case 'fan':
      return <path d={`M${amount - x},0h${mouth}L${width},${height}H0Z`} />;
    case 'column': {
      const brick = height / Math.max(1, Math.min(BRICKS_MAX, amount));
      return (
        <path d={`M${width / 2},${height}V0`} strokeWidth={width} strokeDasharray={`${brick * 0.8} ${brick * 0.2}`} />
      );
    }
    case 'page': {
      const level = Math.max(0, height - 2) * Math.min(1, amount);
      return (
        <>
          <rect
            width={width}
            height={height}
            rx={rx}
            strokeWidth={width < 14 && shape.tone !== 'bad' ? 0.5 : undefined}
          />
          {level > 0 && (
            <rect
              className={styles.level}
              x={0.5}
              y={height - 1 - level}
              width={Math.max(0, width - 1)}
              height={level}
              rx={rx}
            />
          )}
        </>
      );
    }
    default:
      return <rect width={Math.max(0, width)} height={Math.max(0, height)} rx={Math.max(0, rx)} />;
  }
}

interface SpriteProps {
  readonly shape: Shape;
  readonly role?: 'option' | 'listitem';
  readonly id?: string;
  readonly isLit: boolean;
  readonly isSelected: boolean;
}

export const Sprite = memo(({ shape, role, id, isLit, isSelected }: SpriteProps): ReactElement => {
  const { key, look, x, y, width, height, text, size = 14, name, hint } = shape;
  const fits =
    look === 'label' ||
    (height >= size && textWidth(text ?? '', size, shape.hint && look === 'record' ? 'sans' : 'mono') <= width + 1);
  const isNamed = role !== undefined && name !== undefined;
  return (
    // biome-ignore lint/a11y/useAriaPropsSupportedByRole: the role is an option's or a list item's
    <g
      id={id}
      className={styles.sprite}
      transform={`translate(${x} ${y})`}
      opacity={shape.opacity}
      style={shape.hue === undefined ? undefined : hue(shape.hue)}
      role={isNamed ? role : undefined}
      aria-label={isNamed ? name : undefined}
      aria-selected={isNamed && role === 'option' ? isSelected : undefined}
      aria-hidden={(!isNamed && look !== 'label' && look !== 'byte') || undefined}
      data-key={key}
      data-look={look}
      data-wire={isWire(look) || undefined}
      data-tone={shape.tone}
      data-mark={shape.mark}
      data-hue={shape.hue}
      data-marker={(look === 'record' && hint !== undefined) || undefined}
      data-lit={isLit || undefined}
    >
      {hint && <title>{hint}</title>}
      <Figure shape={shape} />
      {text && fits && (
        <text x={width / 2} y={height / 2} fontSize={size} textAnchor={shape.align ?? 'middle'}>
          {text}
        </text>
      )}
      {shape.isStruck && <path className={styles.strike} d={`M2,${height - 2}L${width - 2},2`} />}
    </g>
  );
});
