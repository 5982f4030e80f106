/** The driver for real threads: each worker calls it with its own task, and the operating system picks the order. */
import { type Memory, nameOfId, type RegionSizes, THREADS_MAX } from './memory';
import { seededRandom } from './random';
import { performStep, runToEnd, SLOT, type Step, stepKindOf, type Task, type Thread, threadSlot } from './thread';

const DELAY_UNITS_MAX = 5;
const DELAY_READS_PER_UNIT = 20;
const YIELD_MILLISECONDS = 0.001;

/** What a thread is about to do, or is blocked in, is kept in its slot for anyone to see. */
function announce({ words, slot, site }: Thread, step: Step | null): void {
  words[slot + SLOT.pendingTarget] = step?.target ?? 0;
  words[slot + SLOT.pendingSite] = site;
  words[slot + SLOT.pendingStep] = step?.kind.id ?? 0;
}

/** A glimpse of another thread, which may be out of date at once. */
export function glimpse(memory: Memory, id: number): { step: Step | null; site: number } {
  const { words } = memory;
  const slot = threadSlot(memory, id);
  const kind = stepKindOf(words[slot + SLOT.pendingStep]);
  return {
    step: kind ? { kind, target: words[slot + SLOT.pendingTarget], argument: 0 } : null,
    site: words[slot + SLOT.pendingSite],
  };
}

export function runParallel<Result>(thread: Thread, task: Task<Result>, beforeStep?: (step: Step) => void): Result {
  const { words, memory } = thread;
  const random = seededRandom(thread.id);
  thread.delay = () => {
    for (let reads = random(DELAY_UNITS_MAX + 1) * DELAY_READS_PER_UNIT; reads > 0; reads--) {
      Atomics.load(words, memory.at.nothing);
    }
  };
  // JavaScript cannot yield the processor; the shortest timed wait on a word that never changes comes nearest.
  thread.yieldProcessor = () => void Atomics.wait(words, memory.at.nothing, 0, YIELD_MILLISECONDS);
  const result = runToEnd(thread, task, (_, step) => {
    announce(thread, step);
    beforeStep?.(step);
    const value = performStep(thread, step);
    appendToRing(thread, step, value);
    return value;
  });
  announce(thread, null);
  return result;
}

/**
 * The trace of a parallel run. Each thread appends the steps it takes to a ring of its own and never waits for a
 * reader; a reader that falls behind is told how many entries it missed.
 */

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
