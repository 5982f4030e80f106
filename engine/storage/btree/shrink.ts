/** How a tree shrinks: removing a record for good, merge, lift and discard. The caller holds the tree's X latch. */
import type { Task } from '../../threads/thread';
import type { Side } from '../marks';
import { addToHeader, formatOf, HEADER, hasSiblings, levelOf, recordCount, siblingOf } from '../page/layout';
import { copyEnd, copyStart, reorganize } from '../page/lists';
import { firstRecord } from '../page/navigate';
import { noteWrite, quietly, recreatePage } from '../page/page';
import { deleteRecord, setMinimumMark } from '../page/records';
import { dataBytes, room, roomAfterReorganize } from '../page/room';
import type { MiniTransaction, PoolPage } from '../pool/mini-transaction';
import { childOf } from '../records/fields';
import { nextOf } from '../records/header';
import { countReshape } from './counts';
import { insertPointer, pointerSource, redirectPointer } from './grow';
import { findPointer } from './search';
import { type Cursor, freePage, latchSibling, linkSiblings, type Tree } from './tree';

export function isUnderHalfFull(page: Uint8Array, data = dataBytes(page)): boolean {
  return data < page.length / 2;
}

function deletePointer({ page, origin }: Cursor, tree: Tree): void {
  const child = childOf(page.bytes, origin, tree.shape);
  quietly(page, () => deleteRecord(page, tree.shape, origin));
  page.trace?.({ kind: 'pointer-removed', page: page.id, child });
}

export function* removeRecord(mini: MiniTransaction, tree: Tree, cursor: Cursor): Task {
  const { page, origin } = cursor;
  const { bytes } = page;
  if (recordCount(bytes) === 1 && page.id.number !== tree.root) return yield* discard(mini, tree, cursor);

  if (levelOf(bytes) === 0) deleteRecord(page, tree.shape, origin);
  else if (origin !== firstRecord(bytes)) deletePointer(cursor, tree);
  else if (siblingOf(bytes, 'left') === null) {
    setMinimumMark(page, nextOf(bytes, origin));
    deletePointer(cursor, tree);
  } else {
    // A non-leaf page's own pointer must equal its first record, or a search could arrive with nothing to follow.
    yield* removeRecord(mini, tree, yield* findPointer(mini, tree, page));
    yield* insertPointer(mini, tree, pointerSource({ page, origin: nextOf(bytes, origin) }, tree), page);
    return deletePointer(cursor, tree);
  }
  yield* tryMerge(mini, tree, page);
}

export function* tryMerge(mini: MiniTransaction, tree: Tree, page: PoolPage): Task {
  if (page.id.number === tree.root) return;
  if (!hasSiblings(page.bytes)) return yield* lift(mini, tree, page);
  if (!isUnderHalfFull(page.bytes)) return;

  const data = dataBytes(page.bytes);
  const records = recordCount(page.bytes);
  for (const side of ['left', 'right'] as const) {
    const sibling = yield* latchSibling(mini, page, side, 'X');
    if (!sibling || data > roomAfterReorganize(sibling.bytes, records)) continue;
    page.trace?.({ kind: 'merge-chosen', page: page.id, other: sibling.id.number, side, data });
    if (data > room(sibling.bytes, records)) reorganize(sibling, tree.shape);
    return yield* merge(mini, tree, page, sibling, side);
  }
  page.trace?.({ kind: 'merge-declined', page: page.id, data });
}

function* unlink(mini: MiniTransaction, page: PoolPage): Task {
  linkSiblings(yield* latchSibling(mini, page, 'left', 'X'), yield* latchSibling(mini, page, 'right', 'X'));
}

function* free(mini: MiniTransaction, tree: Tree, page: PoolPage, survivor: PoolPage): Task {
  yield* freePage(mini, tree, page);
  survivor.trace?.({ kind: 'page-freed', page: survivor.id, freed: page.id.number });
}

function* merge(mini: MiniTransaction, tree: Tree, page: PoolPage, sibling: PoolPage, side: Side): Task {
  countReshape(mini.thread.memory, 'merges');
  const pointer = yield* findPointer(mini, tree, page);
  // Merged to the right, the sibling starts at this page's keys, so it takes over this page's pointer.
  const spare = side === 'left' ? pointer : yield* findPointer(mini, tree, sibling);
  const count =
    side === 'left'
      ? copyStart(page, formatOf(page.bytes).supremum, sibling, tree.shape)
      : copyEnd(page, firstRecord(page.bytes), sibling, tree.shape);
  yield* unlink(mini, page);
  page.trace?.({ kind: 'records-merged', page: page.id, other: sibling.id.number, side, count });
  if (side === 'right') redirectPointer(pointer, tree, sibling.id.number);
  yield* removeRecord(mini, tree, spare);
  yield* free(mini, tree, page, sibling);
}

/** A page's parent, that page's parent, and so on up to the root. */
function* ancestorsOf(mini: MiniTransaction, tree: Tree, page: PoolPage): Task<PoolPage[]> {
  const ancestors: PoolPage[] = [];
  for (let child = page; child.id.number !== tree.root; ancestors.push(child)) {
    child = (yield* findPointer(mini, tree, child)).page;
  }
  return ancestors;
}

/** Moves the only page of a level into its parent, so that the tree loses a level. */
function* lift(mini: MiniTransaction, tree: Tree, page: PoolPage): Task {
  const [parent, ...higher] = yield* ancestorsOf(mini, tree, page);
  // A parent that became a leaf would be in the wrong segment; only the root may do that.
  if (levelOf(page.bytes) === 0 && higher.length > 0) return yield* lift(mini, tree, parent);
  page.trace?.({ kind: 'lift-chosen', page: page.id, other: parent.id.number });
  recreatePage(parent, tree.shape, levelOf(page.bytes));
  const count = copyEnd(page, firstRecord(page.bytes), parent, tree.shape);
  for (const ancestor of higher) {
    addToHeader(ancestor.bytes, HEADER.level, -1);
    noteWrite(ancestor, HEADER.level, 2);
  }
  page.trace?.({ kind: 'page-lifted', page: page.id, other: parent.id.number, count });
  yield* free(mini, tree, page, parent);
}

/** Gives up a page whose only record is being removed. */
function* discard(mini: MiniTransaction, tree: Tree, { page, origin }: Cursor): Task {
  page.trace?.({ kind: 'discard-chosen', page: page.id, origin });
  const left = yield* latchSibling(mini, page, 'left', 'X');
  const sibling = left ?? (yield* latchSibling(mini, page, 'right', 'X'));
  if (!sibling) return yield* discardAll(mini, tree, page);

  const pointer = yield* findPointer(mini, tree, page);
  if (!left && levelOf(page.bytes) > 0) setMinimumMark(sibling, firstRecord(sibling.bytes));
  yield* removeRecord(mini, tree, pointer);
  yield* unlink(mini, page);
  yield* free(mini, tree, page, sibling);
  if (pointer.page.id.number === tree.root && recordCount(pointer.page.bytes) === 1) yield* lift(mini, tree, sibling);
}

/** The tree's last record is going: all that stays is an empty root. */
function* discardAll(mini: MiniTransaction, tree: Tree, page: PoolPage): Task {
  const chain = [page, ...(yield* ancestorsOf(mini, tree, page))];
  const root = chain[chain.length - 1];
  recreatePage(root, tree.shape, 0);
  for (const emptied of chain.slice(0, -1)) yield* free(mini, tree, emptied, root);
}
