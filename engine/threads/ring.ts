/**
 * The trace of a parallel run. Each thread appends the steps it takes to a ring of its own and never waits for a
 * reader; a reader that falls behind is told how many entries it missed.
 */
import type { Memory, RegionSizes } from './memory';
import { THREADS_MAX } from './memory';
import { nameOfId } from './names';
import type { Step, Thread } from './thread';

const RING_ENTRIES = 1024;
const RING_ENTRY_WORDS = 4;

export const RING_REGIONS: RegionSizes = { ringClock: 1, rings: THREADS_MAX * (1 + RING_ENTRIES * RING_ENTRY_WORDS) };

declare module './memory' {
  interface Regions {
    ringClock: number;
    rings: number;
  }
}

export interface RingEntry {
  /** Counts the steps of all threads, so that rings can be merged. */
  readonly sequence: number;
  readonly thread: number;
  readonly step: string;
  readonly target: number;
  readonly result: number;
}

export interface RingSample {
  readonly entries: RingEntry[];
  readonly missed: number;
  /** Where the next sample should start. */
  readonly position: number;
}

function ringOf(memory: Memory, thread: number): number {
  return memory.at.rings + thread * (1 + RING_ENTRIES * RING_ENTRY_WORDS);
}

function entryOf(ring: number, position: number): number {
  return ring + 1 + (position % RING_ENTRIES) * RING_ENTRY_WORDS;
}

export function appendToRing(thread: Thread, step: Step, result: number): void {
  const { words, memory } = thread;
  const ring = ringOf(memory, thread.id);
  const entry = entryOf(ring, words[ring]);
  words[entry] = Atomics.add(words, memory.at.ringClock, 1);
  words[entry + 1] = step.kind.id;
  words[entry + 2] = step.target;
  words[entry + 3] = result;
  Atomics.add(words, ring, 1);
}

export function sampleRing(memory: Memory, thread: number, from: number): RingSample {
  const { words } = memory;
  const ring = ringOf(memory, thread);
  const oldestIntact = (): number => Math.max(from, Atomics.load(words, ring) - RING_ENTRIES + 1);
  const start = oldestIntact();
  const position = Atomics.load(words, ring);
  const copied: RingEntry[] = [];
  for (let i = start; i < position; i++) {
    const [sequence, id, target, result] = words.subarray(entryOf(ring, i), entryOf(ring, i) + RING_ENTRY_WORDS);
    copied.push({ sequence, thread, step: nameOfId(id) ?? '', target, result });
  }
  // The writer may have come round again while we copied.
  const entries = copied.slice(oldestIntact() - start);
  return { entries, missed: position - from - entries.length, position };
}

/** The last steps of some threads, merged in the order in which they were taken. */
export function latestSteps(memory: Memory, threads: number, count: number): RingEntry[] {
  const entries = Array.from({ length: threads }, (_, id) => sampleRing(memory, id, 0).entries.slice(-count)).flat();
  return entries.sort((a, b) => (a.sequence - b.sequence) | 0).slice(-count);
}
