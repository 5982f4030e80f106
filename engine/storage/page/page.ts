/** A page that a mini-transaction has fetched, and the changes that concern the page as a whole. */
import type { Trace } from '../../threads/trace';
import { write16, write32, write64 } from '../format/bytes';
import {
  COMPACT,
  DIRECTION,
  FILE_HEADER,
  HEADER,
  HEADER_END,
  levelOf,
  maxTrxId,
  NO_PAGE,
  PAGE_TYPE,
  REDUNDANT,
  setHeapCount,
  slotAddress,
  TRAILER_BYTES,
} from '../format/page-layout';
import type { RecordImage } from '../record/fields';
import type { IndexShape } from '../record/shape';
import type { PageId, Side } from '../trace-events';

/** What the redo log is told of a change. */
export type PageChange =
  | { type: 'init'; pageSize: number }
  | { type: 'free' | 'drop-space' }
  | { type: 'write'; at: number; bytes: Uint8Array }
  | { type: 'create' | 'reorganize'; shape: IndexShape }
  | { type: 'insert'; shape: IndexShape; cursor: number; record: RecordImage }
  | { type: 'delete' | 'delete-end' | 'delete-start'; shape: IndexShape; origin: number };

export interface Page {
  readonly id: PageId;
  readonly bytes: Uint8Array;
  /** The same bytes, for reading a number in one go. */
  readonly view: DataView;
  readonly words: Int32Array;
  /** The address of the page's modify clock, which lives beside the page and never on disk. */
  readonly clock: number;
  trace: Trace | null;
  changed: boolean;
  /** Absent if nothing is logged. */
  redo?: (change: PageChange) => void;
  /** A bookkeeping page as it was. The commit logs the difference. */
  before?: Uint8Array;
}

const ascii = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

export const INFIMUM_TEXT = ascii('infimum\0');
export const SUPREMUM_TEXT = ascii('supremum');
const COMPACT_START = [1, 0, 2, 0, 0x0d, ...INFIMUM_TEXT, 1, 0, 0x0b, 0, 0, ...SUPREMUM_TEXT];
const REDUNDANT_START = [8, 1, 0, 0, 3, 0, 0x74, ...INFIMUM_TEXT, 9, 1, 0, 8, 3, 0, 0, ...SUPREMUM_TEXT, 0];

/** Runs the many small steps of a larger one without tracing each. */
export function quietly<Result>(page: Page, work: () => Result): Result {
  const { trace } = page;
  page.trace = null;
  try {
    return work();
  } finally {
    page.trace = trace;
  }
}

/** Logs a change as one record, and none of the smaller ones that it is made of. */
export function loggedAs(page: Page, change: PageChange, work: () => void): void {
  const { redo } = page;
  redo?.(change);
  page.redo = undefined;
  try {
    work();
  } finally {
    page.redo = redo;
  }
}

/** Called once some bytes have been written directly. */
export function noteWrite(page: Page, at: number, length: number): void {
  page.changed = true;
  page.redo?.({ type: 'write', at, bytes: page.bytes.subarray(at, at + length) });
}

/** Called before scattered bytes are written directly. */
export function expectWrites(page: Page): void {
  page.changed = true;
  if (page.redo) page.before ??= page.bytes.slice();
}

export function startFileHeader(bytes: Uint8Array, { space, number }: PageId): void {
  write32(bytes, FILE_HEADER.number, number);
  write32(bytes, FILE_HEADER.previous, NO_PAGE);
  write32(bytes, FILE_HEADER.next, NO_PAGE);
  write32(bytes, FILE_HEADER.space, space);
}

export function modifyClock(page: Page): number {
  return page.words[page.clock];
}

/**
 * Called whenever a record's origin may stop being valid, so that saved cursors notice.
 * InnoDB: `buf_block_modify_clock_inc`.
 */
export function raiseModifyClock(page: Page): void {
  page.words[page.clock]++;
  page.changed = true;
}

/**
 * Empties a page, keeping its number, siblings, index and, on a clustered root, the AUTO_INCREMENT counter.
 * InnoDB: `page_create_empty`.
 */
export function recreatePage(page: Page, shape: IndexShape, level = levelOf(page.bytes)): void {
  const { bytes } = page;
  const format = shape.compact ? COMPACT : REDUNDANT;
  const isNewLevel = level !== levelOf(bytes);
  bytes.fill(0, HEADER.slotCount, shape.clustered ? HEADER.maxTrxId : HEADER.level);
  bytes.fill(0, HEADER_END, bytes.length - TRAILER_BYTES);
  bytes.set(shape.compact ? COMPACT_START : REDUNDANT_START, HEADER_END);
  write16(bytes, HEADER.slotCount, 2);
  write16(bytes, HEADER.heapTop, format.heapStart);
  setHeapCount(bytes, format, 2);
  write16(bytes, HEADER.direction, DIRECTION.none);
  write16(bytes, HEADER.level, level);
  write16(bytes, slotAddress(bytes, 0), format.infimum);
  write16(bytes, slotAddress(bytes, 1), format.supremum);
  raiseModifyClock(page);
  page.redo?.({ type: 'create', shape });
  if (isNewLevel) noteWrite(page, HEADER.level, 2);
}

/** InnoDB: `btr_page_create`. */
export function createIndexPage(page: Page, shape: IndexShape, indexId: number, level: number): void {
  write16(page.bytes, FILE_HEADER.type, PAGE_TYPE.index);
  write64(page.bytes, HEADER.indexId, BigInt(indexId));
  noteWrite(page, FILE_HEADER.type, 2);
  noteWrite(page, HEADER.indexId, 8);
  recreatePage(page, shape, level);
}

/** Overwrites four bytes in place: a sibling link, or the child number of a node pointer. */
export function writePageNumber(page: Page, at: number, number: number): void {
  write32(page.bytes, at, number);
  noteWrite(page, at, 4);
}

export function setSibling(page: Page, side: Side, number: number | null): void {
  writePageNumber(page, side === 'left' ? FILE_HEADER.previous : FILE_HEADER.next, number ?? NO_PAGE);
}

/** InnoDB: `page_set_max_trx_id`. */
export function setMaxTrxId(page: Page, id: bigint): void {
  write64(page.bytes, HEADER.maxTrxId, id);
  noteWrite(page, HEADER.maxTrxId, 8);
}

/** Only secondary leaves keep the field; it never goes down. InnoDB: `page_update_max_trx_id`. */
export function raiseMaxTrxId(page: Page, shape: IndexShape, id: bigint): void {
  if (!shape.clustered && levelOf(page.bytes) === 0 && id > maxTrxId(page.bytes)) setMaxTrxId(page, id);
}
