import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createMemory, handleOf } from '../threads/memory';
import { sampleRing } from '../threads/parallel';
import { createThread } from '../threads/thread';
import { readCounters } from './layout';
import { areAllLatchesFree, THREAD_AND_LATCH_REGIONS } from './lifecycle';
import { places, setUp } from './testing/workload';

const outDir = mkdtempSync(join(tmpdir(), 'latchwork-'));
let workers = [];

beforeAll(async () => {
  const rolldownOptions = {
    input: join(import.meta.dirname, 'testing/worker.ts'),
    output: { entryFileNames: 'worker.mjs' },
  };
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: true, outDir, rolldownOptions },
  });
  workers = Array.from({ length: 6 }, () => new Worker(join(outDir, 'worker.mjs')));
});

afterAll(async () => {
  await Promise.all(workers.map((worker) => worker.terminate()));
  rmSync(outDir, { recursive: true });
});

test('real threads share the mutex and the rw-latch without a lost update or a torn read', async () => {
  let sleeps = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 3, max: 6 }),
      fc.nat(),
      fc.constantFrom(1, 5, 20),
      async (threads, seed, spinRoundsMax) => {
        const memory = createMemory(THREAD_AND_LATCH_REGIONS);
        setUp(createThread(memory, 0));
        const handle = handleOf(memory);
        const results = await Promise.all(
          workers.slice(0, threads).map(async (worker, id) => {
            worker.postMessage({ handle, id, threads, seed, rounds: 4000, spinRoundsMax });
            return (await once(worker, 'message'))[0];
          }),
        );
        const total = (name) => results.reduce((sum, result) => sum + result[name], 0);
        const { counter, left, right, torn } = places(memory);
        expect([counter, left, right, torn].map((word) => memory.words[word])).toEqual([
          total('mutex'),
          total('exclusive'),
          total('exclusive'),
          0,
        ]);
        expect(areAllLatchesFree(memory)).toBe(true);

        // The ring has come round, and gives all its entries but the one that the writer would overwrite next.
        const entries = sampleRing(memory, 0);
        expect(entries).toHaveLength(1023);
        expect(memory.words[memory.at.rings] - entries.length).toBeGreaterThan(0);
        expect(entries.map(({ sequence }) => sequence)).toEqual(
          entries.map(({ sequence }) => sequence).sort((a, b) => a - b),
        );
        expect(entries.map(({ step }) => step)).toContain('try-x');
        const counters = readCounters(memory);
        sleeps += counters.mutexOsWaits + counters.sharedOsWaits + counters.exclusiveOsWaits;
      },
    ),
    { seed: 11, numRuns: 8, endOnFailure: true },
  );
  expect(sleeps).toBeGreaterThan(0);
});
