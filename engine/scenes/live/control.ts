/** The words through which the owner of a live server and its threads talk. The ledger follows them in one buffer. */
import { readText, writeText } from '../../server/shared/values';
import { THREADS_MAX } from '../../threads/memory';
import { INSTANT_MAX } from '../../time/zone';

const FIRINGS_KEPT = 64;
const FIRING_NAME_WORDS = 66;
const FIRING_WORDS = 1 + FIRING_NAME_WORDS;

export const CONTROL = {
  stop: 0,
  clock: 1,
  /** How many of the console's statements may have changed anything, and how many of them `live.orders`. */
  consoleWrites: 2,
  consoleOrderWrites: 3,
  /** How many statements were in flight at the last crash. */
  inDoubt: 4,
  isShrinking: 5,
  ascendingKey: 6,
  firingCount: 7,
  statements: 16,
  firings: 16 + THREADS_MAX,
  ledger: 16 + THREADS_MAX + (FIRINGS_KEPT + 1) * FIRING_WORDS,
} as const;

export interface Controlled {
  readonly control: Int32Array;
}

export interface LiveStats {
  /** Acknowledged, by thread id. */
  readonly statements: number[];
  /** The latest runs, oldest first. An event is named `database.name`. */
  readonly firings: { event: string; at: number }[];
}

export function readControl({ control }: Controlled, word: keyof typeof CONTROL): number {
  return Atomics.load(control, CONTROL[word]);
}

export const isStopping = (handle: Controlled): boolean => readControl(handle, 'stop') !== 0;
export const liveClock = (handle: Controlled): number => readControl(handle, 'clock');

/** Each thread finishes its statement, and ends. */
export function requestStop({ control }: Controlled): void {
  Atomics.store(control, CONTROL.stop, 1);
  Atomics.notify(control, CONTROL.stop);
  Atomics.notify(control, CONTROL.clock);
}

/** The clock stops at the last instant that the server can name. */
export function setLiveClock({ control }: Controlled, seconds: number): void {
  Atomics.store(control, CONTROL.clock, Math.min(Math.floor(seconds), INSTANT_MAX));
  Atomics.notify(control, CONTROL.clock);
}

/** The ring has one spare entry, so the one being written is never among those read. */
const firingAt = (number: number): number => CONTROL.firings + (number % (FIRINGS_KEPT + 1)) * FIRING_WORDS;

export function noteFiring({ control }: Controlled, event: string, at: number): void {
  const entry = firingAt(control[CONTROL.firingCount]);
  control[entry] = at;
  writeText(control, entry + 1, FIRING_NAME_WORDS, event);
  Atomics.add(control, CONTROL.firingCount, 1);
}

export function countStatement({ control }: Controlled, threadId: number): void {
  Atomics.add(control, CONTROL.statements + threadId, 1);
}

export function liveStats(handle: Controlled): LiveStats {
  const { control } = handle;
  const count = readControl(handle, 'firingCount');
  const length = Math.min(count, FIRINGS_KEPT);
  return {
    statements: Array.from(control.subarray(CONTROL.statements, CONTROL.firings), (word) => word >>> 0),
    firings: Array.from({ length }, (_, i) => {
      const entry = firingAt(count - length + i);
      return { event: readText(control, entry + 1, FIRING_NAME_WORDS), at: control[entry] };
    }),
  };
}
