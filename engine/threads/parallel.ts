/** The driver for real threads: each worker calls it with its own task, and the operating system picks the order. */
import type { Memory } from './memory';
import { seededRandom } from './random';
import { appendToRing } from './ring';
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
