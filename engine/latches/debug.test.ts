import { expect, test } from 'vitest';
import { createMemory } from '../threads/memory';
import { createStepper } from '../threads/stepper';
import { runSeeded } from '../threads/testing/run-seeded';
import { createThread, runAlone } from '../threads/thread';
import { FatalLatchError, levelsHeld } from './holds';
import { defineSite, MUTEX, RW_LATCH, rwLatchAt, WRITER } from './layout';
import { LEVEL } from './levels';
import { createMutex, createRwLatch, freeRwLatch, THREAD_AND_LATCH_REGIONS } from './lifecycle';
import { enterMutex, exitMutex } from './mutex';
import { assertNoLevelsHeld, fullReport } from './reports';
import { lockLatch, lockLatchNoWait, unlockLatch } from './rw-latch';
import { isWaitArrayValid } from './testing/validate';

const HERE = defineSite('test', 7);

function debugging(...levels) {
  const memory = createMemory(THREAD_AND_LATCH_REGIONS);
  const [first, second] = [0, 1].map((id) =>
    Object.assign(createThread(memory, id), { debug: 'fatal', spinRoundsMax: 1 }),
  );
  const mutexes = levels.map((_, i) => memory.at.scenario + 32 * (i + 1));
  for (const [i, mutex] of mutexes.entries()) createMutex(first, mutex, HERE, levels[i]);
  const latch = rwLatchAt(memory.at.scenario);
  createRwLatch(first, latch, HERE, LEVEL.TREE_NODE);
  const enter = (thread, i) => runAlone(thread, enterMutex(thread, mutexes[i], HERE));
  return { memory, first, second, mutexes, latch, enter };
}

test('the first test-and-set answers 0 or 1, and the mutex knows its owner', () => {
  const {
    memory,
    first,
    second,
    mutexes: [mutex],
  } = debugging(LEVEL.LOG);
  const stepper = createStepper([first, second].map((thread) => ({ thread, task: enterMutex(thread, mutex, HERE) })));
  expect([first, second].map(({ id }) => stepper.step(id).result)).toEqual([0, 1]);
  expect([first, second].map(({ id }) => memory.words[mutex + MUTEX.owner] === id + 1)).toEqual([true, false]);
  expect(() => runAlone(second, exitMutex(second, mutex))).toThrow(/does not own/);
  runAlone(first, exitMutex(first, mutex));
});

test('a guard that has been freed is no longer a mutex', () => {
  const { memory, first, latch } = debugging();
  const magic = memory.words[latch + RW_LATCH.magic];
  freeRwLatch(first, latch);
  expect(() => freeRwLatch(first, latch)).toThrow(/not an rw-latch/);
  memory.words[latch + RW_LATCH.magic] = magic;
  expect(() => freeRwLatch(first, latch)).toThrow(/not a mutex/);
});

test('a no-wait X never claims wait-ex, and a recursive X records its level twice', () => {
  const { memory, first, second, latch } = debugging();
  const noWait = (thread, mode) => runAlone(thread, lockLatchNoWait(thread, latch, mode, HERE));
  expect([noWait(first, 'S'), noWait(second, 'X'), memory.words[latch + RW_LATCH.writer]]).toEqual([
    true,
    false,
    WRITER.none,
  ]);
  runAlone(first, unlockLatch(latch, 'S'));
  expect([noWait(second, 'X'), noWait(second, 'X'), noWait(first, 'S')]).toEqual([true, true, false]);
  expect(levelsHeld(memory, 1)).toEqual([890, 890]);
});

test('going against the order is fatal; LEVEL_NONE stands outside it, and releases come in any order', () => {
  const { memory, first, mutexes, enter } = debugging(LEVEL.KERNEL, LEVEL.LOG, undefined, LEVEL.FSP);
  for (const i of [0, 1, 2]) enter(first, i);
  runAlone(first, exitMutex(first, mutexes[0]));
  runAlone(first, exitMutex(first, mutexes[2]));
  expect(levelsHeld(memory, 0)).toEqual([170]);
  expect(() => enter(first, 3)).toThrow(
    new FatalLatchError('InnoDB error: sync levels should be > 400 but a level is 170'),
  );
});

test('releasing a latch that the thread has not recorded is fatal', () => {
  const { first, second, latch } = debugging();
  runAlone(first, lockLatch(first, latch, 'S', HERE));
  expect(() => runAlone(second, unlockLatch(latch, 'S'))).toThrow(FatalLatchError);
});

test('the lenient levels-empty check tolerates the dictionary, and neither looks while checking is off', () => {
  const { first, enter } = debugging(LEVEL.DICT, LEVEL.LOG);
  enter(first, 0);
  assertNoLevelsHeld(first, 'lenient');
  expect(() => assertNoLevelsHeld(first, 'strict')).toThrow(/MUTEX INFO/);
  enter(first, 1);
  expect(() => assertNoLevelsHeld(first, 'lenient')).toThrow(/level 170/);
  assertNoLevelsHeld({ ...first, debug: 'record' }, 'strict');
});

test('two mutexes taken crosswise are a fatal deadlock', () => {
  const { first, second, mutexes, enter } = debugging(undefined, undefined);
  enter(first, 0);
  enter(second, 1);
  const stepper = createStepper(
    [first, second].map((thread) => ({ thread, task: enterMutex(thread, mutexes[1 - thread.id], HERE) })),
  );
  expect(() => runSeeded(stepper, () => 0)).toThrow(/^DEADLOCK of threads detected!\n--Thread 1 [\s\S]*--Thread 0 /);
});

test('the full report reads as the server’s does', () => {
  const { memory, first, second, latch, enter } = debugging(LEVEL.LOG);
  runAlone(first, lockLatch(first, latch, 'S', HERE));
  enter(first, 0);
  runSeeded(createStepper([{ thread: second, task: lockLatch(second, latch, 'X', HERE) }]), () => 0);
  expect(isWaitArrayValid(memory)).toBe(true);
  expect(
    fullReport(memory)
      .replace(/0x\w+/g, 'A')
      .replace(/Mutex exits \d+/, 'Mutex exits N'),
  ).toBe(`----------
MUTEX INFO
----------
Locked mutex: addr A thread 0 file test line 7
Total number of mutexes 2
-------------
RW-LATCH INFO
-------------
RW-LOCK: A Waiters for the lock exist
Locked: thread 0 file test line 7  S-LOCK
Locked: thread 1 file test line 7  WAIT X-LOCK
Total number of rw-locks 1
OS WAIT ARRAY INFO: reservation count 1, signal count 0
--Thread 1 has waited at test line 7 for 0.00 seconds the semaphore:
X-lock on RW-latch at A created in file test line 7
a writer (thread id 1) has reserved it in mode wait exclusive
number of readers 1, waiters flag 1
Last time read locked in file test line 7
Last time write locked in file not yet reserved line 0
Mutex exits N, rws exits 0, rwx exits 0
Mutex spin waits 0, rounds 0, OS waits 0
RW-shared spins 0, OS waits 0; RW-excl spins 1, OS waits 1`);
});
