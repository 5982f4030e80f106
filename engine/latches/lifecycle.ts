/**
 * Creating and freeing latches. Each kind is kept on a global list, so that reports can find them all.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, where the lists are `mutex_list` and `rw_lock_list`.
 */
import { assert } from '../threads/assert';
import type { Memory, RegionSizes } from '../threads/memory';
import { RING_REGIONS } from '../threads/parallel';
import type { Thread } from '../threads/thread';
import { THREAD_REGIONS } from '../threads/thread';
import { HOLD_REGIONS } from './holds';
import { LATCH_REGIONS, MUTEX, MUTEX_WORDS, NOT_YET_RESERVED, RW_LATCH, RW_LATCH_WORDS, WRITER } from './layout';
import { LEVEL } from './levels';
import { enterAsOneStep, exitAsOneStep } from './mutex';

/** All that threads and their latches need. */
export const THREAD_AND_LATCH_REGIONS: RegionSizes = {
  ...THREAD_REGIONS,
  ...LATCH_REGIONS,
  ...HOLD_REGIONS,
  ...RING_REGIONS,
};

const MUTEX_MAGIC = 979585;
const RW_LATCH_MAGIC = 22643;

/** Offsets of a list's own mutex, which is never listed, and of its head; and of the two links in a member. */
interface List {
  readonly mutex: number;
  readonly head: number;
  readonly next: number;
  readonly previous: number;
}

const MUTEX_LIST: List = { mutex: 0, head: 2 * MUTEX_WORDS, next: MUTEX.links, previous: MUTEX.links + 1 };
const RW_LATCH_LIST: List = {
  mutex: MUTEX_WORDS,
  head: 2 * MUTEX_WORDS + 1,
  next: RW_LATCH.links,
  previous: RW_LATCH.links + 1,
};

function link(thread: Thread, list: List, latch: number): void {
  const { words } = thread;
  const lists = thread.memory.at.latchLists;
  enterAsOneStep(thread, lists + list.mutex);
  const first = words[lists + list.head];
  words[latch + list.next] = first;
  if (first) words[first + list.previous] = latch;
  words[lists + list.head] = latch;
  exitAsOneStep(thread, lists + list.mutex);
}

function unlink(thread: Thread, list: List, latch: number): void {
  const { words } = thread;
  const lists = thread.memory.at.latchLists;
  enterAsOneStep(thread, lists + list.mutex);
  const next = words[latch + list.next];
  const previous = words[latch + list.previous];
  words[previous ? previous + list.next : lists + list.head] = next;
  if (next) words[next + list.previous] = previous;
  exitAsOneStep(thread, lists + list.mutex);
}

function members({ words, at }: Memory, list: List): number[] {
  const found: number[] = [];
  for (let latch = words[at.latchLists + list.head]; latch; latch = words[latch + list.next]) found.push(latch);
  return found;
}

/** InnoDB: `mutex_create`. */
export function createMutex(thread: Thread, mutex: number, site: number, level: number = LEVEL.LEVEL_NONE): void {
  const { words } = thread;
  words.fill(0, mutex, mutex + MUTEX_WORDS);
  words[mutex + MUTEX.magic] = MUTEX_MAGIC;
  words[mutex + MUTEX.grantSite] = NOT_YET_RESERVED;
  words[mutex + MUTEX.createSite] = site;
  words[mutex + MUTEX.level] = level;
  link(thread, MUTEX_LIST, mutex);
}

/** InnoDB: `mutex_validate`. */
function validateMutex(words: Int32Array, mutex: number): void {
  assert(words[mutex + MUTEX.magic] === MUTEX_MAGIC, 'this is not a mutex');
}

/** InnoDB: `mutex_free`. */
function freeMutex(thread: Thread, mutex: number): void {
  const { words } = thread;
  validateMutex(words, mutex);
  assert(words[mutex + MUTEX.word] === 0, 'a mutex was freed while taken');
  assert(words[mutex + MUTEX.waiters] === 0, 'a mutex was freed while its waiters flag was set');
  unlink(thread, MUTEX_LIST, mutex);
  words[mutex + MUTEX.magic] = 0;
}

/** InnoDB: `rw_lock_create`. */
export function createRwLatch(thread: Thread, latch: number, site: number, level: number = LEVEL.LEVEL_NONE): void {
  const { words } = thread;
  words.fill(0, latch, latch + RW_LATCH_WORDS - MUTEX_WORDS);
  createMutex(thread, latch + RW_LATCH.guard, site, LEVEL.NO_ORDER_CHECK);
  words[latch + RW_LATCH.magic] = RW_LATCH_MAGIC;
  words[latch + RW_LATCH.sharedSite] = NOT_YET_RESERVED;
  words[latch + RW_LATCH.exclusiveSite] = NOT_YET_RESERVED;
  words[latch + RW_LATCH.createSite] = site;
  words[latch + RW_LATCH.level] = level;
  link(thread, RW_LATCH_LIST, latch);
}

/** InnoDB: `rw_lock_free`. */
export function freeRwLatch(thread: Thread, latch: number): void {
  const { words } = thread;
  assert(words[latch + RW_LATCH.magic] === RW_LATCH_MAGIC, 'this is not an rw-latch');
  assert(!isRwLatchTaken(words, latch), 'an rw-latch was freed while taken');
  assert(words[latch + RW_LATCH.waiters] === 0, 'an rw-latch was freed while its waiters flag was set');
  freeMutex(thread, latch + RW_LATCH.guard);
  unlink(thread, RW_LATCH_LIST, latch);
  words[latch + RW_LATCH.magic] = 0;
}

export function isRwLatchTaken(words: Int32Array, latch: number): boolean {
  return words[latch + RW_LATCH.readers] > 0 || words[latch + RW_LATCH.writer] !== WRITER.none;
}

/** Newest first. Only exact while no thread is creating or freeing a latch. */
export function listMutexes(memory: Memory): number[] {
  return members(memory, MUTEX_LIST);
}

export function listRwLatches(memory: Memory): number[] {
  return members(memory, RW_LATCH_LIST);
}

/** InnoDB: `sync_all_freed`. */
export function areAllLatchesFree(memory: Memory): boolean {
  return (
    listMutexes(memory).every((mutex) => memory.words[mutex + MUTEX.word] === 0) &&
    !listRwLatches(memory).some((latch) => isRwLatchTaken(memory.words, latch))
  );
}
