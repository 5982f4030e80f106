/**
 * What names a live server, how a thread reaches it, and the control words through which its owner and its threads
 * talk. The ledger follows those words in one buffer.
 */

import type { Server, ServerSettings } from '../../server/session/server';
import { readText, writeText } from '../../server/shared/values';
import { serverOn } from '../../server/start-up';
import { attachMemory, type MemoryHandle, THREADS_MAX } from '../../threads/memory';
import { INSTANT_MAX } from '../../time/zone';
import type { Workload } from './choices';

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

export interface LiveSetup {
  readonly workload: Workload;
  readonly connections: number;
  readonly seed: number;
  /** The zone of the events. */
  readonly zone: string;
  /** Simulated seconds since 1970. */
  readonly start: number;
  /** Whether a latch taken out of order stops the thread. */
  readonly checksOrder: boolean;
  readonly faults?: readonly string[];
  /** 4096 by default, so that splits are frequent. */
  readonly pageSize?: number;
  /** The most rows that the connections keep in `live.orders`; 3000 by default. */
  readonly rowsMax?: number;
}

/** It can be posted to a worker. */
export interface LiveHandle {
  readonly setup: LiveSetup;
  readonly memory: MemoryHandle;
  /** The world outside the server, which a crash spares: the clock, the stop flag and the clients' ledger. */
  readonly control: Int32Array;
}

const POOL_BYTES = 16 * 2 ** 20;
const LOG_BYTES = 2 ** 20;

export function settingsOf(handle: Omit<LiveHandle, 'memory'>): ServerSettings {
  const { pageSize = 4096, seed } = handle.setup;
  return {
    pageSize,
    poolBytes: POOL_BYTES,
    logBytes: LOG_BYTES,
    defaultRowFormat: 'dynamic',
    seed,
    now: () => liveClock(handle),
    scheduler: 'ON',
  };
}

/** The server as one thread sees it, with a copy of the catalog of its own. */
export function attachLive(handle: LiveHandle, threadId: number): Server {
  return serverOn(attachMemory(handle.memory), settingsOf(handle), threadId);
}
