import type { ReactElement } from 'react';
import type { Box } from '../../kit/motion';
import styles from './arrivals.module.css';

interface TallyProps {
  readonly box: Box;
  readonly rows: readonly (readonly [label: string, value: string])[];
}

/** A few large figures, at the right of a box. */
export function Tally({ box, rows }: TallyProps): ReactElement {
  const pitch = Math.min(66, box.height / rows.length);
  return (
    <g className={styles.tally}>
      {rows.map(([label, value], i) => {
        const y = box.y + box.height / 2 + (i - (rows.length - 1) / 2) * pitch;
        return (
          <g key={label} transform={`translate(${box.x + box.width - 4} ${y})`}>
            <text y={-pitch * 0.26}>{label}</text>
            <text className={styles.count} y={pitch * 0.16} fontSize={Math.max(16, pitch * 0.45)}>
              {value}
            </text>
          </g>
        );
      })}
    </g>
  );
}
