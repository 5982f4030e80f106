/**
 * Reading a table's rows through any of its indexes, one at a time. What a reader may see, and what it must wait for,
 * is decided here and nowhere else. InnoDB: `row_search_mvcc`.
 *
 * Between two rows the cursor keeps its leaf latched, so that a scan does not search again for each. It lets go as soon
 * as its transaction does anything else, so the caller may read other tables or change rows in mid-scan.
 */

import type { Task } from '../../threads/thread';
import type { KeyRange } from '../btree/cursor';
import { rangeOf, TreeCursor } from '../btree/cursor';
import type { SavedCursor } from '../btree/search';
import { saveCursor } from '../btree/search';
import type { Cursor } from '../btree/tree';
import { isMarkedAt } from '../btree/tree';
import { lockAt, RowConflict, waitIfOlder, watchWriters } from '../lock/row-locks';
import { ByteReader, ByteWriter } from '../log/codec';
import { readFields, readKey } from '../record/fields';
import { compareKeys } from '../record/shape';
import type { Index, Row, Table } from '../table';
import { keyOf, rowOf } from '../table';
import type { Transaction } from '../trx/transaction';
import { letGoOfLeaf } from '../trx/transaction';

export interface FoundRow {
  readonly row: Row;
  /** Lets a change go straight back to the clustered record. */
  readonly cursor: SavedCursor;
}

export interface ReadRequest {
  /** The clustered index by default. */
  readonly index?: Index;
  /** They are read in this order. The whole index by default. */
  readonly ranges?: readonly KeyRange[];
  /** A read for a change heeds every locked row that it meets, marked or not. Any other takes no notice of locks. */
  readonly forChange?: boolean;
  /** The columns that will be looked at; all by default. If the index has them, the rows have only its columns. */
  readonly columns?: readonly number[];
}

export interface RowCursor {
  /** Null after the last row. MariaDB: `handler::index_next`. */
  next(): Task<FoundRow | null>;
  /** Whoever opens a cursor must close it, after an error too. MariaDB: `handler::index_end`. */
  close(): Task;
}

const WHOLE_INDEX: readonly KeyRange[] = [{}];

function traceRead({ page, origin }: Cursor, beginsRow: boolean): void {
  if (beginsRow) page.trace?.({ kind: 'row-began', operation: 'read', space: page.id.space });
  page.trace?.({ kind: 'record-read', page: page.id, origin });
}

/**
 * Another transaction can move a row ahead of a scan of a secondary index, where it would be met again. The test that
 * this gives passes each row once. Keys are only compared from the time that such a transaction turns up.
 */
function firstMeetings(transaction: Transaction, { clustered }: Table): (row: Row) => boolean {
  const haveOthersWritten = watchWriters(transaction);
  const unnamed = new ByteWriter();
  const seen = new Set<string>();
  const nameOf = (key: Row): string => key.map((field) => field?.join()).join(';');
  return (row) => {
    const key = keyOf(clustered, row);
    if (!haveOthersWritten()) {
      unnamed.fields(key);
      return true;
    }
    if (seen.size === 0)
      for (const earlier = new ByteReader(unnamed.bytes); !earlier.isAtEnd; ) seen.add(nameOf(earlier.fields()));
    const name = nameOf(key);
    if (seen.has(name)) return false;
    seen.add(name);
    return true;
  };
}

class IndexReader implements RowCursor {
  private readonly index: Index;
  private readonly ranges: readonly KeyRange[];
  private readonly forChange: boolean;
  private readonly isCovering: boolean;
  private readonly isFirstMeeting: ((row: Row) => boolean) | null;
  private rangesBegun = 0;
  private records: TreeCursor | null = null;

  constructor(
    private readonly transaction: Transaction,
    private readonly table: Table,
    { index = table.clustered, ranges = WHOLE_INDEX, forChange = false, columns }: ReadRequest,
  ) {
    const { clustered } = index.shape;
    this.index = index;
    this.ranges = ranges;
    this.forChange = forChange;
    this.isCovering = clustered || (!forChange && Boolean(columns?.every((column) => index.sources.includes(column))));
    this.isFirstMeeting = clustered ? null : firstMeetings(transaction, table);
  }

