/**
 * How a tree changes its shape. It grows by the page split and the root raise, and shrinks by merge, lift and discard.
 * The two directions need each other, since both insert and remove node pointers on the level above.
 * The caller holds the tree's X latch.
 */
import { assert } from '../../threads/assert';
import type { Task } from '../../threads/thread';
import { addToHeader, formatOf, HEADER, hasSiblings, levelOf, recordCount, siblingOf } from '../format/page-layout';
import type { MiniTransaction, PoolPage } from '../mtr/mini-transaction';
import { dataBytes, room, roomAfterReorganize } from '../page/heap';
import { type Attempt, copyEnd, copyStart, insertOrReorganize, moveEnd, moveStart, reorganize } from '../page/lists';
import { firstRecord, isUserRecord } from '../page/navigate';
import { noteWrite, quietly, recreatePage, writePageNumber } from '../page/page';
import { deleteRecord, insertRecord, setMinimumMark } from '../page/records';
import { encodePointer, type NewRecord } from '../record/encode';
import { childOf, imageOf, readKey, sizeOf } from '../record/fields';
import { INFO, infoOf, nextOf } from '../record/header';
import { compareKeys } from '../record/shape';
import type { OverflowReason, Side } from '../trace-events';
import { findPointer, searchFor, searchIn, searchPessimistic } from './search';
import { chooseSplitPoint, overflowOf } from './split-point';
import {
  allocatePage,
  type Cursor,
  countReshape,
  freePage,
  latchSibling,
  linkSiblings,
  prepareToGrow,
  type Tree,
} from './tree';

type PointerSource = Pick<NewRecord, 'fields' | 'info'>;

function pointerSource({ page, origin }: Cursor, tree: Tree): PointerSource {
  return { fields: readKey(page.bytes, origin, tree.shape), info: infoOf(page.bytes, origin) };
}

/** A row's insert is traced in every detail; a pointer's is one step of the split that caused it. */
export function placeRecord({ page, origin }: Cursor, tree: Tree, record: NewRecord): Attempt {
  if (levelOf(page.bytes) === 0) return insertOrReorganize(page, tree.shape, origin, record);
  const attempt = quietly(page, () => insertOrReorganize(page, tree.shape, origin, record));
  if (attempt.origin !== null) {
    const child = childOf(page.bytes, attempt.origin, tree.shape);
    page.trace?.({ kind: 'pointer-inserted', page: page.id, origin: attempt.origin, child });
  }
  return attempt;
}

/** For a page that does not overflow. */
export function insertFitting(tree: Tree, cursor: Cursor, record: NewRecord): Cursor {
  const { origin } = placeRecord(cursor, tree, record);
  assert(origin !== null, 'a record did not fit a page that had room');
  return { page: cursor.page, origin };
}

export function* insertOrSplit(
  miniTransaction: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
): Task<Cursor> {
  const reason = overflowOf(cursor.page.bytes, tree.shape, cursor.origin, sizeOf(record));
  return reason
    ? yield* makeRoomAndInsert(miniTransaction, tree, cursor, record, reason)
    : insertFitting(tree, cursor, record);
}

/** InnoDB: `btr_insert_on_non_leaf_level`. */
function* insertPointer(miniTransaction: MiniTransaction, tree: Tree, from: PointerSource, child: PoolPage): Task {
  const pointer = encodePointer(tree.shape, from, child.id.number);
  const cursor = yield* searchPessimistic(miniTransaction, tree, searchFor(pointer.fields), levelOf(child.bytes) + 1);
  yield* insertOrSplit(miniTransaction, tree, cursor, pointer);
}

function redirectPointer({ page, origin }: Cursor, tree: Tree, child: number): void {
  writePageNumber(page, imageOf(page.bytes, origin, tree.shape).end - 4, child);
  page.trace?.({ kind: 'pointer-redirected', page: page.id, origin, child });
}

