/**
 * Segments, and the choice of a new page's number.
 *
 * An index has one segment for its leaves and one for the rest. A segment starts on single pages from shared extents;
 * once it uses half an extent's worth it takes whole extents, so that neighbours in the tree lie near in the file.
 */
import { assert } from '../../threads/assert';
import { NO_PAGE, TRAILER_BYTES } from '../format/page-layout';
import { DESCRIPTOR, EXTENT_STATE, extentPages, type FileAddress, INODE, SPACE_HEADER } from '../format/space-layout';
import type { Side } from '../trace-events';
import {
  claimFreeExtent,
  descriptorField,
  firstExtentIn,
  firstFreeExtent,
  freePageFrom,
  moveExtent,
  returnExtent,
  returnSharedPage,
  setPageFree,
  stateOf,
  takeSharedPage,
  usableHint,
  usedPagesIn,
} from './extents';
import { plus, queueLength, readNumber, type Space, startQueue, writeNumber } from './queues';

/** A segment is named by the address of its inode. */
export type Segment = FileAddress;

const INODES_START = 50;
const INODE_MAGIC = 97937874;
const SPARE_EXTENTS_MAX = 4;
/** Ids have 8 bytes, of which the low 4 are enough. */
const LOW_HALF = 4;

const singlePagesMax = (space: Space): number => extentPages(space.pageSize) / 2;
const idOf = (space: Space, segment: Segment): number => readNumber(space, plus(segment, INODE.id + LOW_HALF));
const ownerField = (space: Space, extent: number): FileAddress =>
  descriptorField(space, extent, DESCRIPTOR.segmentId + LOW_HALF);

function singlePageSlots(space: Space, segment: Segment): FileAddress[] {
  return Array.from({ length: singlePagesMax(space) }, (_, i) => plus(segment, INODE.singlePages + 4 * i));
}

function replaceSinglePage(space: Space, segment: Segment, old: number, number: number): void {
  const slot = singlePageSlots(space, segment).find((at) => readNumber(space, at) === old);
  assert(slot, 'a single page is missing from its segment');
  writeNumber(space, slot, number);
}

function countPartlyUsedPages(space: Space, segment: Segment, amount: number): void {
  const counter = plus(segment, INODE.partlyUsedPages);
  writeNumber(space, counter, readNumber(space, counter) + amount);
}

/** Returns null if the inode page is full. InnoDB: `fseg_create`. */
export function createSegment(space: Space, inodePage: number): Segment | null {
  const inodeBytes = INODE.singlePages + 4 * singlePagesMax(space);
  for (let offset = INODES_START; offset + inodeBytes <= space.pageSize - TRAILER_BYTES; offset += inodeBytes) {
    const segment = { page: inodePage, offset };
    if (idOf(space, segment) !== 0) continue;
    const counter = { page: 0, offset: SPACE_HEADER.nextSegmentId + LOW_HALF };
    const id = Math.max(1, readNumber(space, counter));
    writeNumber(space, counter, id + 1);
    writeNumber(space, plus(segment, INODE.id + LOW_HALF), id);
    writeNumber(space, plus(segment, INODE.magic), INODE_MAGIC);
    for (const queue of [INODE.partlyUsed, INODE.full]) startQueue(space, plus(segment, queue));
    for (const slot of singlePageSlots(space, segment)) writeNumber(space, slot, NO_PAGE);
    return segment;
  }
  return null;
}

/** All its pages must have been freed. */
export function dropSegment(space: Space, segment: Segment): void {
  writeNumber(space, plus(segment, INODE.id + LOW_HALF), 0);
}

function measure(space: Space, segment: Segment): { used: number; held: number } {
  const pages = extentPages(space.pageSize);
  const singles = singlePageSlots(space, segment).filter((at) => readNumber(space, at) !== NO_PAGE).length;
  const settled = singles + queueLength(space, plus(segment, INODE.full)) * pages;
  return {
    used: settled + readNumber(space, plus(segment, INODE.partlyUsedPages)),
    held: settled + queueLength(space, plus(segment, INODE.partlyUsed)) * pages,
  };
}

function claimExtentOf(space: Space, segment: Segment, number: number): number {
  claimFreeExtent(space, number, plus(segment, INODE.partlyUsed), EXTENT_STATE.segment);
  writeNumber(space, ownerField(space, number), idOf(space, segment));
  return number;
}

/** A free page in an extent of the segment's own, or null if the segment should take a single page. */
function choosePage(space: Space, segment: Segment, hint: number, side: Side | null): number | null {
  const pages = extentPages(space.pageSize);
  const state = stateOf(space, hint);
  const isOwn = state === EXTENT_STATE.segment && readNumber(space, ownerField(space, hint)) === idOf(space, segment);
  const nearHint = isOwn ? freePageFrom(space, hint) : null;
  if (nearHint !== null) return nearHint;

  const { used, held } = measure(space, segment);
  const isLarge = used >= singlePagesMax(space);
  if (isLarge && held - used < Math.min(held >> 3, SPARE_EXTENTS_MAX * pages)) {
    if (state === EXTENT_STATE.free) return claimExtentOf(space, segment, hint);
    if (side) return claimExtentOf(space, segment, firstFreeExtent(space) + (side === 'right' ? 0 : pages - 1));
  }
  const partlyUsed = firstExtentIn(space, plus(segment, INODE.partlyUsed));
  if (partlyUsed !== null) return freePageFrom(space, partlyUsed);
  return isLarge ? claimExtentOf(space, segment, firstFreeExtent(space)) : null;
}

/** `side` says which way the tree is growing, if that is known. InnoDB: `fseg_alloc_free_page_low`. */
export function allocatePageNumber(space: Space, segment: Segment, wanted: number, side: Side | null): number {
  const hint = usableHint(space, wanted);
  const number = choosePage(space, segment, hint, side);
  if (number === null) {
    const single = takeSharedPage(space, hint);
    replaceSinglePage(space, segment, NO_PAGE, single);
    return single;
  }
  setPageFree(space, number, false);
  countPartlyUsedPages(space, segment, 1);
  if (freePageFrom(space, number) === null) {
    moveExtent(space, number, plus(segment, INODE.partlyUsed), plus(segment, INODE.full), EXTENT_STATE.segment);
    countPartlyUsedPages(space, segment, -extentPages(space.pageSize));
  }
  return number;
}

/** InnoDB: `fseg_free_page_low`. */
export function freePageNumber(space: Space, segment: Segment, number: number): void {
  if (stateOf(space, number) !== EXTENT_STATE.segment) {
    replaceSinglePage(space, segment, number, NO_PAGE);
    returnSharedPage(space, number);
    return;
  }
  if (freePageFrom(space, number) === null) {
    moveExtent(space, number, plus(segment, INODE.full), plus(segment, INODE.partlyUsed), EXTENT_STATE.segment);
    countPartlyUsedPages(space, segment, extentPages(space.pageSize));
  }
  setPageFree(space, number, true);
  countPartlyUsedPages(space, segment, -1);
  if (usedPagesIn(space, number) === 0) returnExtent(space, number, plus(segment, INODE.partlyUsed));
}
