import { expect, test } from 'vitest';
import { THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { createMemory } from '../../threads/memory';
import { faultNamed, faultsOf } from './fault-list';
import verdicts from './fixtures/verdicts.json';
import { Run } from './run';
import { SCENARIOS } from './scenarios';
import { exploreScenario } from './search';
import { layOutStage } from './stage';

const memory = createMemory(THREAD_AND_LATCH_REGIONS);
const setupOf = ({ scenario, fault, threads, rounds }) => ({
  scenario,
  threads,
  rounds,
  faults: fault ? faultNamed(scenario, fault) : [],
});

/** Gives the stepper's verdict, which must come with the last step and no sooner. */
function replay(setup, schedule) {
  const run = new Run(layOutStage(memory, setup));
  for (const thread of schedule) {
    expect(run.verdict()).toBeNull();
    expect(run.perform({ kind: 'step', thread })).toBe(true);
  }
  return run;
}

test.each(verdicts.filter(({ spinStates }) => spinStates <= 500_000))(
  '$scenario, $fault, $threads x $rounds: $verdict',
  (row) => {
    const { verdict, complete, schedule } = exploreScenario(setupOf(row));
    expect([verdict, complete]).toEqual([row.verdict, true]);
    if (verdict !== 'ok') expect(replay(setupOf(row), schedule).verdict()).toBe(verdict);
  },
);

test.each(verdicts.filter(({ schedule }) => schedule))(
  'the schedule that SPIN found for $scenario, $fault, $threads x $rounds takes the same steps here',
  (row) => {
    const steps = row.schedule.split('; ').flatMap((turn) => {
      const [who, ...names] = turn.split(' ');
      return names.map((name) => ({ thread: Number(who.slice(1)), name }));
    });
    const run = replay(
      setupOf(row),
      steps.map(({ thread }) => thread),
    );
    expect(run.events).toMatchObject(steps);
    expect(run.verdict()).toBe(row.verdict);
    expect(exploreScenario(setupOf(row)).schedule.length).toBeLessThanOrEqual(steps.length);
  },
);

test('any two faults together get a verdict, and each failing schedule replays to it', () => {
  let failures = 0;
  for (const scenario of Object.keys(SCENARIOS)) {
    const faults = faultsOf(scenario).map(({ name }) => name);
    for (const pair of faults.flatMap((first, i) => faults.slice(i + 1).map((second) => [first, second]))) {
      const setup = { scenario, faults: pair, threads: 3, rounds: 1 };
      const { verdict, schedule } = exploreScenario(setup);
      if (verdict === 'ok') continue;
      expect(replay(setup, schedule).verdict(), `${scenario} ${pair}`).toBe(verdict);
      failures++;
    }
  }
  expect(failures).toBeGreaterThan(100);
});

test.each([
  ['mutex', null, 5, 1, 'ok'],
  ['mutex', null, 2, 6, 'ok'],
  ['mutex', 'wake-one', 6, 1, 'lost-wakeup'],
  ['mutex', 'wake-one', 2, 5, 'ok'],
  ['prlock', null, 6, 1, 'ok'],
  ['prlock', 'no-writer-handoff', 7, 2, 'lost-wakeup'],
  ['latch-order', 'siblings-right-to-left', 8, 1, 'deadlock'],
])('beyond the recorded sizes: %s, %s, %i x %i is %s', (scenario, fault, threads, rounds, verdict) => {
  expect(exploreScenario(setupOf({ scenario, fault, threads, rounds })).verdict).toBe(verdict);
});

test('no schedule shorter than the one found fails, by trying them all on the stepper', () => {
  const setup = setupOf({ scenario: 'mutex', fault: 'no-recheck', threads: 2, rounds: 1 });
  const shortest = exploreScenario(setup).schedule.length;
  const failsWithin = (schedule, limit) => {
    const run = replay(setup, schedule);
    if (run.verdict()) return run.verdict() !== 'finished';
    return schedule.length < limit && run.runnable().some((thread) => failsWithin([...schedule, thread], limit));
  };
  expect([failsWithin([], shortest - 1), failsWithin([], shortest)]).toEqual([false, true]);
});

test('a search that reaches its limit says unknown, and reports its progress', () => {
  const reports = [];
  const setup = { scenario: 'mutex', faults: [], threads: 4, rounds: 2 };
  expect(exploreScenario(setup, (progress) => reports.push(progress), 4 << 20)).toMatchObject({
    verdict: 'unknown',
    complete: false,
    schedule: [],
  });
  expect(reports.at(-1).states).toBeGreaterThan(reports[0].states);
});
