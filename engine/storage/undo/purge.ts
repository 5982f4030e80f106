/**
 * Purge removes a delete-marked entry for good, once no unfinished transaction can need it. A transaction purges as it
 * commits, or leaves its entries to a purge thread in a queue, oldest first, under a plain lock.
 */

import type { Memory, RegionSizes } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import type { Task, Thread } from '../../threads/thread';
import { removeFromTree } from '../btree/changes';
import { rangeOf, readRecords } from '../btree/cursor';
import { isMarkedAt } from '../btree/tree';
import type { LockOwner } from '../lock/row-locks';
import { isAlone, lockAt, lockBehind, reversals, waitForRowLock } from '../lock/row-locks';
import { ByteReader, ByteWriter } from '../log/codec';
import type { Field } from '../record/shape';
import type { Index, Table } from '../table';
import { indexesOf } from '../table';

const PURGE_QUEUE_BYTES = 64 * 1024;
const BATCH_ENTRIES = 32;

export const PURGE_REGIONS: RegionSizes = { purgeQueue: 16 + PURGE_QUEUE_BYTES / 4 };

declare module '../../threads/memory' {
  interface Regions {
    purgeQueue: number;
  }
}

export interface MarkedEntry {
  readonly table: Table;
  readonly index: Index;
  readonly key: readonly Field[];
}

/**
 * An entry that a later row took over stays. The purger must hold no row lock, since it may wait for one.
 * InnoDB: `row_purge_record`.
 */
export function* purgeEntry(purger: LockOwner, entry: MarkedEntry): Task {
  const { thread } = purger;
  const { index, key } = entry;
  thread.trace?.({ kind: 'row-began', operation: 'purge', space: index.space });
  // Whoever has locked a marked record purges it, whether it commits or is undone.
  if (index.shape.clustered)
    yield* removeFromTree(thread, index, key, (cursor) => isMarkedAt(cursor) && !lockAt(purger, index, cursor));
  else yield* purgeSecondary(purger, entry);
}

/** InnoDB: `row_purge_remove_sec_if_poss`. */
function* purgeSecondary(purger: LockOwner, { table, index, key }: MarkedEntry): Task {
  const { thread } = purger;
  for (let isSettled = false; !isSettled; ) {
    let isSafe = (): boolean => isAlone(purger);
    if (!isSafe()) {
      const seen = reversals(thread.memory);
      const [isStillMarked] = yield* readRecords(thread, index, rangeOf(key), isMarkedAt);
      if (!isStillMarked) return;
      const lock = yield* lockBehind(purger, table, index, key);
      if (lock) {
        yield* waitForRowLock(thread, lock);
        continue;
      }
      isSafe = () => reversals(thread.memory) === seen;
    }
    isSettled = true;
    yield* removeFromTree(thread, index, key, (cursor) => {
      if (!isMarkedAt(cursor)) return false;
      isSettled = isSafe();
      return isSettled;
    });
  }
}

const QUEUE = { lock: 0, isDeferred: 1, count: 2, length: 3, entries: 16 } as const;

interface QueuedEntry {
  readonly space: number;
  readonly indexId: number;
  readonly key: readonly Field[];
}

function entriesOf({ buffer, at }: Memory): Uint8Array {
  return new Uint8Array(buffer, 4 * (at.purgeQueue + QUEUE.entries), PURGE_QUEUE_BYTES);
}

/** From now on transactions queue what they have marked, and some thread must drain the queue. */
export function deferPurge({ words, at }: Memory): void {
  Atomics.store(words, at.purgeQueue + QUEUE.isDeferred, 1);
}

export function isPurgeDeferred({ words, at }: Memory): boolean {
  return words[at.purgeQueue + QUEUE.isDeferred] === 1;
}

/** How many entries are queued. */
export function purgeBacklog({ words, at }: Memory): number {
  return Atomics.load(words, at.purgeQueue + QUEUE.count);
}

/** Returns false if the queue is full. */
function offerToPurge(memory: Memory, { index, key }: MarkedEntry): boolean {
  const { words, at } = memory;
  const { bytes } = new ByteWriter().compressed(index.space).compressed(index.id).fields(key);
  return underPlainLock(words, at.purgeQueue + QUEUE.lock, () => {
    const length = words[at.purgeQueue + QUEUE.length];
    if (length + bytes.length > PURGE_QUEUE_BYTES) return false;
    entriesOf(memory).set(bytes, length);
    words[at.purgeQueue + QUEUE.length] += bytes.length;
    words[at.purgeQueue + QUEUE.count]++;
    return true;
  });
}

function takeToPurge(memory: Memory, countMax: number): QueuedEntry[] {
  const { words, at } = memory;
  return underPlainLock(words, at.purgeQueue + QUEUE.lock, () => {
    const entries = entriesOf(memory);
    const length = words[at.purgeQueue + QUEUE.length];
    const reader = new ByteReader(entries.slice(0, length));
    const taken: QueuedEntry[] = [];
    while (!reader.isAtEnd && taken.length < countMax)
      taken.push({ space: reader.compressed(), indexId: reader.compressed(), key: reader.fields() });
    entries.copyWithin(0, reader.at, length);
    words[at.purgeQueue + QUEUE.length] -= reader.at;
    words[at.purgeQueue + QUEUE.count] -= taken.length;
    return taken;
  });
}

export function* purgeOrQueue(purger: LockOwner, entries: readonly MarkedEntry[]): Task {
  const { memory } = purger.thread;
  for (const entry of entries)
    if (!(isPurgeDeferred(memory) && offerToPurge(memory, entry))) yield* purgeEntry(purger, entry);
}

/**
 * Takes a batch off the queue and returns its size, which is 0 once the queue is empty. The entries of a table or
 * index that has been dropped are skipped. InnoDB: `trx_purge`.
 */
export function* purgeBatch(thread: Thread, tablesBySpace: Task<ReadonlyMap<number, Table>>): Task<number> {
  const batch = takeToPurge(thread.memory, BATCH_ENTRIES);
  if (batch.length === 0) return 0;
  const tables = yield* tablesBySpace;
  for (const { space, indexId, key } of batch) {
    const table = tables.get(space);
    const index = table && indexesOf(table).find(({ id }) => id === indexId);
    if (table && index) yield* purgeEntry({ thread, slot: 0 }, { table, index, key });
  }
  return batch.length;
}
