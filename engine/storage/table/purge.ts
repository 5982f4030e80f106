/** Removing a delete-marked entry for good, once no unfinished statement can need it. */
import type { Task, Thread } from '../../threads/thread';
import { removeFromTree } from '../btree/changes';
import { scanTree } from '../btree/scan';
import type { Cursor } from '../btree/tree';
import { isDeleteMarked } from '../records/header';
import type { Field } from '../records/shape';
import { isAlone, lockAt, lockBehind, reversals, waitForRowLock } from './row-locks';
import type { Index, Table } from './table';

export interface MarkedEntry {
  readonly table: Table;
  readonly index: Index;
  readonly key: readonly Field[];
}

const isMarked = ({ page, origin }: Cursor): boolean => isDeleteMarked(page.bytes, origin);

/** An entry that a later row took over stays. The thread must hold no row lock, since it may wait for one. */
export function* purgeEntry(thread: Thread, entry: MarkedEntry): Task {
  const { index, key } = entry;
  thread.trace?.({ kind: 'row-began', operation: 'purge', space: index.space });
  // Whoever has locked a marked record purges it, whether it commits or is undone.
  if (index.shape.clustered)
    yield* removeFromTree(thread, index, key, (cursor) => isMarked(cursor) && !lockAt(thread, index, cursor));
  else yield* purgeSecondary(thread, entry);
}

function* purgeSecondary(thread: Thread, { table, index, key }: MarkedEntry): Task {
  const bound = { key, inclusive: true };
  for (let isSettled = false; !isSettled; ) {
    let isSafe = (): boolean => isAlone(thread);
    if (!isSafe()) {
      const seen = reversals(thread.memory);
      const options = { unseen: true, withMarked: true };
      if (!(yield* scanTree(thread, index, { low: bound, high: bound }, (cursor) => !isMarked(cursor), options)))
        return;
      const lock = yield* lockBehind(thread, table, index, key);
      if (lock) {
        yield* waitForRowLock(thread, lock);
        continue;
      }
      isSafe = () => reversals(thread.memory) === seen;
    }
    isSettled = true;
    yield* removeFromTree(thread, index, key, (cursor) => {
      if (!isMarked(cursor)) return false;
      isSettled = isSafe();
      return isSettled;
    });
  }
}
