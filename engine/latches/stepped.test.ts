import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMemory } from '../threads/memory';
import { seededRandom } from '../threads/random';
import { createStepper } from '../threads/stepper';
import { runSeeded } from '../threads/testing/run-seeded';
import { createThread, runAlone } from '../threads/thread';
import { RW_LATCH, readCounters } from './layout';
import { areAllLatchesFree, freeRwLatch, listMutexes, listRwLatches, THREAD_AND_LATCH_REGIONS } from './lifecycle';
import { enterMutex, exitMutex } from './mutex';
import { lockLatch, unlockLatch } from './rw-latch';
import { places, setUp, workload } from './testing/workload';

function stage(count) {
  const memory = createMemory(THREAD_AND_LATCH_REGIONS);
  const threads = Array.from({ length: count }, (_, id) =>
    Object.assign(createThread(memory, id), { spinRoundsMax: 1 }),
  );
  setUp(threads[0]);
  const start = (program) => createStepper(threads.map((thread) => ({ thread, task: program(thread) })));
  return { memory, threads, start, ...places(memory) };
}

function stepUntilBlocked(stepper, thread) {
  const names = [];
  while (stepper.runnable().includes(thread)) names.push(stepper.step(thread).kind.name);
  return names.join(' ');
}

test('every seeded order of steps finishes with exact counts', () => {
  const reached = new Set();
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 6 }), fc.nat(), (count, seed) => {
      const { memory, start, counter, left, right, torn } = stage(count);
      const results = [];
      const stepper = start(function* (thread) {
        results.push(yield* workload(thread, seed + thread.id, 12));
      });
      runSeeded(stepper, seededRandom(seed), ({ kind }) => reached.add(kind.name));
      expect(stepper.finished()).toBe(true);
      const total = (name) => results.reduce((sum, result) => sum + result[name], 0);
      expect([counter, left, right, torn].map((word) => memory.words[word])).toEqual([
        total('mutex'),
        total('exclusive'),
        total('exclusive'),
        0,
      ]);
      expect(areAllLatchesFree(memory)).toBe(true);
    }),
    { seed: 3, numRuns: 200 },
  );
  expect([...reached]).toEqual(expect.arrayContaining(['cancel-cell', 'sleep', 'rw-spin']));
});

test('a contended mutex spins, sleeps and is woken', () => {
  const { memory, start, mutex } = stage(2);
  const stepper = start(function* (thread) {
    yield* enterMutex(thread, mutex, 0);
    yield* exitMutex(thread, mutex);
  });
  const exitsBefore = readCounters(memory).mutexExits;
  stepper.step(0);
  expect(stepUntilBlocked(stepper, 1)).toBe(
    'tas read-spin read-spin spin-tas reserve-cell set-waiters retry retry retry retry begin-wait',
  );
  expect(stepUntilBlocked(stepper, 0)).toBe('release read-waiters clear-waiters signal');
  expect(stepUntilBlocked(stepper, 1)).toBe('sleep free-cell read-spin spin-tas release read-waiters');
  expect(readCounters(memory)).toMatchObject({
    mutexSpinWaits: 2,
    mutexSpinRounds: 1,
    mutexOsWaits: 1,
    mutexSystemCalls: 2,
    mutexExits: exitsBefore + 2,
  });
});

test('a waiting writer shuts out a later reader', () => {
  const { start, latch } = stage(3);
  const granted = [];
  const stepper = start(function* (thread) {
    const mode = thread.id === 1 ? 'X' : 'S';
    yield* lockLatch(thread, latch, mode, 0);
    granted.push(thread.id);
    yield* unlockLatch(latch, mode);
  });
  for (let i = 0; i < 3; i++) stepper.step(0);
  for (const thread of [1, 2, 0, 2, 1, 2]) stepUntilBlocked(stepper, thread);
  expect(granted).toEqual([0, 1, 2]);
});

test('an X latch with a pass value does not recurse, and another thread may unlock it', () => {
  const { memory, threads, latch } = stage(2);
  runAlone(threads[0], lockLatch(threads[0], latch, 'X', 0, { pass: 7 }));
  const again = createStepper([{ thread: threads[0], task: lockLatch(threads[0], latch, 'X', 0) }]);
  expect(stepUntilBlocked(again, 0)).toMatch(/begin-wait$/);
  runAlone(threads[1], unlockLatch(latch, 'X', 7));
  stepUntilBlocked(again, 0);
  expect(again.finished()).toBe(true);
  expect(areAllLatchesFree(memory)).toBe(false);
});

test('latches are listed until they are freed, and a taken one cannot be', () => {
  const {
    memory,
    threads: [thread],
    mutex,
    latch,
  } = stage(1);
  runAlone(thread, enterMutex(thread, mutex, 0));
  const guard = latch + RW_LATCH.guard;
  runAlone(thread, enterMutex(thread, guard, 0));
  expect(() => freeRwLatch(thread, latch)).toThrow(/mutex was freed while taken/);
  runAlone(thread, exitMutex(thread, guard));
  expect(() => runAlone(thread, enterMutex(thread, mutex, 0))).toThrow(/wait for ever/);
  expect(listRwLatches(memory)).toEqual([latch]);
  freeRwLatch(thread, latch);
  expect([listMutexes(memory), listRwLatches(memory)]).toEqual([[mutex], []]);
});
