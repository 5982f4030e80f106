/**
 * The extents of a tablespace. An extent is free, belongs to one segment, or is shared out in single pages.
 * Here an extent is named by any page in it.
 */
import { assert } from '../../threads/assert';
import {
  DESCRIPTOR,
  descriptorAddress,
  descriptorBytes,
  EXTENT_STATE,
  extentPages,
  type FileAddress,
  firstPageDescribedAt,
  freeBitOf,
  SPACE_HEADER,
} from '../format/space-layout';
import {
  bytesToChange,
  bytesToRead,
  enqueue,
  firstInQueue,
  plus,
  readNumber,
  removeFromQueue,
  type Space,
  startQueue,
  writeNumber,
} from './queues';

export const EXTENTS_PER_GROWTH = 4;
const PAGES_SPARE_WHILE_SMALL = 2;

const inHeader = (offset: number): FileAddress => ({ page: 0, offset });
const SIZE = inHeader(SPACE_HEADER.size);
const FREE_LIMIT = inHeader(SPACE_HEADER.freeLimit);
const FREE = inHeader(SPACE_HEADER.freeExtents);
const SHARED = inHeader(SPACE_HEADER.sharedExtents);
const FULL_SHARED = inHeader(SPACE_HEADER.fullSharedExtents);

export function descriptorField(space: Space, extent: number, field: number): FileAddress {
  return plus(descriptorAddress(space.pageSize, extent), field);
}

export function stateOf(space: Space, extent: number): number {
  return readNumber(space, descriptorField(space, extent, DESCRIPTOR.state));
}

export function firstExtentIn(space: Space, queue: FileAddress): number | null {
  const node = firstInQueue(space, queue);
  return node && firstPageDescribedAt(space.pageSize, node);
}

/** Takes an extent out of one queue and puts it at the end of another. */
export function moveExtent(
  space: Space,
  extent: number,
  from: FileAddress | null,
  to: FileAddress,
  state: number,
): void {
  const node = descriptorField(space, extent, DESCRIPTOR.node);
  if (from) removeFromQueue(space, from, node);
  enqueue(space, to, node);
  writeNumber(space, descriptorField(space, extent, DESCRIPTOR.state), state);
}

export function claimFreeExtent(space: Space, extent: number, to: FileAddress, state: number): void {
  moveExtent(space, extent, FREE, to, state);
}

/** InnoDB: `fsp_free_extent`. */
export function returnExtent(space: Space, extent: number, from: FileAddress): void {
  moveExtent(space, extent, from, FREE, EXTENT_STATE.free);
}

function isPageFree(space: Space, number: number): boolean {
  const { at, mask } = freeBitOf(space.pageSize, number);
  return (bytesToRead(space, number - (number % space.pageSize))[at] & mask) !== 0;
}

export function setPageFree(space: Space, number: number, free: boolean): void {
  assert(isPageFree(space, number) !== free, `page ${number} is already ${free ? 'free' : 'in use'}`);
  const { at, mask } = freeBitOf(space.pageSize, number);
  bytesToChange(space, number - (number % space.pageSize))[at] ^= mask;
  if (number >= readNumber(space, SIZE)) writeNumber(space, SIZE, number + 1);
}

/** The first free page of an extent from a given page upward, wrapping round. InnoDB: `xdes_find_free`. */
export function freePageFrom(space: Space, from: number): number | null {
  const pages = extentPages(space.pageSize);
  const start = from - (from % pages);
  for (let i = 0; i < pages; i++)
    if (isPageFree(space, start + ((from + i) % pages))) return start + ((from + i) % pages);
  return null;
}

/** InnoDB: `xdes_get_n_used`. */
export function usedPagesIn(space: Space, extent: number): number {
  const pages = extentPages(space.pageSize);
  const start = extent - (extent % pages);
  let used = 0;
  for (let number = start; number < start + pages; number++) if (!isPageFree(space, number)) used++;
  return used;
}

/**
 * Describes the extent at the free limit. One that starts with a descriptor page and its bitmap page is shared.
 * InnoDB: `fsp_fill_free_list`.
 */
function raiseFreeLimit(space: Space): void {
  const extent = readNumber(space, FREE_LIMIT);
  const { page, offset } = descriptorAddress(space.pageSize, extent);
  bytesToChange(space, page).fill(0xff, offset + DESCRIPTOR.bitmap, offset + descriptorBytes(space.pageSize));
  writeNumber(space, FREE_LIMIT, extent + extentPages(space.pageSize));
  if (extent === page) {
    setPageFree(space, page, false);
    setPageFree(space, page + 1, false);
    moveExtent(space, extent, null, SHARED, EXTENT_STATE.shared);
  } else {
    moveExtent(space, extent, null, FREE, EXTENT_STATE.free);
  }
}

export function startExtents(space: Space): void {
  for (const queue of [FREE, SHARED, FULL_SHARED]) startQueue(space, queue);
  raiseFreeLimit(space);
}

export function firstFreeExtent(space: Space): number {
  if (firstExtentIn(space, FREE) === null) {
    const isSmall = readNumber(space, SIZE) < extentPages(space.pageSize);
    for (let i = 0; i < (isSmall ? 1 : EXTENTS_PER_GROWTH); i++) raiseFreeLimit(space);
    writeNumber(space, SIZE, readNumber(space, FREE_LIMIT));
  }
  const extent = firstExtentIn(space, FREE);
  assert(extent !== null, 'the file grew but has no free extent');
  return extent;
}

/** A file smaller than an extent grows page by page, just before a change that might need pages. */
export function growSmallFile(space: Space): void {
  const size = readNumber(space, SIZE);
  if (size >= extentPages(space.pageSize)) return;
  writeNumber(space, SIZE, Math.max(size, usedPagesIn(space, 0) + PAGES_SPARE_WHILE_SMALL));
}

export function usableHint(space: Space, hint: number): number {
  return hint < Math.min(readNumber(space, SIZE), readNumber(space, FREE_LIMIT)) ? hint : 0;
}

function sharedExtentFor(space: Space, hint: number): number {
  if (stateOf(space, hint) === EXTENT_STATE.shared) return hint;
  const withRoom = firstExtentIn(space, SHARED);
  if (withRoom !== null) return withRoom;
  const isHintFree = stateOf(space, hint) === EXTENT_STATE.free;
  const from = isHintFree ? hint : firstFreeExtent(space) + (hint % extentPages(space.pageSize));
  claimFreeExtent(space, from, SHARED, EXTENT_STATE.shared);
  return from;
}

/** InnoDB: `fsp_alloc_free_page`. */
export function takeSharedPage(space: Space, hint: number): number {
  const number = freePageFrom(space, sharedExtentFor(space, hint));
  assert(number !== null, 'a shared extent with room has no free page');
  setPageFree(space, number, false);
  if (freePageFrom(space, number) === null) moveExtent(space, number, SHARED, FULL_SHARED, EXTENT_STATE.fullShared);
  return number;
}

/** InnoDB: `fsp_free_page`. */
export function returnSharedPage(space: Space, number: number): void {
  if (stateOf(space, number) === EXTENT_STATE.fullShared) {
    moveExtent(space, number, FULL_SHARED, SHARED, EXTENT_STATE.shared);
  }
  setPageFree(space, number, true);
  if (usedPagesIn(space, number) === 0) returnExtent(space, number, SHARED);
}
