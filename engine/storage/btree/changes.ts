/**
 * Inserting, rewriting and removing a leaf record. Each first tries with only the leaf latched. If the tree's shape
 * has to change, it lets go of everything and starts again under the tree's X latch.
 */

import { assert } from '../../threads/assert';
import type { Task, Thread } from '../../threads/thread';
import { hasSiblings, levelOf, recordCount } from '../format/page-layout';
import {
  beginMiniTransaction,
  commitAtOnce,
  commitMiniTransaction,
  latch,
  latchAtOnce,
  type MiniTransaction,
  releaseEarly,
} from '../mtr/mini-transaction';
import { dataBytes, roomAfterReorganize } from '../page/heap';
import { raiseMaxTrxId } from '../page/page';
import { deleteRecord, keepsFieldSizes, overwriteRecord } from '../page/records';
import type { NewRecord } from '../record/encode';
import { imageOf, readFields, sizeOf } from '../record/fields';
import { infoOf } from '../record/header';
import type { Field } from '../record/shape';
import { reservePool } from '../space/space';
import type { LastInsert } from './last-insert';
import {
  insertFitting,
  insertOrSplit,
  isUnderHalfFull,
  makeRoomAndInsert,
  placeRecord,
  removeRecord,
  tryMerge,
} from './reshape';
import {
  isAtKey,
  restoreCursor,
  type SavedCursor,
  saveCursor,
  searchFor,
  searchLeaf,
  searchPessimistic,
} from './search';
import { overflowOf, REORGANIZE_SHARE } from './split-point';
import { type Cursor, isMarkedAt, latchTree, prepareToGrow, type Tree } from './tree';

/** Who is changing a tree. */
export interface Writer {
  readonly thread: Thread;
  readonly trxId: bigint;
  /** How much of the pool must stay free, or null for clean-up work that may not be refused. */
  readonly marginBytes: number | null;
}

/** What the layer above does while the leaf is latched. */
export interface Hooks {
  /** Sees the record that has the key, or null, before anything changes. It may throw, and may be called twice. */
  readonly beforeChange?: (cursor: Cursor | null) => void;
  /** Runs once the change is made, so that what it logs is in the same group. An insert has no `before`. */
  readonly afterChange?: (miniTransaction: MiniTransaction, before?: Before) => void;
}

export interface Existing {
  readonly cursor: SavedCursor;
  readonly deleteMarked: boolean;
}

export interface Before {
  readonly fields: Field[];
  readonly info: number;
  readonly size: number;
}

/** Two splits on every level, a raised root and a descriptor page. */
function* reserveForSplit(miniTransaction: MiniTransaction, tree: Tree, { thread, marginBytes }: Writer): Task {
  const height = levelOf((yield* latchTree(miniTransaction, tree, 'X')).bytes) + 1;
  if (marginBytes !== null) yield* reservePool(thread, tree.pageSize, 2 * height + 2, marginBytes);
}

function existingAt(cursor: Cursor, { beforeChange }: Hooks): Existing {
  beforeChange?.(cursor);
  return { cursor: saveCursor(cursor), deleteMarked: isMarkedAt(cursor) };
}

function finishInsert(
  miniTransaction: MiniTransaction,
  writer: Writer,
  tree: Tree,
  { page }: Cursor,
  { afterChange }: Hooks,
): null {
  raiseMaxTrxId(page, tree.shape, writer.trxId);
  afterChange?.(miniTransaction);
  return null;
}

/** InnoDB: `btr_cur_pessimistic_insert`. */
function* insertReshaping(
  miniTransaction: MiniTransaction,
  writer: Writer,
  tree: Tree,
  record: NewRecord,
  hooks: Hooks,
): Task<Existing | null> {
  const cursor = yield* searchPessimistic(miniTransaction, tree, searchFor(record.fields));
  if (isAtKey(cursor, tree, record.fields)) return existingAt(cursor, hooks);
  yield* reserveForSplit(miniTransaction, tree, writer);
  return finishInsert(
    miniTransaction,
    writer,
    tree,
    yield* insertOrSplit(miniTransaction, tree, cursor, record),
    hooks,
  );
}

