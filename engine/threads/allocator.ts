/**
 * Allocates and frees runs of words inside one region of the shared memory, by the buddy system.
 * InnoDB: `buf_buddy_alloc`, which cuts frames into compressed pages in the same way.
 *
 * A block's size is a power of two, and the exponent is its size class. Each class has a list of its free blocks. A
 * request takes the smallest free block that is large enough, and halves it for as long as a half will do. The two
 * halves are buddies, and join again once both are free, so memory that held small runs can later hold a large one.
 *
 * The region starts with the heads of the lists, and the blocks follow. A block's first word gives its class and whether
 * it is free; the rest is the caller's run, or the links of a free block. Nothing here locks: whoever owns the region
 * guards it.
 */
import { assert } from './assert';

export interface Arena {
  readonly words: Int32Array;
  /** Where the region starts. It has `arenaWords(capacityWords)` words. */
  readonly address: number;
  /** A power of two. */
  readonly capacityWords: number;
}

const BLOCK = { tag: 0, run: 1, next: 1, previous: 2 } as const;
/** The smallest block has room for the links. */
const CLASS_MIN = 2;
const CLASSES = 32;
const NONE = 0;

/** The size of the region that an arena needs. */
export const arenaWords = (capacityWords: number): number => CLASSES + capacityWords;

const classFor = (blockWords: number): number => Math.max(CLASS_MIN, Math.ceil(Math.log2(blockWords)));
const firstBlock = ({ address }: Arena): number => address + CLASSES;

/** A tag is the class of a block in use, and the negated class of a free one. */
const freeTag = (sizeClass: number): number => -sizeClass;

function addToFreeList({ words, address }: Arena, block: number, sizeClass: number): void {
  const next = words[address + sizeClass];
  words[block + BLOCK.tag] = freeTag(sizeClass);
  words[block + BLOCK.next] = next;
  words[block + BLOCK.previous] = NONE;
  if (next !== NONE) words[next + BLOCK.previous] = block;
  words[address + sizeClass] = block;
}

function takeFromFreeList({ words, address }: Arena, block: number, sizeClass: number): void {
  const next = words[block + BLOCK.next];
  const previous = words[block + BLOCK.previous];
  words[previous === NONE ? address + sizeClass : previous + BLOCK.next] = next;
  if (next !== NONE) words[next + BLOCK.previous] = previous;
}

/** Makes the whole arena one free block. It must be called before the first allocation. */
export function resetArena(arena: Arena): void {
  const { words, address, capacityWords } = arena;
  assert(2 ** classFor(capacityWords) === capacityWords, "an arena's capacity is not a power of two");
  words.fill(NONE, address, firstBlock(arena));
  addToFreeList(arena, firstBlock(arena), classFor(capacityWords));
}

/**
 * The address of a run of at least so many words, which are not cleared. Null if no free block is large enough, and
 * then nothing has changed.
 */
export function allocateRun(arena: Arena, runWords: number): number | null {
  const { words, address } = arena;
  const wanted = classFor(BLOCK.run + runWords);
  let sizeClass = wanted;
  while (sizeClass < CLASSES && words[address + sizeClass] === NONE) sizeClass++;
  if (sizeClass >= CLASSES) return null;
  const block = words[address + sizeClass];
  takeFromFreeList(arena, block, sizeClass);
  while (sizeClass > wanted) {
    sizeClass--;
    addToFreeList(arena, block + (1 << sizeClass), sizeClass);
  }
  words[block + BLOCK.tag] = wanted;
  return block + BLOCK.run;
}

/** InnoDB: `buf_buddy_free`. */
export function freeRun(arena: Arena, run: number): void {
  const { words, capacityWords } = arena;
  const first = firstBlock(arena);
  let block = run - BLOCK.run;
  let sizeClass = words[block + BLOCK.tag];
  assert(sizeClass >= CLASS_MIN && block >= first && block < first + capacityWords, 'a freed run was not in use');
  // The tag outlasts a join with a lower buddy, and so catches a second free.
  words[block + BLOCK.tag] = freeTag(sizeClass);
  for (; 1 << sizeClass < capacityWords; sizeClass++) {
    // The offsets of two buddies differ only in the bit of their size.
    const buddy = first + ((block - first) ^ (1 << sizeClass));
    if (words[buddy + BLOCK.tag] !== freeTag(sizeClass)) break;
    takeFromFreeList(arena, buddy, sizeClass);
    block = Math.min(block, buddy);
  }
  addToFreeList(arena, block, sizeClass);
}
