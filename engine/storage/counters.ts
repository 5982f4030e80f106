/** Server-wide counters, and the mutex that guards the catalog. */

import { defineSite, MUTEX_WORDS } from '../latches/layout';
import { LEVEL } from '../latches/levels';
import { createMutex } from '../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../latches/mutex';
import type { Memory, RegionSizes } from '../threads/memory';
import type { Task, Thread } from '../threads/thread';

export const COUNTER_REGIONS: RegionSizes = { dictionary: MUTEX_WORDS + 8 };

declare module '../threads/memory' {
  interface Regions {
    dictionary: number;
  }
}

const COUNTERS = {
  space: MUTEX_WORDS,
  systemIndex: MUTEX_WORDS + 1,
  index: MUTEX_WORDS + 2,
  transaction: MUTEX_WORDS + 3,
  row: MUTEX_WORDS + 4,
} as const;

/** As on a new server, lower ids belong to the system. */
const USER_INDEX_ID_FIRST = 16;
const ROW_ID_FIRST = 0x200;
const DICTIONARY_SITE = defineSite('dictionary', 1);

export function startDictionary(thread: Thread): void {
  const { words, at } = thread.memory;
  createMutex(thread, at.dictionary, DICTIONARY_SITE, LEVEL.DICT);
  words[at.dictionary + COUNTERS.index] = USER_INDEX_ID_FIRST - 1;
  words[at.dictionary + COUNTERS.row] = ROW_ID_FIRST - 1;
}

/** Adds one to a counter and returns the new value. */
export function advance({ words, at }: Memory, counter: keyof typeof COUNTERS): number {
  return (Atomics.add(words, at.dictionary + COUNTERS[counter], 1) + 1) >>> 0;
}

/** The counters whose values end up in pages, and so must never go back after a crash. */
export const LOGGED_COUNTERS = ['space', 'systemIndex', 'index', 'transaction', 'row'] as const;

const LOGGED_WORDS = LOGGED_COUNTERS.map((counter) => COUNTERS[counter]);

/** By its place in `LOGGED_COUNTERS`. */
export function loggedCounter({ words, at }: Memory, place: number): number {
  return words[at.dictionary + LOGGED_WORDS[place]] >>> 0;
}

export function readCounters(memory: Memory): number[] {
  return LOGGED_COUNTERS.map((_, place) => loggedCounter(memory, place));
}

export function restoreCounters(memory: Memory, values: readonly number[]): void {
  const current = readCounters(memory);
  LOGGED_COUNTERS.forEach((counter, i) => {
    memory.words[memory.at.dictionary + COUNTERS[counter]] = Math.max(current[i], values[i]);
  });
}

/** The mutex is not recursive. */
export function* underDictionaryMutex<Result>(thread: Thread, task: Task<Result>): Task<Result> {
  const mutex = thread.memory.at.dictionary;
  if (!enterAtOnce(thread, mutex, DICTIONARY_SITE)) yield* enterMutex(thread, mutex, DICTIONARY_SITE);
  try {
    return yield* task;
  } finally {
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
}
