/** How much fits in a page. The directory is always budgeted at its worst, a slot for every four records. */
import {
  type Format,
  formatOf,
  garbage,
  heapCount,
  heapTop,
  OWNED_MIN,
  recordCount,
  SLOT_BYTES,
  TRAILER_BYTES,
} from './layout';

/** Field ends have 14 bits, which only a 64 KiB page could outgrow. */
const RECORD_BYTES_LIMIT = 16383;

function emptyRoom(pageSize: number, format: Format): number {
  return pageSize - format.heapStart - TRAILER_BYTES - 2 * SLOT_BYTES;
}

export function capacity(page: Uint8Array): number {
  return emptyRoom(page.length, formatOf(page));
}

/** Any two records must fit in one page, or a split could fail. */
export function recordBytesMax(pageSize: number, format: Format): number {
  return Math.min(emptyRoom(pageSize, format) >> 1, RECORD_BYTES_LIMIT) - 1;
}

/** The bytes that user records take. */
export function dataBytes(page: Uint8Array): number {
  return heapTop(page) - formatOf(page).heapStart - garbage(page);
}

export function directoryBudget(records: number): number {
  return ((SLOT_BYTES * records + OWNED_MIN - 1) / OWNED_MIN) | 0;
}

/** The room at the top of the heap for some more records. */
export function room(page: Uint8Array, records: number): number {
  const heapBytes = heapTop(page) - formatOf(page).heapStart;
  return Math.max(0, capacity(page) - heapBytes - directoryBudget(heapCount(page) - 2 + records));
}

export function roomAfterReorganize(page: Uint8Array, records: number): number {
  return Math.max(0, capacity(page) - dataBytes(page) - directoryBudget(recordCount(page) + records));
}

/** The share of a page that its records and their directory budget take, from 0 to 1. */
export function fill(page: Uint8Array): number {
  return Math.min(1, Math.max(0, (dataBytes(page) + directoryBudget(recordCount(page))) / capacity(page)));
}
