// Each ready scene's schedule must lead to what the scene exists to show.
import { expect, test } from 'vitest';
import { exploreScenario, LatchSession } from '../../../../engine/scenes/latches/index';
import { LATCH_PRESETS } from '../../latches/presets';
import { STEPPED_PRESETS } from './presets';

const FAILURES = {
  'lost-wakeup': 'lost-wakeup',
  'test-and-set': 'exclusion-violated',
  inverted: 'deadlock',
  'allowed-deadlock': 'deadlock',
  detector: 'deadlock',
  destroy: 'use-after-destroy',
  while: 'exclusion-violated',
  'recursive-s': 'deadlock',
};

test.each([...LATCH_PRESETS, ...STEPPED_PRESETS])('$title', ({ id, setup, show }) => {
  if (show === 'explore') {
    expect([exploreScenario(setup).verdict, exploreScenario({ ...setup, faults: [] }).verdict]).toEqual([
      FAILURES[id],
      'ok',
    ]);
    return;
  }
  const session = new LatchSession();
  const { steps } = session.play({ ...setup, actions: [] }, show);
  expect(session.frame(steps.length).verdict?.kind).toBe('finished');
  expect(steps.some(({ name }) => name === 'sweep')).toBe(id === 'fence');
});

test.each([
  ['prlock', ['holding']],
  ['rw-latch', ['holding']],
  ['mdl-detector', ['holding', 'blocked by a writer']],
])('in %s, a holder’s lane says inside while another thread borrows the inner mutex', (scenario, expected) => {
  const session = new LatchSession();
  const seen = new Set();
  for (let seed = 0; seed < 10; seed++) {
    const { steps, lanes } = session.play({ scenario, threads: 4, rounds: 1, faults: [], actions: [] }, [{ seed }]);
    for (const at of steps.keys()) {
      const { threads } = session.frame(at).view;
      for (const { id, wait } of threads.filter(({ status, holds }) => status === 'blocked' && holds.length > 0)) {
        const { status } = lanes[id].find(({ from, to }) => from <= at && at < to);
        const isKept = wait.blockers.some((each) => threads[each].holds.some(({ mode }) => mode === 'X'));
        seen.add(isKept ? `${status} by a writer` : status);
      }
    }
  }
  expect(seen).toEqual(new Set(expected));
});
