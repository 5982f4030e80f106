/**
 * The driver for real threads: each worker calls it with its own task, and the operating system picks the order.
 *
 * Such a run cannot be stopped and inspected, so each thread leaves two things for others to read. Its slot says which
 * step it is about to take, and a ring of its own keeps the steps that it has taken. It never waits for a reader.
 */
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

/** A spinning thread idles and yields as InnoDB's did in `ut_delay` and `os_thread_yield`. */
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

function ringOf(memory: Memory, thread: number): number {
  return memory.at.rings + thread * (1 + RING_ENTRIES * RING_ENTRY_WORDS);
}

function entryOf(ring: number, position: number): number {
  return ring + 1 + (position % RING_ENTRIES) * RING_ENTRY_WORDS;
}

function appendToRing(thread: Thread, step: Step, result: number): void {
  const { words, memory } = thread;
  const ring = ringOf(memory, thread.id);
  const entry = entryOf(ring, words[ring]);
  words[entry] = Atomics.add(words, memory.at.ringClock, 1);
  words[entry + 1] = step.kind.id;
  words[entry + 2] = step.target;
  words[entry + 3] = result;
  Atomics.add(words, ring, 1);
}

/** The steps that a thread's ring still holds, oldest first. The thread may be running. */
export function sampleRing(memory: Memory, thread: number): RingEntry[] {
  const { words } = memory;
  const ring = ringOf(memory, thread);
  const oldestIntact = (): number => Math.max(0, Atomics.load(words, ring) - RING_ENTRIES + 1);
  const start = oldestIntact();
  const end = Atomics.load(words, ring);
  const copied: RingEntry[] = [];
  for (let i = start; i < end; i++) {
    const [sequence, id, target, result] = words.subarray(entryOf(ring, i), entryOf(ring, i) + RING_ENTRY_WORDS);
    copied.push({ sequence, thread, step: nameOfId(id) ?? '', target, result });
  }
  // The writer may have come round again while we copied.
  return copied.slice(oldestIntact() - start);
}
