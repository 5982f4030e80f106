import fc from 'fast-check';
import { expect, test } from 'vitest';
import { playArrivals, seededArrivals } from './arrivals';
import { exploreScenario } from './search';
import { LatchSession } from './session';

const session = new LatchSession();
const scene = (scenario, threads, faults = [], actions = []) => ({ scenario, threads, rounds: 1, faults, actions });

function failing(scenario, threads, faults, ...then) {
  const steps = exploreScenario(scene(scenario, threads, faults)).schedule.map((thread) => ({ kind: 'step', thread }));
  return session.frame(session.play(scene(scenario, threads, faults, [...steps, ...then])).steps.length);
}

test('a seed reproduces its run, in which every frame is the same from either side and lights the next step', () => {
  const scenarios = fc.constantFrom('mutex', 'rw-latch', 'prlock', 'prlock-destroy', 'mdl-detector', 'latch-order');
  fc.assert(
    fc.property(scenarios, fc.integer({ min: 1, max: 5 }), fc.nat(), (scenario, threads, seed) => {
      const wanted = { ...scene(scenario, threads), rounds: 2 };
      const { scene: played, steps, outlines } = session.play(wanted, [{ seed }]);
      expect(session.play(wanted, [{ seed }]).scene).toEqual(played);
      const frames = Array.from({ length: steps.length + 1 }, (_, position) => session.frame(position));
      expect(frames.at(-1)).toMatchObject({ verdict: { kind: 'finished' }, errorLog: '', lastRefusal: null });
      expect(session.frame(steps.length >> 1)).toEqual(frames[steps.length >> 1]);
      expect(steps.map(({ thread }, i) => outlines[thread].lines[frames[i].view.threads[thread].line].step)).toEqual(
        steps.map(({ name }) => name),
      );
    }),
    { seed: 6, numRuns: 40 },
  );
});

test('a card strikes out what a fault removes, and follows what it reorders', () => {
  const lines = (fault) =>
    session
      .play(scene('mutex', 2, [fault]))
      .outlines[0].lines.map(({ step, isRemoved }) => (isRemoved ? `(${step})` : step))
      .join(' ');
  expect(lines('no-recheck')).toContain('set-waiters (retry) (cancel-cell) begin-wait');
  expect(lines('signal-before-clear')).toMatch(/read-waiters signal clear-waiters$/);
});

test('the detector reports a deadlock with its cells, but cannot see a lost wake-up', () => {
  const { errorLog, view } = failing('rw-latch', 2, ['recursive-s']);
  expect(errorLog).toMatch(/^DEADLOCK of threads detected!\n--Thread \d has waited at /);
  expect(errorLog).toContain(
    'a writer (thread id 0) has reserved it in mode wait exclusive\nnumber of readers 1, waiters flag 1',
  );
  expect(view.cycle).toEqual([0, 1]);
  expect(failing('rw-latch', 2, ['s-to-x-upgrade']).errorLog).toContain('DEADLOCK');
  expect(failing('mutex', 2, ['no-recheck'])).toMatchObject({ errorLog: '', view: { cycle: null, owedSignal: [1] } });
});

test('the monitor warns after 240 seconds and gives up after 600', () => {
  const after = (seconds) => failing('mutex', 2, ['no-recheck'], { kind: 'wait', seconds }).event;
  expect(after(240)).toMatchObject({ text: '', isFatal: false, isMonitorOn: false });
  expect(after(241)).toMatchObject({ isFatal: false, isMonitorOn: true });
  expect(after(241).text).toMatch(
    /^InnoDB: Warning: a long semaphore wait:\n--Thread 1 has waited at worker line 1 for 241.00 seconds the semaphore:\nMutex at 0x\w+ created file mutex line 1, lock var 0\n/,
  );
  expect(after(601).isFatal).toBe(true);
});

test('the level rules object to an inversion, and accept a deadlock among leaves', () => {
  expect(failing('latch-order', 2, ['latch-order-inverted']).errorLog).toContain(
    'InnoDB error: sync levels should be > 889 but a level is 170',
  );
  expect(failing('latch-order', 3, ['siblings-right-to-left'])).toMatchObject({
    verdict: { kind: 'deadlock' },
    lastRefusal: null,
  });
  expect(failing('latch-order', 2, ['leaf-before-tree'])).toMatchObject({
    verdict: { kind: 'deadlock' },
    lastRefusal: null,
  });
});

test('an uncontended write costs one mutex lock and no signal', () => {
  const { steps } = session.play(scene('prlock', 1), [{ seed: 0 }]);
  expect(session.frame(steps.length).view.counters).toMatchObject({
    prlockMutexLocks: 1,
    prlockSignals: 0,
    prlockWaits: 0,
  });
});

test('under the same arrivals a reader passes a waiting writer in the prlock and queues in the rw-latch', () => {
  const { prlock, rwLatch } = playArrivals([
    { mode: 'S', at: 1, hold: 4 },
    { mode: 'X', at: 2, hold: 2 },
    { mode: 'S', at: 3, hold: 4 },
  ]);
  expect(prlock.visits).toMatchObject([{ grantedAt: 1 }, { grantedAt: 7 }, { grantedAt: 3, passed: [1] }]);
  expect(rwLatch.visits).toMatchObject([{ grantedAt: 1 }, { grantedAt: 5 }, { grantedAt: 7, passed: [] }]);
});

test('under any arrivals, everybody gets in and no writer shares its time', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { prlock, rwLatch } = playArrivals(seededArrivals(seed));
      for (const { visits } of [prlock, rwLatch]) {
        const overlap = (a, b) => a !== b && a.grantedAt < b.grantedAt + b.hold && b.grantedAt < a.grantedAt + a.hold;
        expect(visits.filter(Boolean)).toHaveLength(10);
        expect(visits.filter((a) => a.mode === 'X' && visits.some((b) => overlap(a, b)))).toEqual([]);
      }
    }),
    { seed: 9, numRuns: 25 },
  );
});