export function* makeRoomAndInsert(
  miniTransaction: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
  reason: OverflowReason,
): Task<Cursor> {
  const { page } = cursor;
  const free = (reason === 'not-worth-reorganizing' ? room : roomAfterReorganize)(page.bytes, 1);
  page.trace?.({ kind: 'page-overflowed', page: page.id, reason, size: sizeOf(record), room: free });
  yield* prepareToGrow(miniTransaction, tree);
  if (page.id.number !== tree.root) return yield* split(miniTransaction, tree, cursor, record, 1);
  const child = yield* raiseRoot(miniTransaction, tree, page);
  return yield* split(
    miniTransaction,
    tree,
    { page: child, origin: searchIn(child, tree, searchFor(record.fields)) },
    record,
    1,
  );
}

/**
 * The root keeps its page number, so its records move down to a new page, which is then split like any other.
 * InnoDB: `btr_root_raise_and_insert`.
 */
function* raiseRoot(miniTransaction: MiniTransaction, tree: Tree, root: PoolPage): Task<PoolPage> {
  const level = levelOf(root.bytes);
  const child = yield* allocatePage(miniTransaction, tree, level);
  root.trace?.({ kind: 'page-allocated', page: root.id, other: child.id.number, side: 'below' });
  const count = copyEnd(root, firstRecord(root.bytes), child, tree.shape);
  recreatePage(root, tree.shape, level + 1);
  const { fields, info } = pointerSource({ page: child, origin: firstRecord(child.bytes) }, tree);
  const pointer = encodePointer(tree.shape, { fields, info: info | INFO.minimum }, child.id.number);
  quietly(root, () => insertRecord(root, tree.shape, formatOf(root.bytes).infimum, pointer));
  root.trace?.({ kind: 'root-raised', page: root.id, other: child.id.number, count, level: level + 1 });
  return child;
}

/**
 * A record that belongs after a full page's last may as well be the next page's first, which spares a split.
 * InnoDB: `btr_insert_into_right_sibling`.
 */
function* insertIntoNextPage(
  miniTransaction: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
): Task<Cursor | null> {
  const { page } = cursor;
  if (isUserRecord(page.bytes, nextOf(page.bytes, cursor.origin))) return null;
  const next = yield* latchSibling(miniTransaction, page, 'right', 'X');
  if (!next) return null;
  const oldPointer = yield* findPointer(miniTransaction, tree, next);
  const origin = quietly(next, () => insertRecord(next, tree.shape, formatOf(next.bytes).infimum, record));
  if (origin === null) return null;
  next.trace?.({ kind: 'sibling-took-record', page: next.id, origin, other: page.id.number });
  yield* removeRecord(miniTransaction, tree, oldPointer);
  yield* insertPointer(miniTransaction, tree, record, next);
  return { page: next, origin };
}

/** InnoDB: `btr_page_split_and_insert`. */
function* split(
  miniTransaction: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
  round: number,
): Task<Cursor> {
  const spared = yield* insertIntoNextPage(miniTransaction, tree, cursor, record);
  if (spared) return spared;

  countReshape(miniTransaction.thread.memory, 'splits');
  const { page } = cursor;
  const { rule, boundary, side } = chooseSplitPoint(page.bytes, tree.shape, cursor.origin, record, round);
  page.trace?.({ kind: 'boundary-chosen', page: page.id, rule, origin: boundary });
  const upperStart = boundary === null ? record : pointerSource({ page, origin: boundary }, tree);

  const added = yield* allocatePage(miniTransaction, tree, levelOf(page.bytes), { number: page.id.number, side });
  const both = { page: page.id, other: added.id.number, side };
  page.trace?.({ kind: 'page-allocated', ...both });
  const [lower, upper] = side === 'right' ? [page, added] : [added, page];
  if (side === 'left') redirectPointer(yield* findPointer(miniTransaction, tree, page), tree, added.id.number);
  yield* insertPointer(miniTransaction, tree, upperStart, upper);

  const neighbour = yield* latchSibling(miniTransaction, page, side, 'X');
  if (side === 'right') linkSiblings(added, neighbour);
  else linkSiblings(neighbour, added);
  linkSiblings(lower, upper);
  page.trace?.({ kind: 'siblings-linked', ...both });

  const from = boundary ?? nextOf(page.bytes, cursor.origin);
  const count = (side === 'right' ? moveEnd : moveStart)(page, from, added, tree.shape);
  page.trace?.({ kind: 'records-moved', ...both, count });

  const target = compareKeys(tree.shape, record.fields, upperStart.fields) < 0 ? lower : upper;
  const attempt = placeRecord({ page: target, origin: searchIn(target, tree, searchFor(record.fields)) }, tree, record);
  if (attempt.origin !== null) return { page: target, origin: attempt.origin };
  return yield* split(miniTransaction, tree, { page: target, origin: attempt.cursor }, record, round + 1);
}

