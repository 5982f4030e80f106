/**
 * The fixed parts of an index page.
 *
 *   file header | page header | infimum, supremum | record heap -> ... free ... <- directory | trailer
 *   0             38            94                                                             P - 8
 */
import { read16, read32, read64, write16 } from './bytes';

export const PAGE_SIZES = [4096, 8192, 16384, 32768, 65536] as const;
export const PAGE_BYTES_MIN = Math.min(...PAGE_SIZES);
export const PAGE_BYTES_MAX = Math.max(...PAGE_SIZES);

export const FILE_HEADER = { checksum: 0, number: 4, previous: 8, next: 12, lsn: 16, type: 24, space: 34 } as const;
export const FILE_HEADER_BYTES = 38;
export const TRAILER_BYTES = 8;
export const NO_PAGE = 0xffffffff;
export const PAGE_TYPE = { inodes: 3, fileHeader: 8, descriptors: 9, instantRoot: 18, index: 17855 } as const;

export const HEADER = {
  slotCount: 38,
  heapTop: 40,
  heapCount: 42,
  firstFree: 44,
  garbage: 46,
  lastInsert: 48,
  direction: 50,
  directionCount: 52,
  recordCount: 54,
  maxTrxId: 56,
  level: 64,
  indexId: 66,
  leafSegment: 74,
  topSegment: 84,
} as const;
export const HEADER_END = 94;

export const DIRECTION = { left: 1, right: 2, none: 5 } as const;
export const SLOT_BYTES = 2;
export const OWNED_MIN = 4;
export const OWNED_MAX = 8;

const COMPACT_FLAG = 0x8000;

export interface Format {
  readonly compact: boolean;
  readonly infimum: number;
  readonly supremum: number;
  readonly heapStart: number;
  /** The part of a record's header that every record has. */
  readonly fixedHeaderBytes: number;
}

export const COMPACT: Format = { compact: true, infimum: 99, supremum: 112, heapStart: 120, fixedHeaderBytes: 5 };
export const REDUNDANT: Format = { compact: false, infimum: 101, supremum: 116, heapStart: 125, fixedHeaderBytes: 6 };

export const isCompactPage = (page: Uint8Array): boolean => page[HEADER.heapCount] >= COMPACT_FLAG >> 8;

export function formatOf(page: Uint8Array): Format {
  return isCompactPage(page) ? COMPACT : REDUNDANT;
}

export const slotCount = (page: Uint8Array): number => read16(page, HEADER.slotCount);
export const heapTop = (page: Uint8Array): number => read16(page, HEADER.heapTop);
export const heapCount = (page: Uint8Array): number => read16(page, HEADER.heapCount) & ~COMPACT_FLAG;
export const firstFree = (page: Uint8Array): number => read16(page, HEADER.firstFree);
export const garbage = (page: Uint8Array): number => read16(page, HEADER.garbage);
export const lastInsert = (page: Uint8Array): number => read16(page, HEADER.lastInsert);
export const direction = (page: Uint8Array): number => read16(page, HEADER.direction) & 7;
export const directionCount = (page: Uint8Array): number => read16(page, HEADER.directionCount);
export const recordCount = (page: Uint8Array): number => read16(page, HEADER.recordCount);
export const maxTrxId = (page: Uint8Array): bigint => read64(page, HEADER.maxTrxId);
export const levelOf = (page: Uint8Array): number => read16(page, HEADER.level);
export const indexIdOf = (page: Uint8Array): bigint => read64(page, HEADER.indexId);
export const pageTypeOf = (page: Uint8Array): number => read16(page, FILE_HEADER.type);

export function setHeapCount(page: Uint8Array, format: Format, count: number): void {
  write16(page, HEADER.heapCount, count | (format.compact ? COMPACT_FLAG : 0));
}

export function addToHeader(page: Uint8Array, field: number, amount: number): void {
  write16(page, field, read16(page, field) + amount);
}

export function siblingOf(page: Uint8Array, side: 'left' | 'right'): number | null {
  const number = read32(page, side === 'left' ? FILE_HEADER.previous : FILE_HEADER.next);
  return number === NO_PAGE ? null : number;
}

export function hasSiblings(page: Uint8Array): boolean {
  return siblingOf(page, 'left') !== null || siblingOf(page, 'right') !== null;
}

export function slotAddress(page: Uint8Array, slot: number): number {
  return page.length - TRAILER_BYTES - SLOT_BYTES * (slot + 1);
}

export function slotOwner(page: Uint8Array, slot: number): number {
  return read16(page, slotAddress(page, slot));
}
