/** The group that a mini-transaction is gathering, and the room in the log that it has been promised. */
import type { Memory } from '../../threads/memory';
import { ByteWriter } from '../codec';
import type { Page } from '../page/page';
import { RecordWriter } from './records';

export interface Draft {
  readonly records: RecordWriter;
  readonly notes: ByteWriter;
  /** Where the commit puts the two together. */
  readonly group: ByteWriter;
  promisedBytes: number;
}

/** The words of the `checkpoint` region. Each thread has one from `wanted` on. */
export const LOG_ROOM = { lock: 0, promised: 1, waiters: 2, wanted: 16 } as const;

/** Changes closer than a record's own overhead share one record. */
const GAP_BYTES_MAX = 8;

/** Making a draft's buffers costs more than filling them, so each worker uses its drafts again. */
const spareDrafts: Draft[] = [];

export function beginDraft(promisedBytes: number): Draft {
  const draft = spareDrafts.pop() ?? {
    records: new RecordWriter(),
    notes: new ByteWriter(),
    group: new ByteWriter(),
    promisedBytes,
  };
  draft.promisedBytes = promisedBytes;
  return draft;
}

export function endDraft(memory: Memory, draft: Draft): void {
  returnPromise(memory, draft.promisedBytes);
  draft.records.clear();
  draft.notes.clear();
  draft.group.clear();
  spareDrafts.push(draft);
}

/** A waiter only naps, so one that is overlooked here loses no more than a moment. */
export function returnPromise({ words, at }: Memory, bytes: number): void {
  Atomics.sub(words, at.checkpoint + LOG_ROOM.promised, bytes);
  if (words[at.checkpoint + LOG_ROOM.waiters] > 0) Atomics.notify(words, at.checkpoint + LOG_ROOM.promised);
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length / 4);

function firstDifferentWord(a: Int32Array, b: Int32Array, from: number): number {
  let word = from;
  while (word < a.length && a[word] === b[word]) word++;
  return word;
}

/** Logs the bytes in which a page differs from its before-image. */
export function logDifferences(page: Page, before: Uint8Array): void {
  const { bytes } = page;
  const [now, then] = [wordsOf(bytes), wordsOf(before)];
  page.before = undefined;
  for (let at = 0; at < bytes.length; at++) {
    at = Math.max(at, 4 * firstDifferentWord(now, then, at >> 2));
    if (at === bytes.length || bytes[at] === before[at]) continue;
    let last = at;
    for (let i = at; i < bytes.length && i <= last + GAP_BYTES_MAX; i++) if (bytes[i] !== before[i]) last = i;
    page.redo?.({ type: 'write', at, bytes: bytes.subarray(at, last + 1) });
    at = last;
  }
}