  *next(): Task<FoundRow | null> {
    const { transaction, index, ranges } = this;
    for (;;) {
      if (!this.records && this.rangesBegun === ranges.length) return null;
      this.records ??= new TreeCursor(transaction.thread, index, ranges[this.rangesBegun++], true);
      const found = yield* this.isCovering ? this.nextIn(this.records, index, true) : this.nextThrough(this.records);
      if (!found) this.records = null;
      else if (this.isFirstMeeting?.(found.row) ?? true) return found;
    }
  }

  *close(): Task {
    const { records } = this;
    this.records = null;
    this.rangesBegun = this.ranges.length;
    if (records) yield* this.finish(records);
  }

  private finish(records: TreeCursor): Task {
    if (this.transaction.latchingCursor === records) this.transaction.latchingCursor = null;
    return records.close();
  }

  /** Moves a cursor on, as the transaction's only one that holds a latch. */
  private *move(records: TreeCursor): Task<Cursor | null> {
    const { transaction } = this;
    if (transaction.latchingCursor && transaction.latchingCursor !== records) yield* letGoOfLeaf(transaction);
    transaction.latchingCursor = records;
    const at = yield* records.next();
    if (!at) transaction.latchingCursor = null;
    return at;
  }

  /** The next live record of an index that has all the wanted columns. */
  private *nextIn(records: TreeCursor, index: Index, beginsRow: boolean): Task<FoundRow | null> {
    for (;;) {
      const at = records.nextAtOnce() ?? (yield* this.move(records));
      if (!at) return null;
      const lock = this.forChange && lockAt(this.transaction, index, at);
      if (lock) {
        // The record may be another by the time that the lock is free, or be gone, so it is read again.
        yield* records.letGo('again');
        yield* waitIfOlder(this.transaction, new RowConflict(lock));
      } else if (!isMarkedAt(at)) {
        traceRead(at, beginsRow);
        return { row: rowOf(index, readFields(at.page.bytes, at.origin, index.shape)), cursor: saveCursor(at) };
      }
    }
  }

  /** The row behind the next entry of a secondary index. InnoDB: `Row_sel_get_clust_rec_for_mysql`. */
  private *nextThrough(entries: TreeCursor): Task<FoundRow | null> {
    const { transaction, index } = this;
    const { clustered } = this.table;
    for (;;) {
      const at = entries.nextAtOnce() ?? (yield* this.move(entries));
      if (!at) return null;
      const wasMarked = isMarkedAt(at);
      if (wasMarked && !this.forChange) continue;
      traceRead(at, true);
      const entry = readKey(at.page.bytes, at.origin, index.shape);
      const owner = new TreeCursor(transaction.thread, clustered, rangeOf(keyOf(clustered, rowOf(index, entry))), true);
      try {
        const found = yield* this.nextIn(owner, clustered, false);
        // A marked entry stands for its row only if a rollback has brought it back meanwhile.
        if (found && (!wasMarked || compareKeys(index.shape, entry, keyOf(index, found.row)) === 0)) return found;
      } finally {
        yield* this.finish(owner);
      }
    }
  }
}

/** Nothing is latched until the first row is asked for. MariaDB: `handler::index_init`. */
export function openCursor(transaction: Transaction, table: Table, request: ReadRequest = {}): RowCursor {
  return new IndexReader(transaction, table, request);
}

/** Takes a cursor's rows, up to a number, and closes it. */
export function* readAll(cursor: RowCursor, countMax = Number.POSITIVE_INFINITY): Task<FoundRow[]> {
  const rows: FoundRow[] = [];
  try {
    while (rows.length < countMax) {
      const found = yield* cursor.next();
      if (!found) break;
      rows.push(found);
    }
    return rows;
  } finally {
    yield* cursor.close();
  }
}
