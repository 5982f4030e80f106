/** Reading the lists of a page that may be damaged: each stops at the first record that cannot be there. */
import { nextOf } from '../records/header';
import { firstFree, formatOf, HEADER_END, SLOT_BYTES, slotCount, slotOwner, TRAILER_BYTES } from './layout';

export function canBeOrigin(page: Uint8Array, origin: number): boolean {
  const { infimum, supremum, heapStart, fixedHeaderBytes } = formatOf(page);
  const inHeap = origin >= heapStart + fixedHeaderBytes && origin < page.length - TRAILER_BYTES;
  return inHeap || origin === infimum || origin === supremum;
}

function follow(page: Uint8Array, from: number, seen: Set<number>): number[] {
  const origins: number[] = [];
  for (let origin = from; canBeOrigin(page, origin) && !seen.has(origin); origin = nextOf(page, origin)) {
    seen.add(origin);
    origins.push(origin);
  }
  return origins;
}

/** The user records in key order, and whether the list reached the supremum. */
export function readableRecords(page: Uint8Array): { origins: number[]; complete: boolean } {
  const { infimum, supremum } = formatOf(page);
  const origins = follow(page, nextOf(page, infimum), new Set([infimum, supremum]));
  return { origins, complete: nextOf(page, origins.at(-1) ?? infimum) === supremum };
}

export function readableFreeList(page: Uint8Array, listed: readonly number[]): number[] {
  const { infimum, supremum } = formatOf(page);
  return follow(page, firstFree(page), new Set([infimum, supremum, ...listed]));
}

/** What each slot points at, for as many slots as the page could hold. */
export function readableSlots(page: Uint8Array): number[] {
  const count = Math.min(slotCount(page), (page.length - TRAILER_BYTES - HEADER_END) / SLOT_BYTES);
  return Array.from({ length: count }, (_, slot) => slotOwner(page, slot));
}
