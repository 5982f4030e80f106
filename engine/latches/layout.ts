/**
 * What latching keeps in shared memory: the words of each kind of latch, of the wait array and of the statistics.
 *
 * A word that names a thread holds its id plus one, or 0. A word that names a site, the place where a latch was created
 * or taken, holds the id of the site's name. The InnoDB names here are those of MySQL 3.23 and 4.0.
 */
import { idOfName, type Memory, type RegionSizes, THREADS_MAX } from '../threads/memory';
import { SLOT, type Thread, threadSlot } from '../threads/thread';

export const MUTEX_WORDS = 12;
export const RW_LATCH_WORDS = MUTEX_WORDS + 16;
export const CELL_WORDS = 8;

/** `scenario` has the latches and counters of a program that runs without storage. */
export const LATCH_REGIONS: RegionSizes = {
  waitArray: 8 + THREADS_MAX * CELL_WORDS,
  latchLists: 2 * MUTEX_WORDS + 8,
  scenario: 512,
  clock: 2,
};

declare module '../threads/memory' {
  interface Regions {
    waitArray: number;
    latchLists: number;
    scenario: number;
    clock: number;
  }
}

export type Mode = 'S' | 'X';

/** InnoDB: `mutex_t`. Its `lock_word` is `word` here. */
export const MUTEX = {
  word: 0,
  waiters: 1,
  owner: 2,
  grantSite: 3,
  createSite: 4,
  level: 5,
  magic: 6,
  links: 7,
} as const;

/**
 * The guard comes first, then the latch's own fields. A latch is named by the address of `readers`. InnoDB:
 * `rw_lock_t`.
 */
export const RW_LATCH = {
  guard: -MUTEX_WORDS,
  readers: 0,
  writer: 1,
  writerThread: 2,
  writerCount: 3,
  pass: 4,
  waiters: 5,
  sharedSite: 6,
  exclusiveSite: 7,
  createSite: 8,
  level: 9,
  magic: 10,
  links: 11,
  claimSite: 13,
} as const;

/** InnoDB: `RW_LOCK_NOT_LOCKED`, `RW_LOCK_WAIT_EX` and `RW_LOCK_EX`. */
export const WRITER = { none: 0, waitExclusive: 1, exclusive: 2 } as const;

/**
 * The first five are the lock. `readersGate` exists for the writer-preference fault, and the rest is for checkers.
 * MariaDB: `rw_pr_lock_t`.
 */
export const PRLOCK = {
  mutex: 0,
  noActiveReaders: 1,
  activeReaders: 2,
  writersWaitingReaders: 3,
  activeWriter: 4,
  readersGate: 5,
  mutexOwner: 6,
  destroyed: 7,
} as const;
export const PRLOCK_WORDS = 8;

/** What a cell waits for, or how a latch is held. */
export const REQUEST = { mutex: 1, S: 2, X: 3 } as const;
export type Request = keyof typeof REQUEST;

/** InnoDB: `sync_array_t`. */
export const ARRAY = { lock: 0, cellsInUse: 1, reservationCount: 2, signalCount: 3, cells: 8 } as const;
/** InnoDB: `sync_cell_t`. */
export const CELL = { latch: 0, request: 1, thread: 2, site: 3, waiting: 4, event: 5, reservedAt: 6 } as const;

/** Times are in hundredths of a second. */
export const CLOCK = { now: 0, monitorOutputUntil: 1 } as const;
export const TICKS_PER_SECOND = 100;

export function requestNamed(code: number): Request {
  return code === REQUEST.S ? 'S' : code === REQUEST.X ? 'X' : 'mutex';
}

/** The name of the rw-latch whose words begin at an address. */
export function rwLatchAt(start: number): number {
  return start - RW_LATCH.guard;
}

export function cellAddress(memory: Memory, index: number): number {
  return memory.at.waitArray + ARRAY.cells + index * CELL_WORDS;
}

/** Names a place that creates or takes a latch, in the form that the server's reports print. */
export function defineSite(file: string, line: number): number {
  return idOfName(`${file} line ${line}`);
}

export const NOT_YET_RESERVED = defineSite('not yet reserved', 0);

/**
 * Latch statistics. Each thread counts in its own slot, so counting is exact and threads never contend for it. InnoDB:
 * `mutex_spin_wait_count` and the like.
 */
export const COUNTER = {
  mutexSpinWaits: 0,
  mutexSpinRounds: 1,
  mutexOsWaits: 2,
  mutexSystemCalls: 3,
  mutexExits: 4,
  sharedSpins: 5,
  sharedOsWaits: 6,
  sharedSystemCalls: 7,
  sharedExits: 8,
  exclusiveSpins: 9,
  exclusiveOsWaits: 10,
  exclusiveSystemCalls: 11,
  exclusiveExits: 12,
  prlockMutexLocks: 13,
  prlockWaits: 14,
  prlockSignals: 15,
} as const;

export type Counters = Record<keyof typeof COUNTER, number>;

export function count(thread: Thread, counter: number, amount = 1): void {
  thread.words[thread.slot + SLOT.counters + counter] += amount;
}

export function readCounters(memory: Memory): Counters {
  const totals: Counters = { ...COUNTER };
  for (const name of Object.keys(COUNTER) as (keyof Counters)[]) {
    totals[name] = 0;
    for (let id = 0; id < THREADS_MAX; id++)
      totals[name] += memory.words[threadSlot(memory, id) + SLOT.counters + COUNTER[name]] >>> 0;
  }
  return totals;
}

export function clearCounters({ words, slot }: Thread): void {
  words.fill(0, slot + SLOT.counters, slot + SLOT.counters + Object.keys(COUNTER).length);
}
