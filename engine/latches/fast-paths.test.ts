// The explorer searches tasks, but real threads mostly run the plain calls that stand in for them. Each test sets the
// same state up twice, runs the plain call on one copy and the task on the other, and compares every access to memory.
import { describe, expect, test } from 'vitest';
import { createMemory } from '../threads/memory';
import { createStepper } from '../threads/stepper';
import { runSeeded } from '../threads/testing/run-seeded';
import { createThread, defineStep, performStep, runAlone, runToEnd } from '../threads/thread';
import { clearCounters, defineSite, MUTEX, RW_LATCH, rwLatchAt } from './layout';
import { LEVEL } from './levels';
import { createMutex, createRwLatch, THREAD_AND_LATCH_REGIONS } from './lifecycle';
import { enterAsOneStep, enterAtOnce, enterMutex, exitAsOneStep, exitAtOnce, exitMutex } from './mutex';
import { lockAtOnce, lockLatch, tryAsOneStep, unlockAsOneStep, unlockAtOnce, unlockLatch } from './rw-latch';
import { watchMemory } from './testing/accesses';

const [EARLIER, HERE] = [1, 2].map((line) => defineSite('fast path', line));
const LEVEL_ASKED = LEVEL.TREE_NODE_FROM_HASH;
const stay = defineStep('stay-inside', () => {});

/** A mutex, an rw-latch and the thread under test, with the means to bring them into a state. */
function createStage(debug) {
  const { memory, record } = watchMemory(createMemory(THREAD_AND_LATCH_REGIONS));
  const threadOf = (id) => Object.assign(createThread(memory, id), { debug, spinRoundsMax: 1 });
  const thread = threadOf(0);
  const [mutex, latch] = [memory.at.scenario + 64, rwLatchAt(memory.at.scenario)];
  createMutex(thread, mutex, EARLIER, LEVEL.LOG);
  createRwLatch(thread, latch, EARLIER, LEVEL.TREE_NODE);
  const take = (who, mode, pass) =>
    mode === 'mutex' ? enterMutex(who, mutex, EARLIER) : lockLatch(who, latch, mode, EARLIER, { pass });
  const others = [];

  /** Another thread asks, and goes on until it is inside or asleep. `leave` lets it take some steps more. */
  function other(mode, pass = 0) {
    const who = threadOf(others.length + 1);
    function* visit() {
      yield* take(who, mode, pass);
      yield stay(0);
      yield* mode === 'mutex' ? exitMutex(who, mutex) : unlockLatch(latch, mode, pass);
    }
    const stepper = createStepper([{ thread: who, task: visit() }]);
    others.push(stepper);
    while (stepper.canStep(0) && stepper.pending(0).kind.name !== 'stay-inside') stepper.step(0);
    return {
      leave(until) {
        while (stepper.canStep(0) && stepper.pending(0).kind.name !== until) stepper.step(0);
      },
    };
  }
  function finishOthers() {
    while (others.some((stepper) => stepper.canStep(0))) for (const stepper of others) runSeeded(stepper, () => 0);
  }
  const own = (mode, pass = 0) => runAlone(thread, take(thread, mode, pass));
  /** The flag outlives the sleeper that set it, so a free guard can have it. */
  const flagGuard = () => Atomics.store(memory.words, latch + RW_LATCH.guard + MUTEX.waiters, 1);
  return { memory, record, thread, mutex, latch, own, other, flagGuard, finishOthers };
}

/** Runs some work in a state. `asked` is what the thread remembers of its request. */
function observe(debug, setUp, work) {
  const stage = createStage(debug);
  const { thread, memory } = stage;
  setUp(stage);
  Object.assign(thread, { site: EARLIER, level: LEVEL.NO_ORDER_CHECK });
  const { result, accesses } = stage.record(() => work(stage), { meanwhile: stage.finishOthers });
  clearCounters(thread);
  return { result, accesses, asked: [thread.site, thread.level], bytes: Buffer.from(memory.buffer) };
}

/** As the explorer runs it: with fast paths off, a step at a time. */
const asTask = (task) => (stage) => runToEnd(Object.assign(stage.thread, { fastPaths: false }), task(stage));

const enter = {
  atOnce: ({ thread, mutex }) => enterAtOnce(thread, mutex, HERE),
  task: ({ thread, mutex }) => enterMutex(thread, mutex, HERE),
};
const exit = {
  atOnce: ({ thread, mutex }) => exitAtOnce(thread, mutex),
  oneStep: ({ thread, mutex }) => exitAsOneStep(thread, mutex),
  task: ({ thread, mutex }) => exitMutex(thread, mutex),
};
const lock = (mode) => ({
  atOnce: ({ thread, latch }) => lockAtOnce(thread, latch, mode, HERE, LEVEL_ASKED),
  oneStep: ({ thread, latch }) => tryAsOneStep(Object.assign(thread, { site: HERE, level: LEVEL_ASKED }), latch, mode),
  task: ({ thread, latch }) => lockLatch(thread, latch, mode, HERE, { level: LEVEL_ASKED }),
});
const unlock = (mode) => ({
  atOnce: ({ thread, latch }) => unlockAtOnce(thread, latch, mode),
  oneStep: ({ thread, latch }) => unlockAsOneStep(thread, latch, mode),
  task: ({ latch }) => unlockLatch(latch, mode),
});

/** A state from requests in the order made: `own-X` is the tested thread's, and a bare mode is another thread's. */
const after = (requests) => (stage) => {
  for (const request of requests.split(' ').filter(Boolean)) {
    if (request === 'flagged-guard') stage.flagGuard();
    else if (request.startsWith('own-')) stage.own(request.slice('own-'.length));
    else stage.other(request);
  }
};

