/** The marked entries that finished statements leave to a purge thread, oldest first, under a plain lock. */
import { type Memory, PURGE_QUEUE_BYTES } from '../../threads/memory';
import { underPlainLock } from '../../threads/plain-lock';
import { ByteReader, ByteWriter } from '../codec';
import type { Field } from '../records/shape';
import type { MarkedEntry } from './purge';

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
