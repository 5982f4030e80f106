/** How a tree grows: the root raise and the page split. The caller holds the tree's X latch. */
import { assert } from '../../threads/assert';
import type { Task } from '../../threads/thread';
import type { OverflowReason } from '../marks';
import { formatOf, levelOf } from '../page/layout';
import { type Attempt, copyEnd, insertOrReorganize, moveEnd, moveStart } from '../page/lists';
import { firstRecord, isUserRecord } from '../page/navigate';
import { quietly, recreatePage, writePageNumber } from '../page/page';
import { insertRecord } from '../page/records';
import { room, roomAfterReorganize } from '../page/room';
import type { MiniTransaction, PoolPage } from '../pool/mini-transaction';
import { encodePointer, type NewRecord } from '../records/encode';
import { childOf, imageOf, readKey, sizeOf } from '../records/fields';
import { INFO, infoOf, nextOf } from '../records/header';
import { compareKeys } from '../records/shape';
import { countReshape } from './counts';
import { findPointer, searchFor, searchIn, seekToReshape } from './search';
import { removeRecord } from './shrink';
import { chooseSplitPoint, overflowOf } from './split-point';
import { allocatePage, type Cursor, latchSibling, linkSiblings, prepareToGrow, type Tree } from './tree';

type PointerSource = Pick<NewRecord, 'fields' | 'info'>;

export function pointerSource({ page, origin }: Cursor, tree: Tree): PointerSource {
  return { fields: readKey(page.bytes, origin, tree.shape), info: infoOf(page.bytes, origin) };
}

/** A row's insert is marked in every detail; a pointer's is one step of the split that caused it. */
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

export function* insertOrSplit(mini: MiniTransaction, tree: Tree, cursor: Cursor, record: NewRecord): Task<Cursor> {
  const reason = overflowOf(cursor.page.bytes, tree.shape, cursor.origin, sizeOf(record));
  return reason ? yield* makeRoomAndInsert(mini, tree, cursor, record, reason) : insertFitting(tree, cursor, record);
}

export function* insertPointer(mini: MiniTransaction, tree: Tree, from: PointerSource, child: PoolPage): Task {
  const pointer = encodePointer(tree.shape, from, child.id.number);
  const cursor = yield* seekToReshape(mini, tree, searchFor(pointer.fields), levelOf(child.bytes) + 1);
  yield* insertOrSplit(mini, tree, cursor, pointer);
}

export function redirectPointer({ page, origin }: Cursor, tree: Tree, child: number): void {
  writePageNumber(page, imageOf(page.bytes, origin, tree.shape).end - 4, child);
  page.trace?.({ kind: 'pointer-redirected', page: page.id, origin, child });
}

export function* makeRoomAndInsert(
  mini: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
  reason: OverflowReason,
): Task<Cursor> {
  const { page } = cursor;
  const free = (reason === 'not-worth-reorganizing' ? room : roomAfterReorganize)(page.bytes, 1);
  page.trace?.({ kind: 'page-overflowed', page: page.id, reason, size: sizeOf(record), room: free });
  yield* prepareToGrow(mini, tree);
  if (page.id.number !== tree.root) return yield* split(mini, tree, cursor, record, 1);
  const child = yield* raiseRoot(mini, tree, page);
  return yield* split(mini, tree, { page: child, origin: searchIn(child, tree, searchFor(record.fields)) }, record, 1);
}

/** The root keeps its page number, so its records move down to a new page, which is then split like any other. */
function* raiseRoot(mini: MiniTransaction, tree: Tree, root: PoolPage): Task<PoolPage> {
  const level = levelOf(root.bytes);
  const child = yield* allocatePage(mini, tree, level);
  root.trace?.({ kind: 'page-allocated', page: root.id, other: child.id.number, side: 'below' });
  const count = copyEnd(root, firstRecord(root.bytes), child, tree.shape);
  recreatePage(root, tree.shape, level + 1);
  const { fields, info } = pointerSource({ page: child, origin: firstRecord(child.bytes) }, tree);
  const pointer = encodePointer(tree.shape, { fields, info: info | INFO.minimum }, child.id.number);
  quietly(root, () => insertRecord(root, tree.shape, formatOf(root.bytes).infimum, pointer));
  root.trace?.({ kind: 'root-raised', page: root.id, other: child.id.number, count, level: level + 1 });
  return child;
}

/** A record that belongs after a full page's last may as well be the next page's first, which spares a split. */
function* insertIntoNextPage(
  mini: MiniTransaction,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
): Task<Cursor | null> {
  const { page } = cursor;
  if (isUserRecord(page.bytes, nextOf(page.bytes, cursor.origin))) return null;
  const next = yield* latchSibling(mini, page, 'right', 'X');
  if (!next) return null;
  const oldPointer = yield* findPointer(mini, tree, next);
  const origin = quietly(next, () => insertRecord(next, tree.shape, formatOf(next.bytes).infimum, record));
  if (origin === null) return null;
  next.trace?.({ kind: 'sibling-took-record', page: next.id, origin, other: page.id.number });
  yield* removeRecord(mini, tree, oldPointer);
  yield* insertPointer(mini, tree, record, next);
  return { page: next, origin };
}

function* split(mini: MiniTransaction, tree: Tree, cursor: Cursor, record: NewRecord, round: number): Task<Cursor> {
  const spared = yield* insertIntoNextPage(mini, tree, cursor, record);
  if (spared) return spared;

  countReshape(mini.thread.memory, 'splits');
  const { page } = cursor;
  const { rule, boundary, side } = chooseSplitPoint(page.bytes, tree.shape, cursor.origin, record, round);
  page.trace?.({ kind: 'boundary-chosen', page: page.id, rule, origin: boundary });
  const upperStart = boundary === null ? record : pointerSource({ page, origin: boundary }, tree);

  const added = yield* allocatePage(mini, tree, levelOf(page.bytes), { number: page.id.number, side });
  const both = { page: page.id, other: added.id.number, side };
  page.trace?.({ kind: 'page-allocated', ...both });
  const [lower, upper] = side === 'right' ? [page, added] : [added, page];
  if (side === 'left') redirectPointer(yield* findPointer(mini, tree, page), tree, added.id.number);
  yield* insertPointer(mini, tree, upperStart, upper);

  const neighbour = yield* latchSibling(mini, page, side, 'X');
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
  return yield* split(mini, tree, { page: target, origin: attempt.cursor }, record, round + 1);
}
