/** Removing a delete-marked entry for good, once no unfinished statement can need it. */

import type { Memory, RegionSizes } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import type { Task, Thread } from '../../threads/thread';
import { removeFromTree } from '../btree/changes';
import { scanTree } from '../btree/cursor';
import type { Cursor } from '../btree/tree';
import { isAlone, lockAt, lockBehind, reversals, waitForRowLock } from '../lock/row-locks';
import { ByteReader, ByteWriter } from '../log/codec';
import { isDeleteMarked } from '../record/header';
import type { Field } from '../record/shape';
import type { Index, Table } from '../table';

const PURGE_QUEUE_BYTES = 64 * 1024;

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

/** The marked entries that finished statements leave to a purge thread, oldest first, under a plain lock. */

const QUEUE = { lock: 0, isDeferred: 1, count: 2, length: 3, entries: 16 } as const;

export interface QueuedEntry {
  readonly space: number;
  readonly indexId: number;
  readonly key: readonly Field[];
}

function entriesOf({ buffer, at }: Memory): Uint8Array {
  return new Uint8Array(buffer, 4 * (at.purgeQueue + QUEUE.entries), PURGE_QUEUE_BYTES);
}

/** From now on statements queue what they have marked, and some thread must drain the queue. */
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
export function offerToPurge(memory: Memory, { index, key }: MarkedEntry): boolean {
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

export function takeToPurge(memory: Memory, countMax: number): QueuedEntry[] {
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
