/** An uncontended mutex, entered and left as the engine's callers do it, beside the bare `Atomics` calls inside that. */
import { equal } from 'node:assert/strict';
import { defineSite, MUTEX, readCounters } from '../latches/layout';
import { createMutex, THREAD_AND_LATCH_REGIONS } from '../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../latches/mutex';
import { createMemory } from '../threads/memory';
import { runParallel } from '../threads/parallel';
import { createThread, type Task, type Thread } from '../threads/thread';
import { type Figure, millisecondsOf } from './figure';

const SAMPLES = 5;
const BATCHES = 5000;
const PAIRS_PER_BATCH = 1000;
const SITE = defineSite('benchmark', 1);

function* throughEngine(thread: Thread, mutex: number): Task {
  for (let i = 0; i < PAIRS_PER_BATCH; i++) {
    if (!enterAtOnce(thread, mutex, SITE)) yield* enterMutex(thread, mutex, SITE);
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
}

function bare(words: Int32Array, mutex: number): void {
  for (let i = 0; i < PAIRS_PER_BATCH; i++) {
    if (Atomics.exchange(words, mutex + MUTEX.word, 1) !== 0) throw new Error('The mutex was taken.');
    Atomics.store(words, mutex + MUTEX.word, 0);
    if (Atomics.load(words, mutex + MUTEX.waiters) !== 0) throw new Error('The mutex has waiters.');
  }
}

function nanosecondsPerPair(batch: () => void): number {
  const milliseconds = millisecondsOf(() => {
    for (let i = 0; i < BATCHES; i++) batch();
  });
  return (1e6 * milliseconds) / (BATCHES * PAIRS_PER_BATCH);
}

export default function* uncontendedMutex(): Generator<Figure> {
  const memory = createMemory(THREAD_AND_LATCH_REGIONS);
  const thread = createThread(memory, 0);
  const mutex = memory.at.scenario;
  createMutex(thread, mutex, SITE);
  const exitsBefore = readCounters(memory).mutexExits;
  const [samples, peerSamples]: number[][] = [[], []];
  for (let i = 0; i < SAMPLES; i++) {
    samples.push(nanosecondsPerPair(() => runParallel(thread, throughEngine(thread, mutex))));
    peerSamples.push(nanosecondsPerPair(() => bare(memory.words, mutex)));
  }
  equal(readCounters(memory).mutexExits - exitsBefore, SAMPLES * BATCHES * PAIRS_PER_BATCH);
  yield {
    work: 'Enter and exit an uncontended mutex',
    unit: 'ns',
    samples,
    peer: { name: 'bare Atomics', samples: peerSamples },
    target: { speedupMin: 0.5 },
  };
}
