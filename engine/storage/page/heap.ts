/**
 * The record heap: how much fits in a page, where a record's bytes come from, and where they go back to.
 * The directory is always budgeted at its worst, a slot for every four records.
 */

import { copyBytes, write16 } from '../format/bytes';
import {
  addToHeader,
  type Format,
  firstFree,
  formatOf,
  garbage,
  HEADER,
  heapCount,
  heapTop,
  OWNED_MIN,
  recordCount,
  SLOT_BYTES,
  TRAILER_BYTES,
} from '../format/page-layout';
import { imageOf, type RecordImage, sizeOf } from '../record/fields';
import { heapNumberOf, nextOf, setHeapNumber, setNext, setOwned } from '../record/header';
import type { IndexShape } from '../record/shape';
import type { Page } from './page';

/** Field ends have 14 bits, which only a 64 KiB page could outgrow. */
const RECORD_BYTES_LIMIT = 16383;

function emptyRoom(pageSize: number, format: Format): number {
  return pageSize - format.heapStart - TRAILER_BYTES - 2 * SLOT_BYTES;
}

/** InnoDB: `page_get_free_space_of_empty`. */
export function capacity(page: Uint8Array): number {
  return emptyRoom(page.length, formatOf(page));
}

/** Any two records must fit in one page, or a split could fail. */
export function recordBytesMax(pageSize: number, format: Format): number {
  return Math.min(emptyRoom(pageSize, format) >> 1, RECORD_BYTES_LIMIT) - 1;
}

/** The bytes that user records take. InnoDB: `page_get_data_size`. */
export function dataBytes(page: Uint8Array): number {
  return heapTop(page) - formatOf(page).heapStart - garbage(page);
}

/** InnoDB: `page_dir_calc_reserved_space`. */
export function directoryBudget(records: number): number {
  return ((SLOT_BYTES * records + OWNED_MIN - 1) / OWNED_MIN) | 0;
}

/** The room at the top of the heap for some more records. InnoDB: `page_get_max_insert_size`. */
export function room(page: Uint8Array, records: number): number {
  const heapBytes = heapTop(page) - formatOf(page).heapStart;
  return Math.max(0, capacity(page) - heapBytes - directoryBudget(heapCount(page) - 2 + records));
}

/** InnoDB: `page_get_max_insert_size_after_reorganize`. */
export function roomAfterReorganize(page: Uint8Array, records: number): number {
  return Math.max(0, capacity(page) - dataBytes(page) - directoryBudget(recordCount(page) + records));
}

/** The share of a page that its records and their directory budget take, from 0 to 1. */
export function fill(page: Uint8Array): number {
  return Math.min(1, Math.max(0, (dataBytes(page) + directoryBudget(recordCount(page))) / capacity(page)));
}

/** Heap numbers have 13 bits. */
export const HEAP_COUNT_MAX = 8191;

function place(page: Page, record: RecordImage, first: number, heapNumber: number): number {
  const { bytes } = page;
  const origin = first + record.origin - record.first;
  copyBytes(record.bytes, record.first, record.end, bytes, first);
  setOwned(bytes, origin, 0);
  setNext(bytes, origin, 0);
  setHeapNumber(bytes, origin, heapNumber);
  page.changed = true;
  return origin;
}

/**
 * Finds room for a record and writes it there, unlinked. Only the first freed record is ever considered.
 * InnoDB: `page_mem_alloc_heap`.
 */
export function allocateRecord(page: Page, shape: IndexShape, record: RecordImage): number | null {
  const { bytes } = page;
  const size = sizeOf(record);
  const freed = firstFree(bytes) === 0 ? null : imageOf(bytes, firstFree(bytes), shape);
  if (freed && sizeOf(freed) >= size) {
    write16(bytes, HEADER.firstFree, nextOf(bytes, freed.origin));
    // What is left over stays garbage, on no list, until the page is reorganized.
    addToHeader(bytes, HEADER.garbage, -size);
    const origin = place(page, record, freed.first, heapNumberOf(bytes, freed.origin));
    page.trace?.({ kind: 'free-record-reused', page: page.id, origin, size, leftover: sizeOf(freed) - size });
    return origin;
  }

  if (room(bytes, 1) < size || heapCount(bytes) >= HEAP_COUNT_MAX) return null;
  const origin = place(page, record, heapTop(bytes), heapCount(bytes));
  addToHeader(bytes, HEADER.heapTop, size);
  addToHeader(bytes, HEADER.heapCount, 1);
  page.trace?.({ kind: 'heap-allocated', page: page.id, origin, size, firstFreedSize: freed ? sizeOf(freed) : 0 });
  return origin;
}

/**
 * Takes back an unlinked record's bytes: the newest in the heap lowers its top, any other joins the free list.
 * InnoDB: `page_mem_free`.
 */
export function releaseRecord(page: Page, record: RecordImage): void {
  const { bytes } = page;
  const { first, origin, end } = record;
  if (heapNumberOf(bytes, origin) === heapCount(bytes) - 1) {
    addToHeader(bytes, HEADER.garbage, end - heapTop(bytes));
    addToHeader(bytes, HEADER.heapCount, -1);
    write16(bytes, HEADER.heapTop, first);
    bytes.fill(0, first, end);
    page.trace?.({ kind: 'heap-shrunk', page: page.id, size: sizeOf(record) });
  } else {
    setNext(bytes, origin, firstFree(bytes));
    write16(bytes, HEADER.firstFree, origin);
    addToHeader(bytes, HEADER.garbage, sizeOf(record));
    bytes.fill(0, origin, end);
    page.trace?.({ kind: 'record-freed', page: page.id, origin, size: sizeOf(record) });
  }
}
