/** The group that a mini-transaction is gathering, and the room in the log that it has been promised. */
import type { Memory } from '../../threads/memory';
import { ByteWriter } from '../codec';
import type { Page } from '../page/page';
import { RecordWriter } from './records';

export interface Draft {
  readonly records: RecordWriter;
  readonly notes: ByteWriter;
  readonly promisedBytes: number;
}

/** The words of the `checkpoint` region. Each thread has one from `wanted` on. */
export const LOG_ROOM = { lock: 0, promised: 1, wanted: 16 } as const;

/** Changes closer than a record's own overhead share one record. */
const GAP_BYTES_MAX = 8;

export function beginDraft(promisedBytes: number): Draft {
  return { records: new RecordWriter(), notes: new ByteWriter(), promisedBytes };
}

export function returnPromise({ words, at }: Memory, bytes: number): void {
  Atomics.sub(words, at.checkpoint + LOG_ROOM.promised, bytes);
  Atomics.notify(words, at.checkpoint + LOG_ROOM.promised);
}

/** Logs the bytes in which a page differs from its before-image, if it has one. */
export function logDifferences(page: Page): void {
  const { before, bytes } = page;
  if (!before) return;
  page.before = undefined;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === before[at]) continue;
    let last = at;
    for (let i = at; i < bytes.length && i <= last + GAP_BYTES_MAX; i++) if (bytes[i] !== before[i]) last = i;
    page.redo?.({ type: 'write', at, bytes: bytes.subarray(at, last + 1) });
    at = last;
  }
}
