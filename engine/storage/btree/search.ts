/**
 * Going down a tree. The tree latch covers all non-leaf pages, so they are only pinned on the way; leaves have their
 * own latches, which are always taken left to right.
 */
import type { Mode } from '../../latches/layout';
import { assert } from '../../threads/assert';
import type { Task } from '../../threads/thread';
import { levelOf } from '../format/page-layout';
import { LOG_PAGES, logRoomAtOnce, makeLogRoom } from '../mtr/checkpoint';
import {
  findPage,
  findPageAtOnce,
  latch,
  latchAtOnce,
  type MiniTransaction,
  type PoolPage,
  pinPage,
  releaseEarly,
  releaseEarlyAtOnce,
} from '../mtr/mini-transaction';
import { firstRecord, isUserRecord } from '../page/navigate';
import { modifyClock, quietly } from '../page/page';
import { type Stop, searchPage } from '../page/search';
import { childOf, compareWithRecord, readKey } from '../record/fields';
import { hasMinimumMark } from '../record/header';
import type { Field } from '../record/shape';
import { type Cursor, latchSibling, latchTree, latchTreeAtOnce, type Tree } from './tree';

export interface Search {
  readonly key: readonly Field[];
  readonly stop: Stop;
  /** Whether each probe is traced. Searches that only find a place again are not worth watching. */
  readonly shown: boolean;
}

/** Where a record was when its page was last latched. It holds for as long as the page's modify clock stands still. */
export interface SavedCursor {
  readonly number: number;
  readonly block: number;
  readonly clock: number;
  readonly origin: number;
}

export function searchFor(key: readonly Field[], shown = false): Search {
  return { key, stop: 'at-equal', shown };
}

export function isAtKey({ page, origin }: Cursor, tree: Tree, key: readonly Field[]): boolean {
  return isUserRecord(page.bytes, origin) && compareWithRecord(key, page.bytes, origin, tree.shape) === 0;
}

export function searchIn(page: PoolPage, tree: Tree, { key, stop, shown }: Search): number {
  if (shown || !page.trace) return searchPage(page, tree.shape, key, stop);
  return quietly(page, () => searchPage(page, tree.shape, key, stop));
}

function traceBegan(root: PoolPage, { key, shown }: Search): void {
  if (shown) root.trace?.({ kind: 'search-began', page: root.id, key });
}

/** The child of a non-leaf page under which a key belongs. */
function childFor(page: PoolPage, tree: Tree, search: Search): number {
  const origin = searchIn(page, tree, search);
  assert(isUserRecord(page.bytes, origin), 'a key fell before the first pointer of a page');
  const child = childOf(page.bytes, origin, tree.shape);
  if (search.shown) page.trace?.({ kind: 'pointer-followed', page: page.id, origin, child });
  return child;
}

function finish(page: PoolPage, tree: Tree, search: Search): Cursor {
  const cursor = { page, origin: searchIn(page, tree, search) };
  if (search.shown) {
    page.trace?.({
      kind: 'search-ended',
      page: page.id,
      origin: cursor.origin,
      exact: isAtKey(cursor, tree, search.key),
    });
  }
  return cursor;
}

/**
 * Latches one leaf and lets go of the tree. `withLeft` takes the left neighbour too, for a scan that goes backward.
 * InnoDB: `btr_cur_t::search_leaf`.
 */
export function* searchLeaf(
  miniTransaction: MiniTransaction,
  tree: Tree,
  search: Search,
  mode: Mode,
  withLeft = false,
): Task<Cursor> {
  const logBytes = LOG_PAGES.leaf * tree.pageSize;
  if (mode === 'X' && !logRoomAtOnce(miniTransaction, logBytes)) yield* makeLogRoom(miniTransaction, logBytes);
  const root = latchTreeAtOnce(miniTransaction, tree, 'S') ?? (yield* latchTree(miniTransaction, tree, 'S'));
  traceBegan(root, search);
  let page = root;
  while (levelOf(page.bytes) > 0) {
    const child = childFor(page, tree, search);
    page = findPageAtOnce(miniTransaction, tree.space, child) ?? (yield* pinPage(miniTransaction, tree.space, child));
  }
  if (withLeft) yield* latchSibling(miniTransaction, page, 'left', mode);
  const leaf = latchAtOnce(miniTransaction, page, mode) ?? (yield* latch(miniTransaction, page, mode));
  if (!releaseEarlyAtOnce(miniTransaction, root, 'tree')) yield* releaseEarly(miniTransaction, root, 'tree');
  return finish(leaf, tree, search);
}

/**
 * Latches what a split or merge needs: the whole tree, then the page on a level with both its neighbours.
 * InnoDB: `btr_cur_t::pessimistic_search_leaf`.
 */
export function* searchPessimistic(
  miniTransaction: MiniTransaction,
  tree: Tree,
  search: Search,
  level = 0,
): Task<Cursor> {
  yield* makeLogRoom(miniTransaction, LOG_PAGES.reshape * tree.pageSize);
  let pinned = yield* latchTree(miniTransaction, tree, 'X');
  traceBegan(pinned, search);
  while (levelOf(pinned.bytes) > level)
    pinned = yield* pinPage(miniTransaction, tree.space, childFor(pinned, tree, search));
  if (level === 0) yield* latchSibling(miniTransaction, pinned, 'left', 'X');
  const page = yield* latch(miniTransaction, pinned, 'X');
  if (level === 0) yield* latchSibling(miniTransaction, page, 'right', 'X');
  return finish(page, tree, search);
}

/**
 * The node pointer that leads to a page. Pages do not know their parents, so this searches for its first key.
 * InnoDB: `btr_page_get_father`.
 */
export function* findPointer(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage): Task<Cursor> {
  const first = firstRecord(page.bytes);
  const search: Search = hasMinimumMark(page.bytes, first)
    ? { key: [], stop: 'before-equal', shown: false }
    : searchFor(readKey(page.bytes, first, tree.shape));
  const pointer = yield* searchPessimistic(miniTransaction, tree, search, levelOf(page.bytes) + 1);
  assert(childOf(pointer.page.bytes, pointer.origin, tree.shape) === page.id.number, 'a page has lost its pointer');
  return pointer;
}

export function saveCursor({ page, origin }: Cursor): SavedCursor {
  return { number: page.id.number, block: page.block, clock: modifyClock(page), origin };
}

/**
 * Latches the saved page again without a search, or gives null if records may have moved since. The frame may be freed
 * and reused while its latch is awaited, so no other latch may be held, and only the clock is read before it is trusted.
 * InnoDB: `btr_pcur_t::restore_position`.
 */
export function* restoreCursor(
  miniTransaction: MiniTransaction,
  tree: Tree,
  saved: SavedCursor,
  mode: Mode,
): Task<Cursor | null> {
  const logBytes = LOG_PAGES.leaf * tree.pageSize;
  if (mode === 'X' && !logRoomAtOnce(miniTransaction, logBytes)) yield* makeLogRoom(miniTransaction, logBytes);
  const pinned =
    findPageAtOnce(miniTransaction, tree.space, saved.number) ??
    (yield* findPage(miniTransaction, tree.space, saved.number));
  if (pinned?.block !== saved.block) return null;
  const page = latchAtOnce(miniTransaction, pinned, mode) ?? (yield* latch(miniTransaction, pinned, mode));
  if (modifyClock(page) === saved.clock) return { page, origin: saved.origin };
  yield* releaseEarly(miniTransaction, page);
  return null;
}
