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
