// Threads that add to plain counters under the mutex and the rw-latch, with a gap between each read and write.

import { seededRandom } from '../../threads/random';
import { defineStep, defineTest } from '../../threads/thread';
import { MUTEX_WORDS, RW_LATCH_WORDS, rwLatchAt } from '../layout';
import { createMutex, createRwLatch } from '../lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../mutex';
import { lockAtOnce, lockLatch, unlockAtOnce, unlockLatch } from '../rw-latch';

export function places({ at }) {
  const data = at.scenario + MUTEX_WORDS + RW_LATCH_WORDS;
  return {
    mutex: at.scenario,
    latch: rwLatchAt(at.scenario + MUTEX_WORDS),
    counter: data,
    left: data + 1,
    right: data + 2,
    torn: data + 3,
  };
}

export function setUp(thread) {
  createMutex(thread, places(thread.memory).mutex, 0);
  createRwLatch(thread, places(thread.memory).latch, 0);
}

const read = defineTest('test-read', (thread, word) => {
  const value = thread.words[word];
  thread.delay();
  return value;
});
const write = defineStep('test-write', ({ words }, word, value) => Atomics.store(words, word, value));

function* add(word) {
  yield write(word, (yield read(word)) + 1);
}

/** Returns how often it added under each latch. Now and then it dawdles inside, so that others have to sleep. */
export function* workload(thread, seed, rounds) {
  const { mutex, latch, counter, left, right, torn } = places(thread.memory);
  const random = seededRandom(seed);
  const done = { mutex: 0, exclusive: 0 };
  for (let round = 0; round < rounds; round++) {
    const mode = ['mutex', 'S', 'X'][random(3)];
    if (mode === 'mutex') {
      if (!enterAtOnce(thread, mutex, 0)) yield* enterMutex(thread, mutex, 0);
    } else if (!lockAtOnce(thread, latch, mode, 0)) yield* lockLatch(thread, latch, mode, 0);

    if (random(50) === 0) thread.yieldProcessor();
    if (mode === 'mutex') {
      yield* add(counter);
      done.mutex++;
    } else if (mode === 'X') {
      yield* add(left);
      yield* lockLatch(thread, latch, 'X', 0);
      yield* unlockLatch(latch, 'X');
      yield* add(right);
      done.exclusive++;
    } else if ((yield read(left)) !== (yield read(right))) yield write(torn, 1);

    if (mode === 'mutex') {
      if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
    } else if (!unlockAtOnce(thread, latch, mode)) yield* unlockLatch(latch, mode);
  }
  return done;
}