/**
 * Inserts a record, unless one with its key is there already, which is then returned.
 * InnoDB: `btr_cur_optimistic_insert`.
 */
export function* insertIntoTree(
  writer: Writer,
  tree: Tree,
  record: NewRecord,
  hooks: Hooks = {},
  last?: LastInsert,
): Task<Existing | null> {
  const miniTransaction = beginMiniTransaction(writer.thread);
  try {
    const leaf = last?.likelyLeaf(miniTransaction, tree);
    if (leaf && !latchAtOnce(miniTransaction, leaf, 'X')) yield* latch(miniTransaction, leaf, 'X');
    let cursor = leaf && last?.cursorFor(record.fields, leaf, tree);
    if (!cursor) {
      if (leaf) yield* releaseEarly(miniTransaction, leaf);
      cursor = yield* searchLeaf(miniTransaction, tree, searchFor(record.fields, true), 'X');
      if (isAtKey(cursor, tree, record.fields)) return existingAt(cursor, hooks);
    }
    if (overflowOf(cursor.page.bytes, tree.shape, cursor.origin, sizeOf(record))) {
      yield* commitMiniTransaction(miniTransaction);
      return yield* insertReshaping(miniTransaction, writer, tree, record, hooks);
    }
    const inserted = insertFitting(tree, cursor, record);
    last?.note(cursor, inserted.origin);
    return finishInsert(miniTransaction, writer, tree, inserted, hooks);
  } finally {
    if (!commitAtOnce(miniTransaction)) yield* commitMiniTransaction(miniTransaction);
  }
}

/** Latches a record's leaf through its saved cursor if that still holds, or else by a search. */
function* findAgain(
  miniTransaction: MiniTransaction,
  tree: Tree,
  key: readonly Field[],
  saved: SavedCursor | null,
): Task<Cursor> {
  const restored = saved && (yield* restoreCursor(miniTransaction, tree, saved, 'X'));
  return restored ?? (yield* searchLeaf(miniTransaction, tree, searchFor(key), 'X'));
}

function traceFound({ page, origin }: Cursor): void {
  page.trace?.({ kind: 'record-found', page: page.id, origin });
}

function sizeAt({ page, origin }: Cursor, tree: Tree): number {
  return sizeOf(imageOf(page.bytes, origin, tree.shape));
}

/** Whether the page is so full that the rewritten record might not fit, or would not be worth a reorganize. */
function isTight(cursor: Cursor, tree: Tree, record: NewRecord): boolean {
  const { bytes } = cursor.page;
  const available = sizeAt(cursor, tree) + roomAfterReorganize(bytes, 1);
  return recordCount(bytes) > 1 && available < Math.max(bytes.length / REORGANIZE_SHARE, sizeOf(record));
}

function leavesUnderHalfFull(cursor: Cursor, tree: Tree, newSize: number): boolean {
  const { bytes, id } = cursor.page;
  return id.number !== tree.root && isUnderHalfFull(bytes, dataBytes(bytes) - sizeAt(cursor, tree) + newSize);
}

function mayReshape(cursor: Cursor, tree: Tree, record: NewRecord): boolean {
  return isTight(cursor, tree, record) || leavesUnderHalfFull(cursor, tree, sizeOf(record));
}

