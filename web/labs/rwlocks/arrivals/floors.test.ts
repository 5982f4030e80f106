import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ArrivalsSession } from '../../../../engine/scenes/rwlocks/index';
import { textOf } from '../../../player/sentence';
import { planOf } from '../floor/plan';
import { flawsOf, isStill } from '../floor/testing/walk';
import { moveAt, needsOf } from './floors';
import { ARRIVALS_PRESETS } from './presets';
import { factsOf, stopsOf } from './waits';
import { narrate } from './words';

function stepsOf(arrivals) {
  const session = new ArrivalsSession();
  const timeline = session.play(arrivals);
  return stopsOf(timeline).map((position, i, stops) => {
    const from = stops[i - 1] ?? 0;
    return { timeline, from, position, before: session.frame(from), after: session.frame(position) };
  });
}

const arrival = fc.record({
  mode: fc.constantFrom('S', 'S', 'X'),
  at: fc.integer({ min: 1, max: 12 }),
  hold: fc.integer({ min: 1, max: 6 }),
});

test('under any arrivals every step moves somebody, by the doors, to where the facts say', () => {
  fc.assert(
    fc.property(fc.array(arrival, { minLength: 1, maxLength: 16 }), (arrivals) => {
      const steps = stepsOf(arrivals);
      const { timeline } = steps[0];
      const plan = planOf({ x: 0, y: 0, width: 690, height: 400 }, needsOf(timeline));
      const moves = [0, 1].map((lock) => steps.map((step) => moveAt(step, lock, plan)));
      expect(moves.flatMap(flawsOf)).toEqual([]);
      expect(steps.filter((_, i) => isStill(moves[0][i]) && isStill(moves[1][i]))).toEqual([]);
      for (const [i, { position }] of steps.entries()) {
        for (const [lock, name] of ['prlock', 'rw-latch'].entries()) {
          const { figures } = moves[lock][i].after;
          const at = (zone) => figures.filter((figure) => figure.zone === zone).map(({ thread }) => `T${thread}`);
          const facts = factsOf(timeline, position);
          expect([at('inside'), at('bay')]).toEqual([facts[`inside the ${name}`], facts[`waiting for the ${name}`]]);
          expect(new Set(figures.map(({ zone, seat }) => `${zone} ${seat}`)).size).toBe(figures.length);
        }
      }
    }),
    { seed: 5, numRuns: 12 },
  );
});

test('the first scene folds idle ticks, tells a departure apart from an arrival, and lingers on the first passing', () => {
  const steps = stepsOf(ARRIVALS_PRESETS[0].arrivals);
  expect(steps.map(({ position }) => position)).toEqual([1, 2, 3, 4, 5, 5.5, 6, 7.5, 8, 10, 11, 12, 15, 17]);
  expect(steps.filter((step) => narrate(step).isDecisive).map(({ position }) => position)).toEqual([4]);
  expect(steps.slice(5, 8).map((step) => textOf(narrate(step).sentence))).toEqual([
    'In the prlock, T1 leaves. In the rw-latch, T1 leaves, and T2 goes in after 3 ticks.',
    'Reader T4 arrives. In the prlock, T4 goes in, passing T2. In the rw-latch, T4 finds the door shut and queues behind T2.',
    '2 ticks pass. In the prlock, T3 leaves. In the rw-latch, T2 leaves, and T3 and T4 go in.',
  ]);
  expect(steps[5].after.locks.map(({ signals }) => signals)).toEqual([[], [{ from: 1, woken: [2, 3] }]]);
});
