/** Creating and dropping tables and indexes. A failure leaves nothing behind. Nobody else may be using the table. */

import { freeRwLatch } from '../../latches/lifecycle';
import type { Task, Thread } from '../../threads/thread';
import { insertIntoTree } from '../btree/changes';
import { createTree, dropTree } from '../btree/tree';
import { headLatchOf } from '../buffer/buffer-pool';
import { advance } from '../counters';
import { DuplicateKey } from '../errors';
import { maxTrxId } from '../format/page-layout';
import { FIRST_INODE_PAGE } from '../format/space-layout';
import { LOG_PAGES, makeLogRoom } from '../mtr/checkpoint';
import { beginMiniTransaction, commitMiniTransaction, latchPage, pinPage } from '../mtr/mini-transaction';
import { setMaxTrxId } from '../page/page';
import { compareKeys, type Field } from '../record/shape';
import { createSpace, dropSpace, reservePool } from '../space/space';
import {
  clusteredKey,
  type Index,
  indexesOf,
  type KeyDesign,
  keyOf,
  layOutIndex,
  openIndex,
  type Table,
  type TableDesign,
  type TablePlace,
} from '../table';
import type { Transaction } from '../trx/transaction';
import { beginFilling, letGoOfLeaf, poolMargin, writerFor } from '../trx/transaction';
import { checkedRecord } from './change';
import { openCursor } from './cursor';

/** A replacement is about to free its predecessor's pages, so like a system table it may use the last of the pool. */
export type Purpose = 'user' | 'system' | 'replacement';

/** A root, and perhaps a further inode page. */
const PAGES_PER_EMPTY_INDEX = 2;

function* withEmptyIndex(thread: Thread, design: TableDesign, place: TablePlace, key: KeyDesign): Task<TablePlace> {
  const miniTransaction = beginMiniTransaction(thread);
  yield* makeLogRoom(miniTransaction, LOG_PAGES.leaf * place.pageSize);
  const id = advance(thread.memory, place.system ? 'systemIndex' : 'index');
  const tree = { id, space: place.space, pageSize: place.pageSize, shape: layOutIndex(design, key).shape };
  const { root, inodePage } = yield* createTree(miniTransaction, tree, place.inodePage);
  yield* commitMiniTransaction(miniTransaction);
  return { ...place, inodePage, indexes: [...place.indexes, { name: key.name, id, root }] };
}

/**
 * Tablespaces are numbered from 1 in the order of creation, so the first table can always be found again.
 * InnoDB: `ha_innobase::create`.
 */
export function* createTable(
  thread: Thread,
  design: TableDesign,
  pageSize: number,
  purpose: Purpose = 'user',
): Task<TablePlace> {
  const system = purpose === 'system';
  const keys = [clusteredKey(design), ...design.secondaries];
  const pages = FIRST_INODE_PAGE + keys.length * PAGES_PER_EMPTY_INDEX;
  yield* reservePool(thread, pageSize, pages, purpose === 'user' ? poolMargin(thread, { system, pageSize }) : 0);
  const space = advance(thread.memory, 'space');
  const miniTransaction = beginMiniTransaction(thread);
  yield* makeLogRoom(miniTransaction, LOG_PAGES.leaf * pageSize);
  yield* createSpace(miniTransaction, space, pageSize);
  yield* commitMiniTransaction(miniTransaction);
  let place: TablePlace = { space, pageSize, system, inodePage: FIRST_INODE_PAGE, indexes: [] };
  for (const key of keys) place = yield* withEmptyIndex(thread, design, place, key);
  return place;
}

/** InnoDB: `ha_innobase::delete_table`. */
export function* dropTable(thread: Thread, table: Table): Task {
  const miniTransaction = beginMiniTransaction(thread);
  for (const { space, root } of indexesOf(table))
    freeRwLatch(thread, headLatchOf((yield* pinPage(miniTransaction, space, root)).block));
  yield* dropSpace(miniTransaction, table.place.space);
}

function* fillIndex(thread: Thread, table: Table, index: Index): Task {
  const filling = beginFilling(thread);
  const entries: Field[][] = [];
  const rows = openCursor(filling, table);
  try {
    for (let found = yield* rows.next(); found; found = yield* rows.next()) entries.push(keyOf(index, found.row));
  } finally {
    yield* rows.close();
  }
  entries.sort((a, b) => compareKeys(index.shape, a, b));
  const writer = writerFor(filling, table);
  for (const [i, entry] of entries.entries()) {
    const own = entry.slice(0, index.key.columns.length);
    if (index.key.unique && i > 0 && !own.includes(null) && compareKeys(index.shape, own, entries[i - 1]) === 0) {
      throw new DuplicateKey(index.key.name, entries[i - 1].slice(0, own.length));
    }
    yield* insertIntoTree(writer, index, checkedRecord(index, entry));
  }
}

/**
 * Builds a secondary index beside the others, leaving their pages as they are. Returns the table's new place.
 * InnoDB: `row_merge_build_indexes`.
 */
export function* addIndex(thread: Thread, table: Table, key: KeyDesign): Task<TablePlace> {
  yield* reservePool(thread, table.place.pageSize, PAGES_PER_EMPTY_INDEX, poolMargin(thread, table.place));
  const place = yield* withEmptyIndex(thread, table.design, table.place, key);
  const index = openIndex(table.design, place, key);
  try {
    yield* fillIndex(thread, table, index);
  } catch (error) {
    yield* dropTree(thread, index);
    throw error;
  }
  return place;
}

export function* dropIndex(thread: Thread, table: Table, index: Index): Task<TablePlace> {
  yield* dropTree(thread, index);
  return { ...table.place, indexes: table.place.indexes.filter(({ id }) => id !== index.id) };
}

/**
 * Reads a table's AUTO_INCREMENT counter, the highest value given out, and raises it to what `next` makes of it, in one
 * step. Returns the old value. As in MariaDB, it lives in the clustered root's otherwise unused max trx id field.
 * InnoDB: `ha_innobase::get_auto_increment`.
 */
export function* advanceAutoIncrement(
  transaction: Transaction,
  table: Table,
  next: (last: bigint) => bigint,
): Task<bigint> {
  if (transaction.latchingCursor) yield* letGoOfLeaf(transaction);
  const miniTransaction = beginMiniTransaction(transaction.thread);
  try {
    yield* makeLogRoom(miniTransaction, 0);
    const root = yield* latchPage(miniTransaction, table.place.space, table.clustered.root, 'X');
    const last = maxTrxId(root.bytes);
    const raised = next(last);
    if (raised > last) setMaxTrxId(root, raised);
    return last;
  } finally {
    yield* commitMiniTransaction(miniTransaction);
  }
}

/** Where a server's first table lies, which has only a primary key. All others are found through it. */
export function firstTablePlace(keyName: string, pageSize: number): TablePlace {
  const indexes = [{ name: keyName, id: 1, root: FIRST_INODE_PAGE + 1 }];
  return { space: 1, pageSize, system: true, inodePage: FIRST_INODE_PAGE, indexes };
}
