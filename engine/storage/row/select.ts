/**
 * Reading whole rows through any of a table's indexes. A thread that is running a statement reads as a writer: it
 * refuses every locked row that it meets, marked or not. Any other takes no notice of locks.
 */
import type { Task, Thread } from '../../threads/thread';
import { type Bookmark, type KeyRange, scanTree } from '../btree/cursor';
import { type SavedCursor, saveCursor } from '../btree/search';
import type { Cursor } from '../btree/tree';
import { refuseLocked, runningStatement, watchWriters } from '../lock/row-locks';
import { ByteReader, ByteWriter } from '../log/codec';
import { readFields } from '../record/fields';
import { isDeleteMarked } from '../record/header';
import { compareKeys } from '../record/shape';
import { type Index, keyOf, type Row, rowOf, type Table } from '../table';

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

const isMarked = ({ page, origin }: Cursor): boolean => isDeleteMarked(page.bytes, origin);

function scanRecords(
  thread: Thread,
  index: Index,
  range: KeyRange,
  visit: VisitRow,
  beginsRow: boolean,
): Task<Bookmark | null> {
  const heedsLocks = index.shape.clustered && runningStatement(thread) !== 0;
  const read = (cursor: Cursor): boolean => {
    if (heedsLocks) refuseLocked(thread, index, cursor);
    if (isMarked(cursor)) return true;
    markRead(cursor, beginsRow);
    const row = rowOf(index, readFields(cursor.page.bytes, cursor.origin, index.shape));
    return visit({ row, cursor: saveCursor(cursor) });
  };
  return scanTree(thread, index, range, read, { withMarked: true });
}

/** Visits the entries of one index that lie in a range. The rows have only the columns that the index has. */
export function* scanIndex(thread: Thread, index: Index, range: KeyRange, visit: VisitRow): Task {
  yield* scanRecords(thread, index, range, visit, true);
}

/** Visits the whole rows whose keys in an index lie in a range, in that index's order. */
export function* scanRows(thread: Thread, { clustered }: Table, index: Index, range: KeyRange, visit: VisitRow): Task {
  if (index === clustered) return yield* scanIndex(thread, index, range, visit);

  const withMarked = runningStatement(thread) !== 0;
  let wasMarked = false;
  // A leaf's latch may not be held while another tree's is taken, so the scan stops at each entry.
  const stopHere = (cursor: Cursor): boolean => {
    wasMarked = isMarked(cursor);
    markRead(cursor, true);
    return false;
  };
  for (let after = yield* scanTree(thread, index, range, stopHere, { withMarked }); after; ) {
    const { key } = after;
    const bound = { key: keyOf(clustered, rowOf(index, key)), inclusive: true };
    // A marked entry stands for its row only if a rollback has brought it back meanwhile.
    const visitOwner: VisitRow = (found) =>
      (wasMarked && compareKeys(index.shape, key, keyOf(index, found.row)) !== 0) || visit(found);
    if (yield* scanRecords(thread, clustered, { low: bound, high: bound }, visitOwner, false)) return;
    after = yield* scanTree(thread, index, range, stopHere, { after, withMarked });
  }
}

/**
 * Another thread can move a row ahead of a scan of a secondary index, where it would be met again. This passes each row
 * on once. Keys are only compared from the time that such a thread turns up.
 */
export function onceEach(thread: Thread, { clustered }: Table, visit: VisitRow): VisitRow {
  const haveOthersWritten = watchWriters(thread);
  const unnamed = new ByteWriter();
  const seen = new Set<string>();
  const nameOf = (key: Row): string => key.map((field) => field?.join()).join(';');
  return (found) => {
    const key = keyOf(clustered, found.row);
    if (!haveOthersWritten()) {
      unnamed.fields(key);
      return visit(found);
    }
    if (seen.size === 0)
      for (const earlier = new ByteReader(unnamed.bytes); !earlier.isAtEnd; ) seen.add(nameOf(earlier.fields()));
    const name = nameOf(key);
    if (seen.has(name)) return true;
    seen.add(name);
    return visit(found);
  };
}
