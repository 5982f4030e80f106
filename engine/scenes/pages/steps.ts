/** What a recording of the Pages lab is made of, and where its playhead rests. These are facts; the app words them. */
import type { Mode } from '../../latches/layout';
import type { IndexShape } from '../../storage/record/shape';
import type { PageEvent, PageId, RowOperation, Side } from '../../storage/trace-events';
import type { ShownAnswer } from '../script-log';
import type { Fold, TableName } from './scene';

/** An index that can be looked at. */
export interface IndexEntry {
  readonly id: string;
  readonly space: number;
  readonly root: number;
  readonly name: string;
  /** Null in a file, whose definition is not known. */
  readonly table: TableName | null;
  /** Why the buttons cannot work on this table, if they cannot. */
  readonly buttonProblem: string | null;
}

export interface KnownIndex extends IndexEntry {
  readonly shape?: IndexShape;
}

export interface FoldEvent {
  readonly kind: 'rows-folded';
  readonly fold: Fold;
  readonly operation: RowOperation;
  readonly firstKey: string;
  readonly splits: number;
  readonly pagesFreed: number;
}

export type PagesEvent =
  | Exclude<PageEvent, { kind: 'search-began' }>
  | { readonly kind: 'search-began'; readonly page: PageId }
  | FoldEvent
  | { readonly kind: 'statement-ended'; readonly answer: ShownAnswer; readonly built: readonly string[] }
  | {
      readonly kind: 'damaged';
      readonly page: PageId;
      readonly offset: number;
      readonly old: number;
      readonly value: number;
    }
  | { readonly kind: 'repaired'; readonly page: PageId };

export interface HeldLatch {
  readonly latch: 'tree' | 'space' | 'page';
  readonly page: PageId;
  readonly mode: Mode;
}

/** A new page that no sibling link leads to yet. */
export interface UnlinkedPage {
  readonly page: PageId;
  readonly beside: number;
  readonly side: Side | 'below';
}

export interface PagesStep {
  readonly action: number;
  /** Which of the action's statements, and which of its rows, the step belongs to. */
  readonly statement: number;
  readonly row: number;
  readonly event: PagesEvent;
  readonly operation: RowOperation | null;
  /** The key being sought or changed, the record that the event names, and the record that it follows. */
  readonly labels: { readonly key: string; readonly record: string; readonly after: string };
  /** The page to look at. */
  readonly focus: PageId | null;
  readonly latches: readonly HeldLatch[];
  readonly unlinked: readonly UnlinkedPage[];
  readonly indexes: readonly KnownIndex[];
}

export function imageName({ space, number }: PageId): string {
  return `${space}:${number}`;
}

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

/** Where the playhead rests. A step of the engine that shows little by itself is played together with the next. */
export function stopsOf(steps: readonly PagesStep[]): number[] {
  return steps.flatMap((_, at) => (joinsNext(steps, at) ? [] : [at + 1]));
}
