/** The cells of the wait array: free, reserved, dark with a sleeper, or bright with a signal. */
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { LABEL_SIZE, textWidth } from '../../kit/text';

import { Tag } from './Effects';
import type { Layout } from './layout';
import styles from './mutex.module.css';
import type { CellPose, Pose } from './pose';

interface CellProps extends CellPose {
  readonly layout: Layout;
  readonly index: number;
  /** Whom the sleepers wait for, if anybody. */
  readonly blockers: string;
  readonly isOccupied: boolean;
  readonly isForgotten: boolean;
}

type State = 'free' | 'reserved' | 'asleep' | 'signalled';

/** From the longest to the shortest. */
function wordsFor(state: State, { owner, blockers, isForgotten, isOccupied }: CellProps): string[] {
  if (owner === null) return ['free'];
  if (state === 'reserved') return [`reserved for ${nameOfThread(owner)}`, 'reserved'];
  if (state === 'signalled') return isOccupied ? ['signalled: awake', 'woken'] : ['signalled', 'signal'];
  if (isForgotten) return ['asleep, and forgotten', 'forgotten', 'lost'];
  return blockers
    ? [`asleep, waits for ${blockers}`, `waits for ${blockers}`, 'asleep']
    : ['asleep until signalled', 'asleep'];
}

const Cell = memo((props: CellProps): ReactElement => {
  const { layout, index, owner, dark, lit, isOccupied, isForgotten } = props;
  const { x, y, width, height, seat, isLarge } = layout.cells[index];
  const { radius } = layout;
  const state: State = owner === null ? 'free' : lit > 0.5 ? 'signalled' : dark > 0.5 ? 'asleep' : 'reserved';
  const size = isLarge ? Math.min(16, layout.fontSize) : LABEL_SIZE;
  const isBeside = !isLarge && owner !== null;
  const start = isBeside ? seat.x + radius + 8 : x + 2;
  const words = wordsFor(state, props).find((each) => textWidth(each, size) <= x + width - 2 - start);
  const shape = { x, y, width, height, rx: Math.min(12, height / 6) };
  return (
    <g
      className={styles.cell}
      style={hue(owner === null ? 0 : hueOfThread(owner))}
      data-cell={index}
      data-state={state}
      data-owner={owner ?? undefined}
      data-forgotten={isForgotten || undefined}
    >
      <rect className={styles.bed} {...shape} />
      {lit > 0 && <rect className={styles.lit} {...shape} opacity={lit} />}
      {dark > 0 && <rect className={styles.dark} {...shape} opacity={dark} />}
      {isLarge && (
        <text x={x + 8} y={y + size / 2 + 5} fontSize={LABEL_SIZE}>
          cell {index}
        </text>
      )}
      {owner !== null && !isOccupied && <Tag thread={owner} at={seat} radius={radius} />}
      {words && (
        <text
          x={(start + x + width - 2) / 2}
          y={isLarge && owner !== null ? (seat.y + radius + y + height) / 2 : seat.y}
          fontSize={size}
          textAnchor="middle"
        >
          {words}
        </text>
      )}
    </g>
  );
});

interface CellsProps {
  readonly layout: Layout;
  readonly pose: Pose;
  readonly blockers: string;
  readonly forgotten: readonly number[];
}

export function Cells({ layout, pose: { cells, threads }, forgotten, blockers }: CellsProps): ReactElement {
  return (
    <g data-wait-array>
      {cells.map((cell, index) => (
        <Cell
          key={index}
          {...{ layout, index, blockers, ...cell }}
          isOccupied={cell.owner !== null && threads[cell.owner].area === 'cell'}
          isForgotten={cell.owner !== null && forgotten.includes(cell.owner)}
        />
      ))}
    </g>
  );
}