/** InnoDB: `btr_cur_pessimistic_update`. */
function* resize(
  miniTransaction: MiniTransaction,
  writer: Writer,
  tree: Tree,
  cursor: Cursor,
  record: NewRecord,
): Task {
  const { page, origin } = cursor;
  const triesMerge = mayReshape(cursor, tree, record);
  if (isTight(cursor, tree, record)) {
    if (sizeOf(record) > sizeAt(cursor, tree)) yield* reserveForSplit(miniTransaction, tree, writer);
    yield* prepareToGrow(miniTransaction, tree);
  }
  page.trace?.({ kind: 'record-resizing', page: page.id, origin, oldSize: sizeAt(cursor, tree), size: sizeOf(record) });
  const attempt = placeRecord({ page, origin: deleteRecord(page, tree.shape, origin) }, tree, record);
  raiseMaxTrxId(page, tree.shape, writer.trxId);
  if (attempt.origin === null)
    yield* makeRoomAndInsert(miniTransaction, tree, { page, origin: attempt.cursor }, record, 'no-room');
  else if (triesMerge) yield* tryMerge(miniTransaction, tree, page);
}

/**
 * Replaces the record that has the same key, in place if no field changes size.
 * Setting or clearing the delete mark is such a change. Returns the record as it was.
 * InnoDB: `btr_cur_optimistic_update`.
 */
export function* rewriteInTree(
  writer: Writer,
  tree: Tree,
  record: NewRecord,
  saved: SavedCursor | null,
  hooks: Hooks = {},
): Task<Before> {
  const miniTransaction = beginMiniTransaction(writer.thread);
  const staysInPlace = (cursor: Cursor): boolean => {
    const isThere = isAtKey(cursor, tree, record.fields);
    hooks.beforeChange?.(isThere ? cursor : null);
    assert(isThere, 'the record to rewrite is not in its index');
    return keepsFieldSizes(cursor.page.bytes, tree.shape, cursor.origin, record);
  };
  try {
    let cursor = yield* findAgain(miniTransaction, tree, record.fields, saved);
    let isInPlace = staysInPlace(cursor);
    if (!saved) traceFound(cursor);
    if (!isInPlace && mayReshape(cursor, tree, record)) {
      yield* commitMiniTransaction(miniTransaction);
      cursor = yield* searchPessimistic(miniTransaction, tree, searchFor(record.fields));
      isInPlace = staysInPlace(cursor);
    }
    const { page, origin } = cursor;
    const fields = readFields(page.bytes, origin, tree.shape);
    const before = { fields, info: infoOf(page.bytes, origin), size: sizeAt(cursor, tree) };
    if (isInPlace) {
      raiseMaxTrxId(page, tree.shape, writer.trxId);
      overwriteRecord(page, origin, record);
    } else {
      yield* resize(miniTransaction, writer, tree, cursor, record);
    }
    hooks.afterChange?.(miniTransaction, before);
    return before;
  } finally {
    if (!commitAtOnce(miniTransaction)) yield* commitMiniTransaction(miniTransaction);
  }
}

function removalReshapes(cursor: Cursor, tree: Tree): boolean {
  const { bytes, id } = cursor.page;
  return id.number !== tree.root && (!hasSiblings(bytes) || leavesUnderHalfFull(cursor, tree, 0));
}

/**
 * Removes the record with a key for good, if it is there and `mayGo` agrees under the latch.
 * InnoDB: `btr_cur_optimistic_delete`.
 */
export function* removeFromTree(
  thread: Thread,
  tree: Tree,
  key: readonly Field[],
  mayGo: (cursor: Cursor) => boolean,
  { afterChange }: Hooks = {},
): Task {
  const isWanted = (cursor: Cursor): boolean => isAtKey(cursor, tree, key) && mayGo(cursor);
  const miniTransaction = beginMiniTransaction(thread);
  let cursor = yield* searchLeaf(miniTransaction, tree, searchFor(key), 'X');
  let goes = isWanted(cursor);
  if (goes && removalReshapes(cursor, tree)) {
    yield* commitMiniTransaction(miniTransaction);
    cursor = yield* searchPessimistic(miniTransaction, tree, searchFor(key));
    yield* prepareToGrow(miniTransaction, tree);
    goes = isWanted(cursor);
  }
  if (goes) {
    traceFound(cursor);
    yield* removeRecord(miniTransaction, tree, cursor);
    afterChange?.(miniTransaction);
  }
  yield* commitMiniTransaction(miniTransaction);
}
