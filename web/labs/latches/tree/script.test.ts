import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LatchSession } from '../../../../engine/scenes/latches/index';
import { isRepeat } from '../stepping/beats';
import { once, until } from '../stepping/preset';
import { stepsOf } from '../testing/steps';
import { doorstepOf, layOut, nodeNamed, spotBeside } from './layout';
import { scriptOf } from './script';

const session = new LatchSession();
const FAULTS = ['latch-order-inverted', 'all-inverted', 'leaf-before-tree', 'siblings-right-to-left'];
const isIn = ({ x, y, width, height }, at) => at.x > x && at.x < x + width && at.y > y && at.y < y + height;

function play(threads, faults, plans, size = { width: 1090, height: 490 }) {
  const timeline = session.play({ scenario: 'latch-order', threads, faults, rounds: 1, actions: [] }, plans);
  const steps = stepsOf(session, timeline, isRepeat);
  const layout = layOut(size, steps[0].after.view.latches, threads);
  return { layout, steps, scripts: steps.map((step) => scriptOf(layout, step)) };
}

test('a thread rests only in a latch that it holds, and each step starts where the last one ended', () => {
  const sizes = fc.constantFrom({ width: 1090, height: 490 }, { width: 780, height: 345 }, { width: 380, height: 310 });
  fc.assert(
    fc.property(
      fc.constantFrom(1, 2, 3, 4, 9),
      fc.subarray(FAULTS, { maxLength: 1 }),
      fc.nat(),
      sizes,
      (threads, faults, seed, size) => {
        const { layout, steps, scripts } = play(threads, faults, [{ seed }], size);
        for (const [i, { after }] of steps.entries()) {
          const { walkers } = scripts[i](1);
          for (const { id, at, holds } of walkers) {
            const held = after.view.threads[id].holds.map(({ latch }) => latch);
            expect(holds.map((hold) => layout.nodes.find((node) => isIn(node, hold.at)).name)).toEqual(held);
            expect(layout.nodes.filter((node) => isIn(node, at) && !held.includes(node.name))).toEqual([]);
          }
          if (i + 1 < steps.length)
            expect(scripts[i + 1](0).walkers.map(({ at }) => at)).toEqual(walkers.map(({ at }) => at));
        }
      },
    ),
    { seed: 13, numRuns: 40 },
  );
});

test('a latch taken against the order is marked from when it is reached until it is let go', () => {
  const { scripts } = play(1, ['latch-order-inverted'], [until(0)]);
  const refusedAt = (moment) => moment.walkers[0].holds.filter(({ isRefused }) => isRefused).map(({ latch }) => latch);
  expect(refusedAt(scripts[2](0.3))).toEqual([]);
  expect(scripts.map((script) => refusedAt(script(1)).includes('tree'))).toEqual([
    false,
    false,
    true,
    true,
    true,
    true,
    true,
    true,
    false,
  ]);
});

test('a deadlock closes a ring through both waiting threads', () => {
  const { scripts } = play(2, ['latch-order-inverted'], [once(0), until(1), until(0)]);
  const { ring, walkers } = scripts.at(-1)(1);
  expect(ring.route.at(-1)).toEqual(ring.route[0]);
  expect(ring.route).toEqual(expect.arrayContaining(walkers.map(({ at }) => at)));
  expect(scripts.slice(0, -1).filter((script) => script(1).ring)).toEqual([]);
});

test.each([
  ['left', 'tree', 'below'],
  ['left', 'right', 'above'],
  ['right', 'tree', 'below'],
  ['right', 'log', 'above'],
])('a caption of the %s leaf keeps clear of a thread that waits there, coming from the %s', (latch, from, side) => {
  const { layout } = play(3, [], []);
  const waiter = { at: doorstepOf(layout, latch, 0, from) };
  expect(spotBeside(layout, nodeNamed(layout, latch), 'T0 waits', [waiter]).side).toBe(side);
});
