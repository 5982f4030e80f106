import { expect, test } from 'vitest';
import { nextHeadline } from './headline';

const READING = 4000;
const split = (milliseconds, other) => ({ kind: 'split', thread: 1, page: { number: 5 }, other, milliseconds });
const asleep = (id, milliseconds) => ({
  id,
  beat: { kind: 'latch-wait', detail: 77, holds: [] },
  wait: { name: 'page 5', blockers: [1], milliseconds },
});
const frameAt = (to, reshapes = [], ...threads) => ({ window: { to }, reshapes, threads: [{ id: 1 }, ...threads] });
const told = (...frames) => frames.reduce((headline, frame) => nextHeadline(headline, frame, 400, () => READING), null);

test('a split stays until it has been read, and one that came meanwhile is told next', () => {
  const frames = [frameAt(1000, [split(900, 8)]), frameAt(2000, [split(900, 8), split(1900, 9)]), frameAt(4900)];
  expect(told(...frames).news.other).toBe(8);
  expect(told(...frames, frameAt(5100)).news.other).toBe(9);
  expect(told(...frames, frameAt(5100), frameAt(14_000)).news).toBeNull();
});

test('only a long wait is told, once, with its holder and its rivals', () => {
  expect(told(frameAt(5000, [], asleep(2, 900)))).toBeNull();
  const long = frameAt(5000, [], asleep(2, 1300), asleep(3, 100));
  expect(told(long).news).toMatchObject({ thread: { id: 2 }, blockers: [{ id: 1 }], others: 1 });
  expect(told(long, frameAt(9500, [], asleep(2, 5800))).toldAt).toBe(5000);
});
