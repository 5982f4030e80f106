/**
 * Which rows of an action get steps of their own, and which are folded into one counted step.
 *
 * A run is a stretch of rows under one operation. A short run is shown in full. A long one is folded, except for its
 * first few splits and merges. Opening a fold cuts it into smaller ones, down to single rows, and then shows those.
 */
import type { Fold } from './scene';

/** A run of up to this many rows is shown in full. */
export const SHORT_RUN_ROWS = 3;
/** How many splits, merges and reorganizes interrupt the folds of one action. */
export const HIGHLIGHTS_MAX = 3;
/** Past this many steps, as in a pasted script, even short runs are folded. */
export const DETAILED_STEPS_MAX = 2000;

const PARTS_OF_OPENED_FOLD = 20;
const FOLD_ROWS_MIN = 250;

type Treatment = 'usual' | 'detail' | 'starts-fold' | 'joins-fold';

function innermost(opened: readonly Fold[], row: number): Fold | undefined {
  const around = opened.filter(({ from, to }) => from <= row && row < to);
  return around.sort((a, b) => a.to - a.from - (b.to - b.from))[0];
}

/** What the user's opened folds of this action mean for one row. */
export function treatmentOf(opened: readonly Fold[], row: number): Treatment {
  const fold = opened.length > 0 ? innermost(opened, row) : undefined;
  if (!fold) return 'usual';
  const rows = fold.to - fold.from;
  if (rows === 1) return 'detail';
  return (row - fold.from) % Math.ceil(rows / PARTS_OF_OPENED_FOLD) === 0 ? 'starts-fold' : 'joins-fold';
}

/** A very long run is cut at lengths that double, so that the tree is seen to grow. */
export function isCheckpoint(rowsIntoRun: number): boolean {
  return rowsIntoRun >= FOLD_ROWS_MIN && Number.isInteger(Math.log2(rowsIntoRun / FOLD_ROWS_MIN));
}
