/**
 * The buffer pool: page frames, a descriptor ("block") for each, and a hash from page id to block.
 *
 * Nothing is evicted, so the pool is also where tables live. A block keeps its frame and its latches for good; a freed
 * one waits on the free list for its frame size. What changes the hash or the lists, or walks them, runs
 * under the pool mutex.
 */

import { defineSite, MUTEX_WORDS, RW_LATCH_WORDS, rwLatchAt } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createMutex, createRwLatch } from '../../latches/lifecycle';
import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import type { Thread } from '../../threads/thread';
import { viewOf } from '../format/bytes';
import { PAGE_BYTES_MIN, PAGE_SIZES } from '../format/page-layout';
import type { PageId } from '../trace-events';

const BLOCK_WORDS = 8 + 2 * RW_LATCH_WORDS;

/** There is a block, and a bucket of the page hash, for each smallest frame. */
const blocksMax = (poolBytes: number): number => Math.floor(poolBytes / PAGE_BYTES_MIN);

export const poolRegions = (poolBytes: number): RegionSizes => ({
  pool: MUTEX_WORDS + 16,
  pageHash: blocksMax(poolBytes),
  blocks: blocksMax(poolBytes) * BLOCK_WORDS,
});

declare module '../../threads/memory' {
  interface Regions {
    pool: number;
    pageHash: number;
    blocks: number;
  }
}

const POOL = {
  blocksUsed: MUTEX_WORDS,
  frameBytesUsed: MUTEX_WORDS + 1,
  freeHeads: MUTEX_WORDS + 2,
  freeCounts: MUTEX_WORDS + 2 + PAGE_SIZES.length,
} as const;

/** `next` chains a hash bucket or a free list. */
const BLOCK = { space: 0, number: 1, frame: 2, size: 3, next: 4, modifyClock: 5, latches: 8 } as const;

const POOL_SITE = defineSite('buffer-pool', 1);
const BLOCK_SITE = defineSite('buffer-pool', 2);

export const poolMutex = (memory: Memory): number => memory.at.pool;
export const modifyClockOf = (block: number): number => block + BLOCK.modifyClock;
export const pageLatchOf = (block: number): number => rwLatchAt(block + BLOCK.latches);
/** A page that heads something holds that thing's latch too: a root its tree's, page 0 its tablespace's. */
export const headLatchOf = (block: number): number => rwLatchAt(block + BLOCK.latches + RW_LATCH_WORDS);

const sizeClass = (pageSize: number): number => Math.log2(pageSize / PAGE_BYTES_MIN);

const hashOf = (space: number, number: number): number => (Math.imul(space, 0x9e3779b1) + number) >>> 0;

function bucketOf(memory: Memory, space: number, number: number): number {
  return memory.at.pageHash + (hashOf(space, number) % blocksMax(memory.poolBytes));
}

export function startPool(thread: Thread): void {
  createMutex(thread, poolMutex(thread.memory), POOL_SITE, LEVEL.BUF_POOL);
}

/**
 * Returns 0 if there is no such page. Needs the pool mutex, unless no other thread is running.
 * InnoDB: `buf_pool.page_hash`.
 */
export function findBlock(memory: Memory, space: number, number: number): number {
  const { words } = memory;
  let block = words[bucketOf(memory, space, number)];
  while (block !== 0 && (words[block + BLOCK.number] !== number || words[block + BLOCK.space] !== space)) {
    block = words[block + BLOCK.next];
  }
  return block;
}

const frameViews = new WeakMap<Memory, Map<number, Uint8Array>>();

export function frameOf(memory: Memory, block: number): Uint8Array {
  let views = frameViews.get(memory);
  if (!views) {
    views = new Map();
    frameViews.set(memory, views);
  }
  let view = views.get(block);
  if (!view) {
    const offset = memory.framesByteOffset + memory.words[block + BLOCK.frame];
    view = new Uint8Array(memory.buffer, offset, memory.words[block + BLOCK.size]);
    views.set(block, view);
  }
  return view;
}

/** Where a page was found. Freeing a block raises its modify clock, so this is true while that stands still. */
export interface PageHint {
  readonly id: PageId;
  readonly block: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly clock: number;
}

export function hintFor(memory: Memory, block: number): PageHint {
  const clock = memory.words[modifyClockOf(block)];
  const bytes = frameOf(memory, block);
  return { id: pageIdOf(memory, block), block, bytes, view: viewOf(bytes), clock };
}

/** A page's live bytes without any latch, for checkers and recorders that run while all threads stand still. */
export function peekPage(memory: Memory, { space, number }: PageId): Uint8Array | undefined {
  const block = findBlock(memory, space, number);
  return block === 0 ? undefined : frameOf(memory, block);
}

