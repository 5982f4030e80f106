/** The driver for real threads: each worker calls it with its own task, and the operating system picks the order. */
import { seededRandom } from './random';
import { appendToRing } from './ring';
import { performStep, runToEnd, type Step, type Task, type Thread } from './thread';

const DELAY_UNITS_MAX = 5;
const DELAY_READS_PER_UNIT = 20;
const YIELD_MILLISECONDS = 0.001;

function performAndTrace(thread: Thread, step: Step): number {
  const result = performStep(thread, step);
  appendToRing(thread, step, result);
  return result;
}

export function runParallel<Result>(thread: Thread, task: Task<Result>): Result {
  const { words, memory } = thread;
  const random = seededRandom(thread.id);
  thread.delay = () => {
    for (let reads = random(DELAY_UNITS_MAX + 1) * DELAY_READS_PER_UNIT; reads > 0; reads--) {
      Atomics.load(words, memory.at.nothing);
    }
  };
  // JavaScript cannot yield the processor; the shortest timed wait on a word that never changes comes nearest.
  thread.yieldProcessor = () => void Atomics.wait(words, memory.at.nothing, 0, YIELD_MILLISECONDS);
  return runToEnd(thread, task, performAndTrace);
}
