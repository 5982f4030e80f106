/** The record heap: where a record's bytes come from, and where they go back to. */
import { copyBytes, write16 } from '../bytes';
import { imageOf, type RecordImage, sizeOf } from '../records/fields';
import { heapNumberOf, nextOf, setHeapNumber, setNext, setOwned } from '../records/header';
import type { IndexShape } from '../records/shape';
import { addToHeader, firstFree, HEADER, heapCount, heapTop } from './layout';
import type { Page } from './page';
import { room } from './room';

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

/** Finds room for a record and writes it there, unlinked. Only the first freed record is ever considered. */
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

/** Takes back an unlinked record's bytes: the newest in the heap lowers its top, any other joins the free list. */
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
