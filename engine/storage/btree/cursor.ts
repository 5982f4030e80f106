/**
 * A persistent cursor walks a range of a tree's leaf records, in either direction. InnoDB: `btr_pcur_t`.
 *
 * While it stands on a record it keeps that leaf's S latch. It can let go at any record and go on later, whatever
 * has happened to the tree meanwhile: it goes straight back if the leaf's modify clock has stood still, and otherwise
 * searches for the key that it stood on.
 */

import type { Task, Thread } from '../../threads/thread';
import { formatOf, siblingOf } from '../format/page-layout';
import type { MiniTransaction, PoolPage } from '../mtr/mini-transaction';
import { beginMiniTransaction, commitAtOnce, commitMiniTransaction, releaseEarly } from '../mtr/mini-transaction';
import { isUserRecord, lastRecord, previousOf } from '../page/navigate';
import { compareWithRecord, readKey } from '../record/fields';
import { nextOf } from '../record/header';
import type { Field } from '../record/shape';
import { compareKeys } from '../record/shape';
import type { SavedCursor, Search } from './search';
import { isAtKey, restoreCursor, saveCursor, searchFor, searchLeaf } from './search';
import type { Cursor, Tree } from './tree';
import { latchSibling } from './tree';

/** `key` may be a prefix of the index's key. NULL sorts first. */
export interface Bound {
  readonly key: readonly Field[];
  readonly inclusive: boolean;
}

export interface KeyRange {
  readonly low?: Bound;
  readonly high?: Bound;
  readonly backward?: boolean;
}

/** The records whose keys begin with some fields. */
export function rangeOf(key: readonly Field[]): KeyRange {
  const bound = { key, inclusive: true };
  return { low: bound, high: bound };
}

const EDGE: Bound = { key: [], inclusive: true };

function traceEntered(page: PoolPage, from: PoolPage | null): void {
  page.trace?.({ kind: 'leaf-entered', page: page.id, from: from?.id.number ?? null });
}

export class TreeCursor {
  private readonly miniTransaction: MiniTransaction;
  private readonly backward: boolean;
  private readonly end: Bound;
  /** The range is one whole key, so a single search settles it. */
  private readonly isOneKey: boolean;
  /** Where the records that are still to come begin. Letting go moves it up. */
  private start: Bound;
  private saved: SavedCursor | null = null;
  /** Null while no latch is held. */
  private at: Cursor | null = null;
  private hasEnded = false;

  /** `isShown` puts the search for the range's start into the trace. Delete-marked records are met like any other. */
  constructor(
    thread: Thread,
    readonly tree: Tree,
    { low = EDGE, high = EDGE, backward = false }: KeyRange,
    private isShown = false,
  ) {
    const { shape } = tree;
    this.miniTransaction = beginMiniTransaction(thread);
    this.backward = backward;
    this.start = backward ? high : low;
    this.end = backward ? low : high;
    const areWhole = low.key.length === shape.keyFields && high.key.length === shape.keyFields;
    this.isOneKey = areWhole && low.inclusive && high.inclusive && compareKeys(shape, low.key, high.key) === 0;
  }

  /** The plain call that comes before `next`. It declines unless the next record is in the latched leaf. */
  nextAtOnce(): Cursor | null {
    const neighbour = this.at && !this.isOneKey ? this.neighbourOf(this.at) : null;
    if (!neighbour || this.isPastEnd(neighbour)) return null;
    this.at = neighbour;
    return neighbour;
  }

  /** The next record, latched, or null at the end of the range. InnoDB: `btr_pcur_move_to_next_user_rec`. */
  *next(): Task<Cursor | null> {
    if (this.hasEnded) return null;
    const found = yield* this.isOneKey ? this.findKey() : this.backward ? this.moveLeft() : this.moveRight();
    if (found && (this.isOneKey || !this.isPastEnd(found))) {
      this.at = found;
      return found;
    }
    yield* this.close();
    return null;
  }

