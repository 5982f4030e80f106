import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createPlayer, stepAt, stopBefore } from './player';

function loaded(course, position = 0) {
  const player = createPlayer();
  player.load({ length: 10, landmarks: [], ...course }, position);
  return { player, now: () => player.use.getState() };
}

test('stepping rests at every stop and nowhere else, in both directions', () => {
  const property = fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 19 })), (halves) => {
    const stops = [0, ...halves.map((half) => half / 2).sort((a, b) => a - b), 10];
    const { player, now } = loaded({ stops: stops.slice(1, -1) });
    const walk = (by) =>
      stops.map(() => {
        const { position } = now();
        player.step(by);
        return position;
      });
    expect(walk(1)).toEqual(stops);
    expect(walk(-1)).toEqual(stops.toReversed());
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a stored position that has been folded away opens at its very moment', () => {
  const { player, now } = loaded({ stops: [4, 8] }, 6);
  expect([now().position, stopBefore(now(), 6), stepAt(now(), 6)]).toEqual([6, 4, 2]);
  player.step(1);
  expect(now().position).toBe(8);
});

test('Play stops at a pause, and then goes on to the end', () => {
  const { player, now } = loaded({ pauses: [3] });
  player.toggle();
  player.advance(5);
  expect(now()).toMatchObject({ position: 3, playing: false });
  player.toggle();
  player.advance(50);
  expect(now()).toMatchObject({ position: 10, playing: false });
});

test('playing to a position passes pauses, survives being paused, and stops there once', () => {
  const { player, now } = loaded({ stops: [2, 4, 8], pauses: [2] });
  player.playTo(5);
  expect(now()).toMatchObject({ position: 2, playing: true });
  player.toggle();
  player.toggle();
  player.advance(9);
  expect(now()).toMatchObject({ position: 5, playing: false });
  player.toggle();
  expect(now()).toMatchObject({ position: 8, playing: true });
});

test.each([
  [2.25, 2, 'back'],
  [2.75, 3, 'forward'],
])('a slider let go at %s settles at %s', (at, position, kind) => {
  const { player, now } = loaded({});
  player.scrub(at);
  expect(now()).toMatchObject({ position: 3, between: at - 2 });
  player.settle();
  expect(now()).toMatchObject({ position, between: null, move: { kind } });
});