export function freeBytesFor({ words, at, poolBytes }: Memory, pageSize: number): number {
  const recycled = words[at.pool + POOL.freeCounts + sizeClass(pageSize)] * pageSize;
  return poolBytes - words[at.pool + POOL.frameBytesUsed] + recycled;
}

function unusedBlock(thread: Thread, pageSize: number): number {
  const { words, at, poolBytes } = thread.memory;
  const freeHead = at.pool + POOL.freeHeads + sizeClass(pageSize);
  const recycled = words[freeHead];
  if (recycled !== 0) {
    words[freeHead] = words[recycled + BLOCK.next];
    words[at.pool + POOL.freeCounts + sizeClass(pageSize)]--;
    frameOf(thread.memory, recycled).fill(0);
    return recycled;
  }

  const frame = words[at.pool + POOL.frameBytesUsed];
  assert(frame + pageSize <= poolBytes, 'a page was allocated that had not been reserved');
  const block = at.blocks + words[at.pool + POOL.blocksUsed]++ * BLOCK_WORDS;
  words[at.pool + POOL.frameBytesUsed] += pageSize;
  words[block + BLOCK.frame] = frame;
  words[block + BLOCK.size] = pageSize;
  createRwLatch(thread, pageLatchOf(block), BLOCK_SITE, LEVEL.TREE_NODE);
  return block;
}

/** Gives a page a frame of zeros. InnoDB: `buf_page_create`. */
export function addBlock(thread: Thread, { space, number }: PageId, pageSize: number): number {
  const { words, memory } = thread;
  const block = unusedBlock(thread, pageSize);
  const bucket = bucketOf(memory, space, number);
  words[block + BLOCK.space] = space;
  words[block + BLOCK.number] = number;
  words[block + BLOCK.next] = words[bucket];
  words[bucket] = block;
  return block;
}

/** InnoDB: `buf_page_free`. */
export function removeBlock(memory: Memory, block: number): void {
  const { words, at } = memory;
  let link = bucketOf(memory, words[block + BLOCK.space], words[block + BLOCK.number]);
  while (words[link] !== block) link = words[link] + BLOCK.next;
  words[link] = words[block + BLOCK.next];

  const size = sizeClass(words[block + BLOCK.size]);
  words[block + BLOCK.space] = 0;
  words[block + BLOCK.modifyClock]++;
  words[block + BLOCK.next] = words[at.pool + POOL.freeHeads + size];
  words[at.pool + POOL.freeHeads + size] = block;
  words[at.pool + POOL.freeCounts + size]++;
}

/** Free ones too. */
export function allBlocks({ words, at }: Memory): number[] {
  return Array.from({ length: words[at.pool + POOL.blocksUsed] }, (_, i) => at.blocks + i * BLOCK_WORDS);
}

export function blocksOfSpace(memory: Memory, space: number): number[] {
  return allBlocks(memory).filter((block) => memory.words[block + BLOCK.space] === space);
}

/** A free block's tablespace is 0. */
export function pageIdOf({ words }: Memory, block: number): PageId {
  return { space: words[block + BLOCK.space], number: words[block + BLOCK.number] };
}

export function frameOffsetOf({ words }: Memory, block: number): number {
  return words[block + BLOCK.frame];
}

/** Pages that share a place take turns in it. */
const PLACES = 8192;

/**
 * Every search passes through a root, so threads that took the pool mutex at each fetch would spend their time queuing
 * for it. Each worker therefore remembers where it last found a page, and asks the page hash again only if the block's
 * modify clock has moved. The answer is as good as the hash's, which is also used after the mutex has been left.
 */
export class PageHints {
  private readonly places = new Array<PageHint | null>(PLACES).fill(null);

  constructor(private readonly memory: Memory) {}

  /** Needs the pool mutex. Gives null if there is no such page. */
  find(space: number, number: number): PageHint | null {
    const block = findBlock(this.memory, space, number);
    const found = block === 0 ? null : hintFor(this.memory, block);
    this.places[hashOf(space, number) % PLACES] = found;
    return found;
  }

  /** Needs no latch. Gives null if it is not sure. */
  recall(space: number, number: number): PageHint | null {
    const seen = this.places[hashOf(space, number) % PLACES];
    if (seen === null || seen.id.number !== number || seen.id.space !== space) return null;
    return this.memory.words[modifyClockOf(seen.block)] === seen.clock ? seen : null;
  }
}

const byMemory = new WeakMap<Memory, PageHints>();

export function pageHintsOf(memory: Memory): PageHints {
  let pageHints = byMemory.get(memory);
  if (!pageHints) {
    pageHints = new PageHints(memory);
    byMemory.set(memory, pageHints);
  }
  return pageHints;
}
