/** The errands on their way, and the trails that they leave. */
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { along, clamp, type Point, phase, translated, within } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import type { Errand } from './errands';
import styles from './picture.module.css';
import type { Moving } from './staging';

const polyline = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
);
const lengthOf = (route: readonly Point[]): number =>
  route.slice(1).reduce((total, { x, y }, i) => total + Math.hypot(x - route[i].x, y - route[i].y), 0);

/** How far it has gone out, and how far it has come back. */
function legsOf({ span, kind }: Errand, progress: number): [out: number, back: number] {
  const share = within(progress, ...span);
  return kind === 'change' ? [phase(share, 0, 0.9), 0] : [phase(share, 0, 0.42), phase(share, 0.6, 1)];
}

export const isAway = ({ span }: Errand, progress: number): boolean => progress > span[0] && progress < span[1];

export function Trails({ staging: { errands }, progress }: Moving): ReactElement {
  return (
    <>
      {errands
        .toSorted((a, b) => Number(a.kind === 'finds') - Number(b.kind === 'finds'))
        .map((errand) => {
          const { key, route, kind } = errand;
          const [out] = legsOf(errand, progress);
          const passed = route.filter((_, i) => lengthOf(route.slice(0, i + 1)) <= out * lengthOf(route));
          const end = along(route, out);
          return (
            out > 0 && (
              <g key={key} className={styles.trail} data-kind={out < 1 && kind === 'finds' ? 'misses' : kind}>
                <path d={polyline([...passed, end]) ?? ''} />
                {kind === 'misses' && out === 1 && (
                  <path d="M-7,-7L7,7M7,-7L-7,7" transform={translated(end)} strokeDasharray="none" />
                )}
              </g>
            )
          );
        })}
    </>
  );
}

export function Travellers({ staging: { errands, geometry }, progress }: Moving): ReactElement {
  const { font, size } = geometry;
  return (
    <>
      {errands.map((errand) => {
        const { key, route, kind, label, offset = 0 } = errand;
        const [out, back] = legsOf(errand, progress);
        if (!isAway(errand, progress) || (kind === 'change' && out === 1)) return null;
        const [width, height] = [textWidth(label, font) + font, font * 1.6];
        const { x, y } = along(route, out - back);
        const look = kind === 'change' ? 'added' : kind === 'finds' && out === 1 ? 'used' : 'open';
        return (
          <g
            key={key}
            className={styles.chip}
            data-look={look}
            data-traveller={label}
            transform={translated({ x: clamp(x, width / 2, size.width - width / 2), y: y + offset * (out - back) })}
          >
            <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={6} />
            <text fontSize={font}>{label}</text>
          </g>
        );
      })}
    </>
  );
}
