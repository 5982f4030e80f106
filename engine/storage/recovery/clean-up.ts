// What replay leaves to be done: unfinished transactions, marked entries, and the pages of unfinished DDL.

import { freeRwLatch } from '../../latches/lifecycle';
import type { Task, Thread } from '../../threads/thread';
import { readRecords } from '../btree/cursor';
import { type Cursor, dropLoosePages, isMarkedAt, isRootPage } from '../btree/tree';
import { allBlocks, frameOf, headLatchOf, pageIdOf, removeBlock } from '../buffer/buffer-pool';
import { indexIdOf, PAGE_TYPE, pageTypeOf } from '../format/page-layout';
import type { LoggedUndo } from '../log/notes';
import { readKey } from '../record/fields';
import type { Field } from '../record/shape';
import { indexesOf, type Table } from '../table';
import { purgeEntry } from '../undo/purge';
import { undoEntry } from '../undo/undo-log';

export interface UndoEvent {
  kind: 'undo';
  statement: number;
  space: number;
  index: string;
  what: 'inserted' | 'rewritten';
}

/**
 * Undoes what lies in the given tables. No two unfinished transactions share a row, so their order does not matter.
 * InnoDB: `trx_rollback_recovered`.
 */
export function* undoUnfinished(
  thread: Thread,
  unfinished: Map<number, LoggedUndo[]>,
  tables: readonly Table[],
  report: (event: UndoEvent) => void,
): Task {
  const indexes = tables.flatMap(indexesOf);
  for (const [statement, entries] of unfinished) {
    for (const { space, indexId, ...entry } of [...entries].reverse()) {
      const index = indexes.find((each) => each.space === space && each.id === indexId);
      if (!index) continue;
      yield* undoEntry({ thread, trxId: BigInt(statement), marginBytes: null }, { ...entry, index });
      report({ kind: 'undo', statement, space, index: index.key.name, what: entry.kind });
    }
  }
}

/** The purge queue was lost, so every leaf is searched. Returns how many entries went. */
export function* purgeMarked(thread: Thread, table: Table): Task<number> {
  let count = 0;
  for (const index of [...table.secondaries, table.clustered]) {
    const markedKey = (at: Cursor): Field[] | null =>
      isMarkedAt(at) ? readKey(at.page.bytes, at.origin, index.shape) : null;
    const keys = (yield* readRecords(thread, index, {}, markedKey)).filter((key) => key !== null);
    for (const key of keys) yield* purgeEntry({ thread, slot: 0 }, { table, index, key });
    count += keys.length;
  }
  return count;
}

/** Frees the tablespaces and indexes that the catalog does not name. They may be half built or half dropped. */
export function* freeOrphans(thread: Thread, tables: ReadonlyMap<number, Table>): Task {
  const { memory } = thread;
  const looseIndexes = new Map<string, { space: number; pageSize: number; root: number; others: number[] }>();
  for (const block of allBlocks(memory)) {
    const { space, number } = pageIdOf(memory, block);
    if (space === 0) continue;
    const page = frameOf(memory, block);
    const table = tables.get(space);
    if (!table) {
      if (number === 0 || isRootPage(page)) freeRwLatch(thread, headLatchOf(block));
      removeBlock(memory, block);
    } else if (
      pageTypeOf(page) === PAGE_TYPE.index &&
      !indexesOf(table).some(({ id }) => BigInt(id) === indexIdOf(page))
    ) {
      const name = `${space}:${indexIdOf(page)}`;
      const loose = looseIndexes.get(name) ?? { space, pageSize: page.length, root: 0, others: [] };
      if (isRootPage(page)) loose.root = number;
      else loose.others.push(number);
      looseIndexes.set(name, loose);
    }
  }
  for (const { others, ...tree } of looseIndexes.values()) yield* dropLoosePages(thread, tree, others);
}
