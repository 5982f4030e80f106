/**
 * Each thread's list of the latches that it holds, kept only while debugging. The latch order is checked against it,
 * and the deadlock detector and the exclusion checker read it. A hold with a pass value, and a guard, are not listed.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, from `sync0sync.c`.
 */

import { assert } from '../threads/assert';
import { type Memory, type RegionSizes, THREADS_MAX } from '../threads/memory';
import { SLOT, type Thread, threadSlot } from '../threads/thread';
import { REQUEST, type Request, requestNamed } from './layout';
import { type Admission, admit, isAdmitted, LEVEL } from './levels';

const HOLDS_MAX = 10_000;
const HOLD_WORDS = 4;

export const HOLD_REGIONS: RegionSizes = { holds: THREADS_MAX * HOLDS_MAX * HOLD_WORDS };

declare module '../threads/memory' {
  interface Regions {
    holds: number;
  }
}

/** What the debug checks report to the trace. */
export type LatchCheckEvent =
  | { kind: 'level-checked'; thread: number; latch: number; level: number; admission: Admission }
  | { kind: 'deadlock-detected'; thread: number; text: string };

declare module '../threads/trace' {
  interface TraceEventRegistry {
    latches: LatchCheckEvent;
  }
}

/** A failed check that would make a debug build of the server stop. The message is what it would print. */
export class FatalLatchError extends Error {}

export interface Hold {
  readonly latch: number;
  readonly mode: Request;
  readonly level: number;
  readonly site: number;
}

const firstEntryOf = (memory: Memory, id: number): number => memory.at.holds + id * HOLDS_MAX * HOLD_WORDS;

/** In the order in which they were granted. */
export function holdsOf(memory: Memory, id: number): Hold[] {
  const { words } = memory;
  return Array.from({ length: words[threadSlot(memory, id) + SLOT.holdCount] }, (_, i) => {
    const at = firstEntryOf(memory, id) + i * HOLD_WORDS;
    return { latch: words[at], mode: requestNamed(words[at + 1]), level: words[at + 2], site: words[at + 3] };
  });
}

/** LEVEL_NONE stands outside the order, so it does not count. */
export function levelsHeld(memory: Memory, id: number): number[] {
  const { words } = memory;
  const levels: number[] = [];
  for (let i = 0; i < words[threadSlot(memory, id) + SLOT.holdCount]; i++) {
    const level = words[firstEntryOf(memory, id) + i * HOLD_WORDS + 2];
    if (level !== LEVEL.LEVEL_NONE) levels.push(level);
  }
  return levels;
}

export function addHold({ memory, words, id, slot }: Thread, { latch, mode, level, site }: Hold): void {
  const count = words[slot + SLOT.holdCount];
  assert(count < HOLDS_MAX, `a thread holds more than ${HOLDS_MAX} latches`);
  const at = firstEntryOf(memory, id) + count * HOLD_WORDS;
  words[at] = latch;
  words[at + 1] = REQUEST[mode];
  words[at + 2] = level;
  words[at + 3] = site;
  words[slot + SLOT.holdCount]++;
}

/** As in the server, the order is checked only once the latch has been granted. InnoDB: `sync_thread_add_level`. */
export function noteGrant(thread: Thread, latch: number, mode: Request, createdLevel: number): void {
  if (thread.debug !== 'off') listHold(thread, latch, mode, createdLevel);
}

/** Releases may come in any order. InnoDB: `sync_thread_reset_level`. */
export function noteRelease(thread: Thread, latch: number, mode: Request): void {
  if (thread.debug !== 'off') unlistHold(thread, latch, mode);
}

function listHold(thread: Thread, latch: number, mode: Request, createdLevel: number): void {
  const { debug } = thread;
  const level = thread.level || createdLevel;
  if (debug !== 'record' && level !== LEVEL.LEVEL_NONE) {
    const held = levelsHeld(thread.memory, thread.id);
    if (debug === 'report')
      thread.trace?.({ kind: 'level-checked', thread: thread.id, latch, level, admission: admit(level, held) });
    else if (!isAdmitted(level, held)) throw new FatalLatchError(admit(level, held).message ?? '');
  }
  addHold(thread, { latch, mode, level, site: thread.site });
}

function unlistHold(thread: Thread, latch: number, mode: Request): void {
  const { memory, words, slot } = thread;
  const first = firstEntryOf(memory, thread.id);
  const end = first + words[slot + SLOT.holdCount] * HOLD_WORDS;
  let at = end - HOLD_WORDS;
  while (at >= first && (words[at] !== latch || words[at + 1] !== REQUEST[mode])) at -= HOLD_WORDS;
  if (at < first) throw new FatalLatchError('InnoDB error: a thread released a latch that it has not recorded');
  if (at + HOLD_WORDS < end) words.copyWithin(at, at + HOLD_WORDS, end);
  words[slot + SLOT.holdCount]--;
}
