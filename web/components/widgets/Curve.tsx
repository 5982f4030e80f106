import type { CSSProperties, ReactElement } from 'react';

export type Point = [x: number, y: number];

interface CurveProps {
  readonly from: Point;
  readonly to: Point;
  readonly className?: string;
  readonly style?: CSSProperties;
}

export function curvePath(from: Point, to: Point): string {
  const middle = (from[1] + to[1]) / 2;
  return `M${from}C${from[0]},${middle} ${to[0]},${middle} ${to}`;
}

/** A vertical S-curve. Its shape is also given as a style, which lets browsers swing it to a new end. */
export function Curve({ from, to, className, style }: CurveProps): ReactElement {
  const path = curvePath(from, to);
  return <path className={className} d={path} style={{ ...style, d: `path("${path}")` }} />;
}
