/** Reading whole rows through any of a table's indexes. */
import type { Task, Thread } from '../../threads/thread';
import { type KeyRange, scanTree } from '../btree/scan';
import { type SavedCursor, saveCursor } from '../btree/search';
import type { Cursor } from '../btree/tree';
import { readFields } from '../records/fields';
import { type Index, keyOf, type Row, rowOf, type Table } from './table';

export interface FoundRow {
  readonly row: Row;
  /** Lets a change go straight back to the clustered record. */
  readonly cursor: SavedCursor;
}

function markRead({ page, origin }: Cursor, beginsRow: boolean): void {
  if (beginsRow) page.trace?.({ kind: 'row-began', operation: 'read', space: page.id.space });
  page.trace?.({ kind: 'record-read', page: page.id, origin });
}

/** Runs under a leaf's latch, so it may compute and throw but must not touch storage. Returns whether to go on. */
type VisitRow = (found: FoundRow) => boolean;

function reading(index: Index, visit: VisitRow, beginsRow: boolean): (cursor: Cursor) => boolean {
  return (cursor) => {
    markRead(cursor, beginsRow);
    const row = rowOf(index, readFields(cursor.page.bytes, cursor.origin, index.shape));
    return visit({ row, cursor: saveCursor(cursor) });
  };
}

/** Visits the entries of one index that lie in a range. The rows have only the columns that the index has. */
export function* scanIndex(thread: Thread, index: Index, range: KeyRange, visit: VisitRow): Task {
  yield* scanTree(thread, index, range, reading(index, visit, true));
}

/** Visits the whole rows whose keys in an index lie in a range, in that index's order. */
export function* scanRows(thread: Thread, { clustered }: Table, index: Index, range: KeyRange, visit: VisitRow): Task {
  if (index === clustered) return yield* scanIndex(thread, index, range, visit);

  // A leaf's latch may not be held while another tree's is taken, so the scan stops at each entry.
  const stopHere = (cursor: Cursor): boolean => {
    markRead(cursor, true);
    return false;
  };
  for (let after = yield* scanTree(thread, index, range, stopHere); after; ) {
    const bound = { key: keyOf(clustered, rowOf(index, after.key)), inclusive: true };
    if (yield* scanTree(thread, clustered, { low: bound, high: bound }, reading(clustered, visit, false))) return;
    after = yield* scanTree(thread, index, range, stopHere, { after });
  }
}
