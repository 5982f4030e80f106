// The scheduler's shared words, and its three mutexes. The metadata mutex comes first: it makes a change to
// `mysql.event` and the matching change to the queue one step. The other two are held briefly, and never together.

import { MUTEX_WORDS } from '../../latches/layout';
import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import type { Memory, RegionSizes } from '../../threads/memory';
import { idOfName } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';

export const SCHEDULER_REGIONS: RegionSizes = { events: 3 * MUTEX_WORDS + 16 };

declare module '../../threads/memory' {
  interface Regions {
    events: number;
  }
}

/** DAMAGED is a start at which the system tables failed their check. */
const STATES = ['OFF', 'ON', 'DISABLED', 'DAMAGED'] as const;
export type SchedulerState = (typeof STATES)[number];

/** Each mutex is followed by the place at which it was last released. The mutex itself knows where it was taken. */
export const RELEASE_SITE = MUTEX_WORDS;
const LOCK_WORDS = MUTEX_WORDS + 1;
export const LOCKS = { metadata: 0, queue: LOCK_WORDS, scheduler: 2 * LOCK_WORDS } as const;

const FIRST_WORD = 3 * LOCK_WORDS;
/**
 * `lastActivation` is the instant that the scheduler was waiting for when it was switched off.
 * `arrivals` counts the entries that the queue has been given.
 */
const WORDS = {
  state: 0,
  workers: 1,
  executed: 2,
  isWaiting: 3,
  lastActivation: 4,
  queueLength: 5,
  arrivals: 6,
} as const;
type Word = keyof typeof WORDS;

const SITE_NAMES = [
  'startUp',
  'switchScheduler',
  'createEvent',
  'alterEvent',
  'dropEvent',
  'dropSchemaEvents',
  'readEvents',
  'takeDue',
  'beginRun',
  'endRun',
] as const;
type Site = (typeof SITE_NAMES)[number];
const SITES = new Map(SITE_NAMES.map((name) => [name, idOfName(name)]));

export function createEventMutexes(thread: Thread): void {
  for (const lock of Object.values(LOCKS)) createMutex(thread, thread.memory.at.events + lock, idOfName('startUp'));
}

export function readWord({ words, at }: Memory, word: Word): number {
  return Atomics.load(words, at.events + FIRST_WORD + WORDS[word]);
}

export function writeWord({ words, at }: Memory, word: Word, value: number): void {
  Atomics.store(words, at.events + FIRST_WORD + WORDS[word], value);
}

export function schedulerState({ memory }: { memory: Memory }): SchedulerState {
  return STATES[readWord(memory, 'state')];
}

export function setSchedulerState(memory: Memory, state: SchedulerState): void {
  writeWord(memory, 'state', STATES.indexOf(state));
}

/** Whether there is a queue at all. */
export function isAvailable(server: { memory: Memory }): boolean {
  return ['ON', 'OFF'].includes(schedulerState(server));
}

/** A long body lies in several rows, so a reader of `mysql.event` must not come half way through a change. */
export function readingEvents<Result>(thread: Thread, read: Task<Result>): Task<Result> {
  return holding(thread, 'metadata', 'readEvents', read);
}

/** The work is a task, or a plain function that cannot block. */
export function* holding<Result>(
  thread: Thread,
  lock: keyof typeof LOCKS,
  place: Site,
  work: Task<Result> | (() => Result),
): Task<Result> {
  const mutex = thread.memory.at.events + LOCKS[lock];
  const site = SITES.get(place) ?? 0;
  if (!enterAtOnce(thread, mutex, site)) yield* enterMutex(thread, mutex, site);
  try {
    return typeof work === 'function' ? work() : yield* work;
  } finally {
    thread.words[mutex + RELEASE_SITE] = site;
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
}
