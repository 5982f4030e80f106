/** Where the playhead rests. A step of the engine that shows little by itself is played together with the next. */
import type { PagesStep } from './steps';

const isComparison = ({ event }: PagesStep): boolean =>
  event.kind === 'slot-probed' || event.kind === 'record-compared';

function joinsNext(steps: readonly PagesStep[], at: number): boolean {
  const [{ event, action }, next] = [steps[at], steps[at + 1]];
  if (next?.action !== action) return false;
  switch (event.kind) {
    case 'slot-probed': {
      // Above the leaves, choosing a pointer and following it are one move.
      let end = at;
      while (steps[end] && isComparison(steps[end])) end++;
      return steps[end]?.event.kind === 'pointer-followed';
    }
    case 'record-compared':
      return isComparison(next) || next.event.kind === 'pointer-followed' || next.event.kind === 'search-ended';
    case 'search-ended':
      return next.event.kind === 'record-read';
    case 'record-linked':
      return next.event.kind === 'owner-counted';
    case 'record-found':
      return next.event.kind === 'record-unlinked';
    default:
      return false;
  }
}

export function stopsOf(steps: readonly PagesStep[]): number[] {
  return steps.flatMap((_, at) => (joinsNext(steps, at) ? [] : [at + 1]));
}