  /**
   * Gives up the latch, so that the thread may wait or use another tree. The cursor will go on after its record, or
   * at it again, as one must that waited for the record's lock. InnoDB: `btr_pcur_store_position`.
   */
  *letGo(resume: 'after' | 'again' = 'after'): Task {
    const { at, miniTransaction } = this;
    if (at) {
      this.start = { key: readKey(at.page.bytes, at.origin, this.tree.shape), inclusive: resume === 'again' };
      this.saved = resume === 'after' ? saveCursor(at) : null;
      this.isShown = false;
      this.at = null;
    }
    if (!commitAtOnce(miniTransaction)) yield* commitMiniTransaction(miniTransaction);
  }

  /** Whoever stops before the end of the range must call this, after an error too. */
  close(): Task {
    this.at = null;
    this.hasEnded = true;
    return this.letGo();
  }

  private neighbourOf({ page, origin }: Cursor): Cursor | null {
    const other = this.backward ? previousOf(page.bytes, origin) : nextOf(page.bytes, origin);
    return isUserRecord(page.bytes, other) ? { page, origin: other } : null;
  }

  private isPastEnd({ page, origin }: Cursor): boolean {
    const order = compareWithRecord(this.end.key, page.bytes, origin, this.tree.shape);
    return order === 0 ? !this.end.inclusive : order > 0 === this.backward;
  }

  /** A search ends just before the first record of a forward scan, and on the first of a backward one. */
  private *searchStart(): Task<Cursor> {
    const { miniTransaction, tree, backward } = this;
    const { key, inclusive } = this.start;
    const stop = inclusive === backward ? 'at-equal' : 'before-equal';
    const search: Search = { key, stop, shown: this.isShown && key.length > 0 };
    const cursor = yield* searchLeaf(miniTransaction, tree, search, 'S', backward);
    if (key.length === 0) traceEntered(cursor.page, null);
    return cursor;
  }

  private *findKey(): Task<Cursor | null> {
    const { key, inclusive } = this.start;
    if (this.at || !inclusive) return null;
    const cursor = yield* searchLeaf(this.miniTransaction, this.tree, searchFor(key, this.isShown), 'S');
    return isAtKey(cursor, this.tree, key) ? cursor : null;
  }

  /** The next leaf is latched before this one is released. InnoDB: `btr_pcur_move_to_next_page`. */
  private *moveRight(): Task<Cursor | null> {
    const { miniTransaction, tree, saved } = this;
    let from =
      this.at ?? (saved && (yield* restoreCursor(miniTransaction, tree, saved, 'S'))) ?? (yield* this.searchStart());
    for (;;) {
      const neighbour = this.neighbourOf(from);
      if (neighbour) return neighbour;
      const page: PoolPage | null = yield* latchSibling(miniTransaction, from.page, 'right', 'S');
      if (!page) return null;
      yield* releaseEarly(miniTransaction, from.page);
      traceEntered(page, from.page);
      from = { page, origin: formatOf(page.bytes).infimum };
    }
  }

  /**
   * A leaf may not be latched while its right neighbour is, so each step to another leaf starts again from the root.
   * InnoDB: `btr_pcur_move_backward_from_page`.
   */
  private *moveLeft(): Task<Cursor | null> {
    if (this.at) {
      const neighbour = this.neighbourOf(this.at);
      if (neighbour || siblingOf(this.at.page.bytes, 'left') === null) return neighbour;
      yield* this.letGo();
    }
    const found = yield* this.searchStart();
    if (isUserRecord(found.page.bytes, found.origin)) return found;
    const page = yield* latchSibling(this.miniTransaction, found.page, 'left', 'S');
    if (!page) return null;
    traceEntered(page, found.page);
    return { page, origin: lastRecord(page.bytes) };
  }
}

/** What `read` makes of each record in a range, marked or not. It runs under the leaf's latch. */
export function* readRecords<Item>(
  thread: Thread,
  tree: Tree,
  range: KeyRange,
  read: (cursor: Cursor) => Item,
): Task<Item[]> {
  const records = new TreeCursor(thread, tree, range);
  const items: Item[] = [];
  try {
    for (let at = yield* records.next(); at; at = records.nextAtOnce() ?? (yield* records.next())) items.push(read(at));
    return items;
  } finally {
    yield* records.close();
  }
}