/** The holder has let go, with a thread asleep, and has not yet taken the step named. */
const halfLeft = (mode, until) => (stage) => {
  const holder = stage.other(mode);
  stage.other(mode);
  holder.leave(until);
};

const ACCEPTED = [
  ['enter a free mutex', enter, after('')],
  ['enter a free mutex whose waiters flag is set', enter, halfLeft('mutex', 'read-waiters')],
  ['enter a free mutex whose sleeper is about to be signalled', enter, halfLeft('mutex', 'signal')],
  ['exit a mutex', exit, after('own-mutex')],
  ['exit a mutex with a sleeper', exit, after('own-mutex mutex')],
  ['exit a mutex with two sleepers', exit, after('own-mutex mutex mutex')],
  ['lock S on a free latch', lock('S'), after('')],
  ['lock S among readers', lock('S'), after('S S')],
  ['lock S ahead of a sleeper', lock('S'), halfLeft('X', 'signal')],
  ['lock S under a flagged guard', lock('S'), after('flagged-guard')],
  ['lock X on a free latch', lock('X'), after('')],
  ['lock X again', lock('X'), after('own-X')],
  ['lock X again with sleepers', lock('X'), after('own-X S X')],
  ['lock X ahead of a sleeper', lock('X'), halfLeft('X', 'signal')],
  ['lock X under a flagged guard', lock('X'), after('flagged-guard')],
  ['unlock the only S', unlock('S'), after('own-S')],
  ['unlock an S among readers', unlock('S'), after('S own-S S')],
  ['unlock an S among readers, with a writer asleep', unlock('S'), after('own-S S X')],
  ['unlock the last S, with a writer and a reader asleep', unlock('S'), after('own-S X S')],
  ['unlock an S under a flagged guard', unlock('S'), after('own-S X flagged-guard')],
  ['unlock an X', unlock('X'), after('own-X')],
  ['unlock an X with sleepers', unlock('X'), after('own-X S X')],
  ['unlock an inner X', unlock('X'), after('own-X own-X')],
  ['unlock an inner X with a sleeper', unlock('X'), after('own-X own-X S')],
];

const DECLINED = [
  ['enter a taken mutex', enter, after('mutex')],
  ['enter a taken mutex with a sleeper', enter, after('mutex mutex')],
  ['lock S under a writer', lock('S'), after('X')],
  ['lock S behind a waiting writer', lock('S'), after('S X')],
  ['lock X under a writer', lock('X'), after('X')],
  ['lock X under a writer with a pass value', lock('X'), ({ other }) => other('X', 7)],
  ['lock X behind a waiting writer', lock('X'), after('S X')],
  ['lock X under readers, which claims wait-ex', lock('X'), after('S S')],
];

/** The task's first try: one test-and-set, or the guard's entry, the attempt and the guard's exit. */
const firstTry = (operation) => (stage) => {
  const task = operation.task(stage);
  for (let steps = operation === enter ? 1 : 3, result = 0; steps > 0; steps--)
    result = performStep(stage.thread, task.next(result).value);
};

describe.each(['off', 'fatal'])('with debug %s', (debug) => {
  test.each(ACCEPTED)('the fast path to %s makes the accesses of the task', (_, operation, setUp) => {
    const task = observe(debug, setUp, asTask(operation.task));
    expect(task.accesses.filter((line) => line.startsWith('Atomics'))).not.toEqual([]);
    const fast = observe(debug, setUp, operation.atOnce);
    expect([fast.result, fast.accesses, fast.asked]).toEqual([true, task.accesses, task.asked]);
    // A mutex that is left as one step is an internal one, which is never on a list of holds.
    if (operation.oneStep && (operation !== exit || debug === 'off'))
      expect(observe(debug, setUp, operation.oneStep).accesses).toEqual(task.accesses);
  });

  test.each(DECLINED)('the fast path declines to %s, after the first try of the task', (_, operation, setUp) => {
    const fast = observe(debug, setUp, operation.atOnce);
    expect([fast.result, fast.accesses]).toEqual([false, observe(debug, setUp, firstTry(operation)).accesses]);

    const alone = observe(debug, setUp, asTask(operation.task));
    expect(alone.accesses.filter((line) => line.startsWith('Atomics.wait'))).not.toEqual([]);
    const both = observe(debug, setUp, (stage) => operation.atOnce(stage) || asTask(operation.task)(stage));
    expect(both.bytes.equals(alone.bytes), 'the second try has left a trace').toBe(true);
  });
});

test.each([...ACCEPTED, ...DECLINED])('stepped or with a fault, no fast path begins to %s', (_, operation, setUp) => {
  for (const setting of [{ fastPaths: false }, { faults: new Set(['no-spin']) }]) {
    const { result, accesses } = observe('off', setUp, (stage) => {
      Object.assign(stage.thread, setting);
      return operation.atOnce(stage);
    });
    expect([result, accesses]).toEqual([false, []]);
  }
});

describe('a mutex that is entered as one step', () => {
  const oneStep = ({ thread, mutex }) => enterAsOneStep(Object.assign(thread, { site: HERE }), mutex);

  test.each(ACCEPTED.filter(([, operation]) => operation === enter))('can %s as the task does', (_, __, setUp) => {
    expect(observe('off', setUp, oneStep).accesses).toEqual(observe('off', setUp, asTask(enter.task)).accesses);
  });

  test.each(DECLINED.filter(([, operation]) => operation === enter))('runs the task to %s', (_, __, setUp) => {
    const [failed, task] = [firstTry(enter), asTask(enter.task)].map((work) => observe('off', setUp, work).accesses);
    const { accesses, asked } = observe('off', setUp, oneStep);
    expect([accesses, asked]).toEqual([
      [...failed, ...task],
      [HERE, LEVEL.NO_ORDER_CHECK],
    ]);
  });
});
