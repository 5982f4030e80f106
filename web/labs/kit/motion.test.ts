import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along, flight, matched, mix, presence } from './motion';
import { fitted, textWidth, wrapped } from './text';

const point = fc.record({ x: fc.integer({ min: -999, max: 999 }), y: fc.integer({ min: -999, max: 999 }) });

test('every way starts and ends exactly where it should, even with legs of no length', () => {
  const property = fc.property(fc.array(point, { minLength: 1, maxLength: 5 }), (points) => {
    const route = [points[0], ...points];
    const [from, to] = [route[0], route.at(-1)];
    for (const way of [
      (share) => along(route, share),
      (share) => flight(from, to, 40, share),
      (share) => mix(from, to, share),
    ])
      expect([way(0), way(1)]).toEqual([from, to]);
  });
  fc.assert(property, { seed: 1 });
});

test('a route is walked at an even pace, round its corners', () => {
  const route = [
    { x: 0, y: 0 },
    { x: 30, y: 0 },
    { x: 30, y: 10 },
  ];
  expect([0.5, 0.875].map((share) => along(route, share))).toEqual([
    { x: 20, y: 0 },
    { x: 30, y: 5 },
  ]);
});

test('things are matched by identity, whatever their index becomes', () => {
  const things = matched(['a', 'b'], ['c', 'a'], (name) => name);
  expect(things.map((each) => [each.key, presence(each, 0.25)])).toEqual([
    ['b', 0.75],
    ['c', 0.25],
    ['a', 1],
  ]);
});

test('a label that is fitted or wrapped is never wider than its room', () => {
  const property = fc.property(fc.string({ unit: 'grapheme' }), fc.nat(200), (text, width) => {
    for (const line of [fitted(text, width), ...wrapped(text, width)])
      expect(textWidth(line)).toBeLessThan(width + 0.1);
  });
  fc.assert(property, { seed: 1 });
});
