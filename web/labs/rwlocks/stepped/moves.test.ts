import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LatchSession } from '../../../../engine/scenes/latches/index';
import { textOf } from '../../../player/sentence';
import { courseOf } from '../../latches/stepping/beats';
import { planOf } from '../floor/plan';
import { flawsOf, isStill } from '../floor/testing/walk';
import { castOf, needsOf } from './floors';
import { folds, movesOf } from './moves';
import { STEPPED_PRESETS } from './presets';
import { narrate, remarkOf } from './words';

const session = new LatchSession();

function stepsOf(setup, plans) {
  const timeline = session.play({ ...setup, actions: [] }, plans);
  const { stops } = courseOf(timeline, folds);
  const frames = stops.map((position) => session.frame(position));
  return stops
    .slice(1)
    .map((position, i) => ({ timeline, from: stops[i], position, before: frames[i], after: frames[i + 1] }));
}

test.each(['prlock', 'prlock-destroy', 'mdl-detector', 'rw-latch'])(
  'in %s, with any fault and order, every step shows something, and the rooms hold just the holders',
  (scenario) => {
    const { faults } = session.play({ scenario, faults: [], threads: 1, rounds: 1, actions: [] });
    for (const chosen of [[], ...faults.map(({ name }) => [name])]) {
      fc.assert(
        fc.property(fc.integer({ min: 1, max: 4 }), fc.constantFrom(1, 2), fc.nat(), (threads, rounds, seed) => {
          const steps = stepsOf({ scenario, faults: chosen, threads, rounds }, [{ seed }]);
          const { timeline, after } = steps[0];
          const locks = after.view.latches.map(({ name }, lock) => {
            const cast = castOf(timeline.outlines, after.view, lock);
            const plan = planOf({ x: 0, y: 0, width: 1000, height: 500 }, needsOf(cast));
            const moves = steps.map((step) => movesOf(step, lock, cast, plan));
            expect(flawsOf(moves.flat()), `${chosen}`).toEqual([]);
            const inside = moves.map((own) => own.at(-1).after.figures.filter(({ zone }) => zone === 'inside'));
            expect(inside.map((figures) => figures.map(({ thread, mode }) => `${thread} ${mode}`))).toEqual(
              steps.map((step) =>
                step.after.view.threads.flatMap(({ id, holds }) =>
                  holds.filter(({ latch }) => latch === name).map(({ mode }) => `${id} ${mode}`),
                ),
              ),
            );
            return moves;
          });
          const idle = steps.filter((step, i) => !remarkOf(step) || locks.every((moves) => moves[i].every(isStill)));
          expect(
            idle.map((step) => textOf(narrate(step).sentence)),
            `${chosen}`,
          ).toEqual([]);
        }),
        { seed: 7, numRuns: 3 },
      );
    }
  },
);

test('an uncontended write takes the key once and sends no signal', () => {
  const { setup, show } = STEPPED_PRESETS.find(({ id }) => id === 'uncontended');
  expect(stepsOf(setup, show).map((step) => textOf(narrate(step).sentence))).toEqual([
    'T0 takes the key, sees no readers inside, and goes in to write, keeping the key.',
    'T0 checks that it is the writer and leaves the room.',
    'T0 sees no writer waiting and hangs the key back. All finished. This order of steps did no harm.',
  ]);
});