export function isUnderHalfFull(page: Uint8Array, data = dataBytes(page)): boolean {
  return data < page.length / 2;
}

function deletePointer({ page, origin }: Cursor, tree: Tree): void {
  const child = childOf(page.bytes, origin, tree.shape);
  quietly(page, () => deleteRecord(page, tree.shape, origin));
  page.trace?.({ kind: 'pointer-removed', page: page.id, child });
}

/** InnoDB: `btr_cur_pessimistic_delete`. */
export function* removeRecord(miniTransaction: MiniTransaction, tree: Tree, cursor: Cursor): Task {
  const { page, origin } = cursor;
  const { bytes } = page;
  if (recordCount(bytes) === 1 && page.id.number !== tree.root) return yield* discard(miniTransaction, tree, cursor);

  if (levelOf(bytes) === 0) deleteRecord(page, tree.shape, origin);
  else if (origin !== firstRecord(bytes)) deletePointer(cursor, tree);
  else if (siblingOf(bytes, 'left') === null) {
    setMinimumMark(page, nextOf(bytes, origin));
    deletePointer(cursor, tree);
  } else {
    // A non-leaf page's own pointer must equal its first record, or a search could arrive with nothing to follow.
    yield* removeRecord(miniTransaction, tree, yield* findPointer(miniTransaction, tree, page));
    yield* insertPointer(miniTransaction, tree, pointerSource({ page, origin: nextOf(bytes, origin) }, tree), page);
    return deletePointer(cursor, tree);
  }
  yield* tryMerge(miniTransaction, tree, page);
}

/** InnoDB: `btr_compress`. */
export function* tryMerge(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage): Task {
  if (page.id.number === tree.root) return;
  if (!hasSiblings(page.bytes)) return yield* lift(miniTransaction, tree, page);
  if (!isUnderHalfFull(page.bytes)) return;

  const data = dataBytes(page.bytes);
  const records = recordCount(page.bytes);
  for (const side of ['left', 'right'] as const) {
    const sibling = yield* latchSibling(miniTransaction, page, side, 'X');
    if (!sibling || data > roomAfterReorganize(sibling.bytes, records)) continue;
    page.trace?.({ kind: 'merge-chosen', page: page.id, other: sibling.id.number, side, data });
    if (data > room(sibling.bytes, records)) reorganize(sibling, tree.shape);
    return yield* merge(miniTransaction, tree, page, sibling, side);
  }
  page.trace?.({ kind: 'merge-declined', page: page.id, data });
}

/** InnoDB: `btr_level_list_remove`. */
function* unlink(miniTransaction: MiniTransaction, page: PoolPage): Task {
  linkSiblings(
    yield* latchSibling(miniTransaction, page, 'left', 'X'),
    yield* latchSibling(miniTransaction, page, 'right', 'X'),
  );
}

function* free(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage, survivor: PoolPage): Task {
  yield* freePage(miniTransaction, tree, page);
  survivor.trace?.({ kind: 'page-freed', page: survivor.id, freed: page.id.number });
}

