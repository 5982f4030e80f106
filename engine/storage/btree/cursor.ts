/** Reading a range of a tree's leaf records, in either direction. */
import type { Task, Thread } from '../../threads/thread';
import { siblingOf } from '../format/page-layout';
import {
  beginMiniTransaction,
  commitAtOnce,
  commitMiniTransaction,
  type MiniTransaction,
  type PoolPage,
  releaseEarly,
} from '../mtr/mini-transaction';
import { firstRecord, isUserRecord, lastRecord, previousOf } from '../page/navigate';
import { compareWithRecord, readKey } from '../record/fields';
import { isDeleteMarked, nextOf } from '../record/header';
import { compareKeys, type Field } from '../record/shape';
import { isAtKey, restoreCursor, type SavedCursor, type Search, saveCursor, searchFor, searchLeaf } from './search';
import { type Cursor, latchSibling, type Tree } from './tree';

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

/** The last record visited by a scan that stopped early. */
export interface Bookmark {
  readonly key: readonly Field[];
  readonly cursor: SavedCursor;
}

/** Runs under the leaf's S latch, and returns whether the scan should go on. */
export type Visit = (cursor: Cursor) => boolean;

const EDGE: Bound = { key: [], inclusive: true };

function searchFrom({ key, inclusive }: Bound, backward: boolean, shown: boolean): Search {
  return { key, stop: inclusive === backward ? 'at-equal' : 'before-equal', shown: shown && key.length > 0 };
}

/** `beyond` is the sign of a record's distance from the bound when it has passed it. */
function isPast({ page, origin }: Cursor, tree: Tree, bound: Bound, beyond: 1 | -1): boolean {
  const distance = -compareWithRecord(bound.key, page.bytes, origin, tree.shape) * beyond;
  return distance > 0 || (distance === 0 && !bound.inclusive);
}

function stopsAt(cursor: Cursor, tree: Tree, visit: Visit): Bookmark | null {
  const { page, origin } = cursor;
  if (visit(cursor)) return null;
  return { key: readKey(page.bytes, origin, tree.shape), cursor: saveCursor(cursor) };
}

function markEntered(page: PoolPage, from: PoolPage | null): void {
  page.trace?.({ kind: 'leaf-entered', page: page.id, from: from?.id.number ?? null });
}

function* scanForward(
  miniTransaction: MiniTransaction,
  tree: Tree,
  start: Cursor,
  high: Bound,
  visit: Visit,
): Task<Bookmark | null> {
  let { page } = start;
  let origin = nextOf(page.bytes, start.origin);
  for (;;) {
    for (; isUserRecord(page.bytes, origin); origin = nextOf(page.bytes, origin)) {
      const cursor = { page, origin };
      if (isPast(cursor, tree, high, 1)) return null;
      const bookmark = stopsAt(cursor, tree, visit);
      if (bookmark) return bookmark;
    }
    const next: PoolPage | null = yield* latchSibling(miniTransaction, page, 'right', 'S');
    if (!next) return null;
    yield* releaseEarly(miniTransaction, page);
    markEntered(next, page);
    page = next;
    origin = firstRecord(page.bytes);
  }
}

/** A leaf may not be latched while its right neighbour is, so each step to the left starts again from the root. */
function* scanBackward(
  miniTransaction: MiniTransaction,
  tree: Tree,
  from: Search,
  low: Bound,
  visit: Visit,
): Task<Bookmark | null> {
  for (let search = from; ; ) {
    let { page, origin } = yield* searchLeaf(miniTransaction, tree, search, 'S', true);
    if (search.key.length === 0) markEntered(page, null);
    const left = isUserRecord(page.bytes, origin) ? null : yield* latchSibling(miniTransaction, page, 'left', 'S');
    if (left) {
      markEntered(left, page);
      page = left;
      origin = lastRecord(left.bytes);
    }
    for (; isUserRecord(page.bytes, origin); origin = previousOf(page.bytes, origin)) {
      const cursor = { page, origin };
      if (isPast(cursor, tree, low, -1)) return null;
      const bookmark = stopsAt(cursor, tree, visit);
      if (bookmark) return bookmark;
    }
    if (siblingOf(page.bytes, 'left') === null) return null;
    search = { key: readKey(page.bytes, firstRecord(page.bytes), tree.shape), stop: 'before-equal', shown: false };
    yield* commitMiniTransaction(miniTransaction);
  }
}

function isOneKey({ shape }: Tree, low: Bound, high: Bound): boolean {
  const isWhole = ({ key, inclusive }: Bound): boolean => inclusive && key.length === shape.keyFields;
  return isWhole(low) && isWhole(high) && compareKeys(shape, low.key, high.key) === 0;
}

export interface ScanOptions {
  /** Goes on after the record at which an earlier scan of the same range stopped. */
  readonly after?: Bookmark;
  /** Keeps the search for the range's start out of the trace. */
  readonly unseen?: boolean;
  /** Visits delete-marked records too, which are otherwise passed over. */
  readonly withMarked?: boolean;
}

/** Returns a bookmark if `visit` stopped the scan, or null at the end of the range. */
export function* scanTree(
  thread: Thread,
  tree: Tree,
  { low = EDGE, high = EDGE, backward = false }: KeyRange,
  visitor: Visit,
  { after, unseen, withMarked }: ScanOptions = {},
): Task<Bookmark | null> {
  const visit: Visit = withMarked
    ? visitor
    : (cursor) => isDeleteMarked(cursor.page.bytes, cursor.origin) || visitor(cursor);
  const miniTransaction = beginMiniTransaction(thread);
  try {
    if (isOneKey(tree, low, high)) {
      if (after) return null;
      const cursor = yield* searchLeaf(miniTransaction, tree, searchFor(low.key, !unseen), 'S');
      return isAtKey(cursor, tree, low.key) ? stopsAt(cursor, tree, visit) : null;
    }
    const from = after ? { key: after.key, inclusive: false } : backward ? high : low;
    const search = searchFrom(from, backward, !unseen && !after);
    if (backward) return yield* scanBackward(miniTransaction, tree, search, low, visit);
    const restored = after && (yield* restoreCursor(miniTransaction, tree, after.cursor, 'S'));
    const start = restored ?? (yield* searchLeaf(miniTransaction, tree, search, 'S'));
    if (from.key.length === 0) markEntered(start.page, null);
    return yield* scanForward(miniTransaction, tree, start, high, visit);
  } finally {
    if (!commitAtOnce(miniTransaction)) yield* commitMiniTransaction(miniTransaction);
  }
}
