import { parentPort } from 'node:worker_threads';
import { attachMemory } from '../../threads/memory';
import { runParallel } from '../../threads/parallel';
import { createThread } from '../../threads/thread';
import { workload } from './workload';

parentPort.on('message', ({ handle, id, threads, seed, rounds, spinRoundsMax }) => {
  const memory = attachMemory(handle);
  const thread = Object.assign(createThread(memory, id), { spinRoundsMax });
  // All start together, or the first could finish before the last has begun.
  const arrived = memory.at.scenario + 511;
  Atomics.add(memory.words, arrived, 1);
  while (Atomics.load(memory.words, arrived) < threads) Atomics.wait(memory.words, memory.at.nothing, 0, 1);
  parentPort.postMessage(runParallel(thread, workload(thread, seed + id, rounds)));
});
