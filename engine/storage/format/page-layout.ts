/**
 * The fixed parts of an index page. Offsets count from the page's start, and each has InnoDB's name beside it.
 *
 *   file header | page header | infimum, supremum | record heap -> ... free ... <- directory | trailer
 *   0             38            94                                                             P - 8
 */
import { read16, read32, read64, write16 } from './bytes';

export const PAGE_SIZES = [4096, 8192, 16384, 32768, 65536] as const;
export const PAGE_BYTES_MIN = Math.min(...PAGE_SIZES);
export const PAGE_BYTES_MAX = Math.max(...PAGE_SIZES);

export const FILE_HEADER = {
  checksum: 0, // FIL_PAGE_SPACE_OR_CHKSUM
  number: 4, // FIL_PAGE_OFFSET
  previous: 8, // FIL_PAGE_PREV
  next: 12, // FIL_PAGE_NEXT
  lsn: 16, // FIL_PAGE_LSN
  type: 24, // FIL_PAGE_TYPE
  flushLsnOrKeyVersion: 26, // FIL_PAGE_FILE_FLUSH_LSN_OR_KEY_VERSION
  space: 34, // FIL_PAGE_SPACE_ID
} as const;
export const FILE_HEADER_BYTES = 38;
export const TRAILER_BYTES = 8;
export const NO_PAGE = 0xffffffff;
export const PAGE_TYPE = {
  inodes: 3, // FIL_PAGE_INODE
  fileHeader: 8, // FIL_PAGE_TYPE_FSP_HDR
  descriptors: 9, // FIL_PAGE_TYPE_XDES
  instantRoot: 18, // FIL_PAGE_TYPE_INSTANT
  index: 17855, // FIL_PAGE_INDEX
} as const;

export const HEADER = {
  slotCount: 38, // PAGE_N_DIR_SLOTS
  heapTop: 40, // PAGE_HEAP_TOP
  heapCount: 42, // PAGE_N_HEAP
  firstFree: 44, // PAGE_FREE
  garbage: 46, // PAGE_GARBAGE
  lastInsert: 48, // PAGE_LAST_INSERT
  direction: 50, // PAGE_DIRECTION
  directionCount: 52, // PAGE_N_DIRECTION
  recordCount: 54, // PAGE_N_RECS
  maxTrxId: 56, // PAGE_MAX_TRX_ID
  level: 64, // PAGE_LEVEL
  indexId: 66, // PAGE_INDEX_ID
  leafSegment: 74, // PAGE_BTR_SEG_LEAF
  topSegment: 84, // PAGE_BTR_SEG_TOP
} as const;
export const HEADER_END = 94;

export const DIRECTION = { left: 1, right: 2, none: 5 } as const;
export const SLOT_BYTES = 2;
export const OWNED_MIN = 4; // PAGE_DIR_SLOT_MIN_N_OWNED
export const OWNED_MAX = 8; // PAGE_DIR_SLOT_MAX_N_OWNED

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
