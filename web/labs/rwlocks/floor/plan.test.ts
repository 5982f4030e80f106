import fc from 'fast-check';
import { expect, test } from 'vitest';
import { panelsIn } from './Panel';

const STAGES = [
  [1400, 620],
  [1030, 660],
  [730, 520],
  [780, 375],
  [380, 400],
  [380, 330],
];
const count = (min) => fc.integer({ min, max: 16 });
const ARRIVALS = { lobby: 7, bay: 3, inside: 4, exit: 0, isStepped: false };

test('whatever the stage and the crowd, every seat is in its own zone and clear of the others', () => {
  const needs = fc.record({ lobby: count(1), bay: count(0), inside: count(0), isStepped: fc.boolean() });
  fc.assert(
    fc.property(fc.constantFrom(...STAGES), needs, fc.constantFrom(1, 2), ([width, height], wanted, locks) => {
      const own = { ...wanted, exit: wanted.isStepped ? wanted.lobby : 0 };
      for (const { box, plan } of panelsIn({ x: 0, y: 0, width, height }, Array(locks).fill(own), 200)) {
        const { lobby, bay, inside, exit } = plan.seats;
        const isIn = (area) => (seat) =>
          Math.min(seat.x - area.x, area.x + area.width - seat.x, seat.y - area.y, area.y + area.height - seat.y) >=
          seat.radius - 0.01;
        // The writer's seat is never taken together with a reader's.
        const seats = [...lobby, ...bay, ...inside.slice(1), ...exit];
        expect(inside.length).toBeGreaterThan(own.inside);
        expect([seats.every(isIn(box)), bay.every(isIn(plan.bay)), inside.every(isIn(plan.room))]).toEqual([
          true,
          true,
          true,
        ]);
        const touch = (a, b) => a !== b && Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) < a.radius + b.radius;
        expect(seats.filter((a) => seats.some((b) => touch(a, b)))).toEqual([]);
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});

test.each([
  [1400, 620, 1],
  [1030, 660, 1],
  [780, 375, 1.6],
])('threads are at least 44 px wide on a stage of %i by %i that is enlarged %d times', (width, height, zoom) => {
  const [{ plan }] = panelsIn({ x: 0, y: 0, width, height }, [ARRIVALS, ARRIVALS], 200);
  expect(2 * plan.radius * zoom).toBeGreaterThanOrEqual(44);
});

test('on a phone one lock lies above the other', () => {
  const [first, second] = panelsIn({ x: 0, y: 0, width: 380, height: 400 }, [ARRIVALS, ARRIVALS], 200);
  expect(second.box.y).toBeGreaterThanOrEqual(first.box.y + first.box.height);
  expect(second.box.y + second.box.height).toBeLessThanOrEqual(400);
});