function* merge(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage, sibling: PoolPage, side: Side): Task {
  countReshape(miniTransaction.thread.memory, 'merges');
  const pointer = yield* findPointer(miniTransaction, tree, page);
  // Merged to the right, the sibling starts at this page's keys, so it takes over this page's pointer.
  const spare = side === 'left' ? pointer : yield* findPointer(miniTransaction, tree, sibling);
  const count =
    side === 'left'
      ? copyStart(page, formatOf(page.bytes).supremum, sibling, tree.shape)
      : copyEnd(page, firstRecord(page.bytes), sibling, tree.shape);
  yield* unlink(miniTransaction, page);
  page.trace?.({ kind: 'records-merged', page: page.id, other: sibling.id.number, side, count });
  if (side === 'right') redirectPointer(pointer, tree, sibling.id.number);
  yield* removeRecord(miniTransaction, tree, spare);
  yield* free(miniTransaction, tree, page, sibling);
}

/** A page's parent, that page's parent, and so on up to the root. */
function* ancestorsOf(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage): Task<PoolPage[]> {
  const ancestors: PoolPage[] = [];
  for (let child = page; child.id.number !== tree.root; ancestors.push(child)) {
    child = (yield* findPointer(miniTransaction, tree, child)).page;
  }
  return ancestors;
}

/** Moves the only page of a level into its parent, so that the tree loses a level. InnoDB: `btr_lift_page_up`. */
function* lift(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage): Task {
  const [parent, ...higher] = yield* ancestorsOf(miniTransaction, tree, page);
  // A parent that became a leaf would be in the wrong segment; only the root may do that.
  if (levelOf(page.bytes) === 0 && higher.length > 0) return yield* lift(miniTransaction, tree, parent);
  page.trace?.({ kind: 'lift-chosen', page: page.id, other: parent.id.number });
  recreatePage(parent, tree.shape, levelOf(page.bytes));
  const count = copyEnd(page, firstRecord(page.bytes), parent, tree.shape);
  for (const ancestor of higher) {
    addToHeader(ancestor.bytes, HEADER.level, -1);
    noteWrite(ancestor, HEADER.level, 2);
  }
  page.trace?.({ kind: 'page-lifted', page: page.id, other: parent.id.number, count });
  yield* free(miniTransaction, tree, page, parent);
}

/** Gives up a page whose only record is being removed. InnoDB: `btr_discard_page`. */
function* discard(miniTransaction: MiniTransaction, tree: Tree, { page, origin }: Cursor): Task {
  page.trace?.({ kind: 'discard-chosen', page: page.id, origin });
  const left = yield* latchSibling(miniTransaction, page, 'left', 'X');
  const sibling = left ?? (yield* latchSibling(miniTransaction, page, 'right', 'X'));
  if (!sibling) return yield* discardAll(miniTransaction, tree, page);

  const pointer = yield* findPointer(miniTransaction, tree, page);
  if (!left && levelOf(page.bytes) > 0) setMinimumMark(sibling, firstRecord(sibling.bytes));
  yield* removeRecord(miniTransaction, tree, pointer);
  yield* unlink(miniTransaction, page);
  yield* free(miniTransaction, tree, page, sibling);
  if (pointer.page.id.number === tree.root && recordCount(pointer.page.bytes) === 1)
    yield* lift(miniTransaction, tree, sibling);
}

/** The tree's last record is going: all that stays is an empty root. InnoDB: `btr_discard_only_page_on_level`. */
function* discardAll(miniTransaction: MiniTransaction, tree: Tree, page: PoolPage): Task {
  const chain = [page, ...(yield* ancestorsOf(miniTransaction, tree, page))];
  const root = chain[chain.length - 1];
  recreatePage(root, tree.shape, 0);
  for (const emptied of chain.slice(0, -1)) yield* free(miniTransaction, tree, emptied, root);
}
