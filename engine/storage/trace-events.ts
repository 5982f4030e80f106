/** The events that storage reports to the trace. An `origin` names a record within the event's page. */
import type { Mode } from '../latches/layout';
import type { Field } from './record/shape';

export interface PageId {
  readonly space: number;
  readonly number: number;
}

export const isSamePage = (a: PageId, b: PageId): boolean => a.space === b.space && a.number === b.number;

export type RowOperation = 'read' | 'insert' | 'update' | 'delete' | 'purge' | 'undo';
export type OverflowReason = 'no-room' | 'not-worth-reorganizing' | 'sequential-reserve';
export type SplitRule = 'second-round' | 'ascending' | 'descending' | 'middle' | 'one-record';
export type Side = 'left' | 'right';

/** `order` is how the sought key compares with the record: negative if the key is smaller. */
type SearchEvent =
  | { kind: 'search-began'; key: readonly Field[] }
  | { kind: 'slot-probed'; slot: number; origin: number; order: number; low: number; high: number }
  | { kind: 'record-compared'; origin: number; order: number; low: number; high: number }
  | { kind: 'pointer-followed'; origin: number; child: number }
  | { kind: 'search-ended'; origin: number; exact: boolean }
  | { kind: 'record-found'; origin: number }
  | { kind: 'record-read'; origin: number }
  | { kind: 'leaf-entered'; from: number | null };

type RecordEvent =
  | { kind: 'heap-allocated'; origin: number; size: number; firstFreedSize: number }
  | { kind: 'free-record-reused'; origin: number; size: number; leftover: number }
  | { kind: 'record-linked'; origin: number; after: number }
  | { kind: 'owner-counted'; origin: number; slot: number; owned: number }
  | { kind: 'slot-split'; origin: number; slot: number }
  | { kind: 'delete-marked'; origin: number }
  | { kind: 'record-overwritten'; origin: number }
  | { kind: 'record-resizing'; origin: number; oldSize: number; size: number }
  | { kind: 'record-unlinked'; origin: number; slot: number; owned: number; wasOwner: boolean }
  | { kind: 'record-freed'; origin: number; size: number }
  | { kind: 'heap-shrunk'; size: number }
  | { kind: 'slot-borrowed'; origin: number; slot: number }
  | { kind: 'slots-merged'; slot: number; owned: number }
  | { kind: 'page-emptied' }
  | { kind: 'reorganize-needed'; size: number; room: number; garbage: number }
  | { kind: 'reorganized'; reclaimed: number };

/** `other` is the second page of a step that involves two. */
type TreeEvent =
  | { kind: 'page-overflowed'; reason: OverflowReason; size: number; room: number }
  | { kind: 'page-allocated'; other: number; side: Side | 'below' }
  | { kind: 'root-raised'; other: number; count: number; level: number }
  | { kind: 'sibling-took-record'; origin: number; other: number }
  | { kind: 'boundary-chosen'; rule: SplitRule; origin: number | null }
  | { kind: 'pointer-inserted'; origin: number; child: number }
  | { kind: 'pointer-redirected'; origin: number; child: number }
  | { kind: 'pointer-removed'; child: number }
  | { kind: 'siblings-linked'; other: number; side: Side }
  | { kind: 'records-moved'; other: number; side: Side; count: number }
  | { kind: 'merge-declined'; data: number }
  | { kind: 'merge-chosen'; other: number; side: Side; data: number }
  | { kind: 'records-merged'; other: number; side: Side; count: number }
  | { kind: 'lift-chosen'; other: number }
  | { kind: 'page-lifted'; other: number; count: number }
  | { kind: 'discard-chosen'; origin: number }
  | { kind: 'page-freed'; freed: number };

export type PageEvent = (SearchEvent | RecordEvent | TreeEvent) & { page: PageId };

export type StorageEvent =
  | PageEvent
  | { kind: 'row-began'; operation: RowOperation; space: number }
  | { kind: 'latch-taken'; latch: 'tree' | 'space' | 'page'; page: PageId; mode: Mode }
  | { kind: 'latch-released'; latch: 'tree' | 'space' | 'page'; page: PageId };

declare module '../threads/trace' {
  interface TraceEventRegistry {
    storage: StorageEvent;
  }
}
