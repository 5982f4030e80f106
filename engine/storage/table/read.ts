/** Reading whole rows through any of a table's indexes. */
import type { Task, Thread } from '../../threads/thread';
import { type Bookmark, type KeyRange, scanTree } from '../btree/scan';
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

/**
 * Visits the rows whose keys in an index lie in a range, in that index's order, until `visit` returns false.
 * `visit` runs under a leaf's latch, so it may compute and throw but must not touch storage: collect, then change.
 */
export function* scanRows(
  thread: Thread,
  table: Table,
  index: Index,
  range: KeyRange,
  visit: (found: FoundRow) => boolean,
): Task {
  const { clustered } = table;
  let goesOn = true;
  const visitRecord = (cursor: Cursor): boolean => {
    markRead(cursor, index === clustered);
    const row = rowOf(clustered, readFields(cursor.page.bytes, cursor.origin, clustered.shape));
    goesOn = visit({ row, cursor: saveCursor(cursor) });
    return goesOn;
  };
  if (index === clustered) {
    yield* scanTree(thread, index, range, visitRecord);
    return;
  }

  // A leaf's latch may not be held while another tree's is taken, so the scan stops at each entry.
  const stopHere = (cursor: Cursor): boolean => {
    markRead(cursor, true);
    return false;
  };
  let after: Bookmark | undefined;
  while (goesOn) {
    after = (yield* scanTree(thread, index, range, stopHere, { after })) ?? undefined;
    if (!after) return;
    const bound = { key: keyOf(clustered, rowOf(index, after.key)), inclusive: true };
    yield* scanTree(thread, clustered, { low: bound, high: bound }, visitRecord);
  }
}
