/**
 * A tablespace's bookkeeping pages, as they lie in a real file.
 *
 * Page 0 has the space header. It, and every page whose number is a multiple of the page size, has a descriptor for
 * each extent that follows: its owner, its place in a queue, and two bits a page. Page 2 has the segments' inodes.
 */
import { read32 } from './bytes';

export const SPACE_HEADER = {
  id: 38, // FSP_SPACE_ID
  size: 46, // FSP_SIZE
  freeLimit: 50, // FSP_FREE_LIMIT
  flags: 54, // FSP_SPACE_FLAGS
  freeExtents: 62, // FSP_FREE
  sharedExtents: 78, // FSP_FREE_FRAG
  fullSharedExtents: 94, // FSP_FULL_FRAG
  nextSegmentId: 110, // FSP_SEG_ID
} as const;

export const DESCRIPTOR = {
  segmentId: 0, // XDES_ID
  node: 8, // XDES_FLST_NODE
  state: 20, // XDES_STATE
  bitmap: 24, // XDES_BITMAP
} as const;
export const EXTENT_STATE = {
  free: 1, // XDES_FREE
  shared: 2, // XDES_FREE_FRAG
  fullShared: 3, // XDES_FULL_FRAG
  segment: 4, // XDES_FSEG
} as const;
export const INODE = {
  id: 0, // FSEG_ID
  partlyUsedPages: 8, // FSEG_NOT_FULL_N_USED
  partlyUsed: 28, // FSEG_NOT_FULL
  full: 44, // FSEG_FULL
  magic: 60, // FSEG_MAGIC_N
  singlePages: 64, // FSEG_FRAG_ARR
} as const;

export const FIRST_INODE_PAGE = 2;
export const FULL_CRC32_FLAG = 1 << 4;
const DESCRIPTORS_START = 150;

export function extentPages(pageSize: number): number {
  return Math.max(64, 2 ** 20 / pageSize);
}

export function descriptorBytes(pageSize: number): number {
  return DESCRIPTOR.bitmap + extentPages(pageSize) / 4;
}

export interface FileAddress {
  readonly page: number;
  readonly offset: number;
}

export function descriptorAddress(pageSize: number, number: number): FileAddress {
  const within = number % pageSize;
  const offset = DESCRIPTORS_START + Math.floor(within / extentPages(pageSize)) * descriptorBytes(pageSize);
  return { page: number - within, offset };
}

export function firstPageDescribedAt(pageSize: number, { page, offset }: FileAddress): number {
  return page + Math.floor((offset - DESCRIPTORS_START) / descriptorBytes(pageSize)) * extentPages(pageSize);
}

/** The byte of a descriptor page, and the bit in it, that is 1 while a page is free. */
export function freeBitOf(pageSize: number, number: number): { at: number; mask: number } {
  const bit = (number % extentPages(pageSize)) * 2;
  return { at: descriptorAddress(pageSize, number).offset + DESCRIPTOR.bitmap + (bit >> 3), mask: 1 << (bit & 7) };
}

/** Reads a page of one tablespace, from a file, a recording or the pool. */
export type PageReader = (number: number) => Uint8Array | undefined;

/** A freed page may keep its old bytes, so only the descriptors can tell which pages count. */
export function pagesInUse(readPage: PageReader, pageCountMax = Number.POSITIVE_INFINITY): number[] {
  const header = readPage(0);
  if (!header) return [];
  const pageSize = header.length;
  const limit = Math.min(read32(header, SPACE_HEADER.freeLimit), pageCountMax);
  const numbers: number[] = [];
  for (let start = 0; start < limit; start += pageSize) {
    const descriptors = readPage(start);
    for (let number = start; descriptors && number < Math.min(limit, start + pageSize); number++) {
      const { at, mask } = freeBitOf(pageSize, number);
      if ((descriptors[at] & mask) === 0) numbers.push(number);
    }
  }
  return numbers;
}
