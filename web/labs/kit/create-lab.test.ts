// A lab whose frame is its position times the scene, played on a fake clock.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createLab } from './create-lab';

vi.mock('comlink', () => ({ wrap: (worker) => worker.session }));

const WORDS = 12;
let isStill = false;

function sessionOf() {
  let factor = 0;
  return {
    async play(scene) {
      if (scene === 'endless') await new Promise(() => {});
      if (scene === 'broken') throw new Error('it is broken');
      factor = scene;
      return { length: 6 };
    },
    frame: async (position, offset) => position * factor + offset,
  };
}

async function opened() {
  const lab = createLab({
    kinds: ['servers'],
    presets: [{ id: 'tens', title: 'Tens' }],
    view: { offset: 0 },
    worker: () => ({ session: sessionOf(), terminate() {} }),
    courseOf: ({ length }) => ({ length, landmarks: [], stops: [1, 2, 5] }),
    query: ({ offset }) => offset,
    narrate: ({ position }) => ({ sentence: ['word '.repeat(WORDS)], isDecisive: position === 2 }),
    fromPreset: () => ({ scene: 10 }),
    fromStored: ({ setup }) => ({ scene: setup }),
  });
  await lab.adapter.choose('tens');
  await pass(0);
  return lab;
}

const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);
const pictureOf = (lab) => [lab.useStep().before, lab.useStep().after, lab.useProgress()];
const about = (progress) => expect.closeTo(progress, 1);

// Outside React, a hook only reads its store.
vi.mock('zustand', async () => {
  const { createStore } = await import('zustand/vanilla');
  return {
    create(start) {
      const store = createStore(start);
      return Object.assign((select) => select(store.getState()), store);
    },
  };
});

beforeEach(() => {
  isStill = false;
  vi.useFakeTimers();
  vi.stubGlobal('matchMedia', () => ({ matches: !isStill }));
  vi.stubGlobal('requestAnimationFrame', (draw) => setTimeout(() => draw(Date.now()), 10));
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
});
afterEach(() => vi.useRealTimers());

test('a step runs from one frame to the next, and Back runs the same two frames the other way', async () => {
  const lab = await opened();
  lab.player.seek(2);
  await pass(0);
  expect(pictureOf(lab)).toEqual([10, 20, 1]);
  lab.player.step(1);
  await pass(460);
  expect(pictureOf(lab)).toEqual([20, 50, about(0.5)]);
  expect(lab.player.use.getState().isArriving).toBe(true);
  lab.player.step(-1);
  await pass(145);
  expect(pictureOf(lab)).toEqual([20, 50, about(0.25)]);
  expect(lab.use.getState().step.position).toBe(2);
  await pass(200);
  expect(pictureOf(lab)).toEqual([10, 20, 1]);
});

test('the picture follows the slider, and goes on from there when it is let go', async () => {
  const lab = await opened();
  lab.player.scrub(2.6);
  await pass(2000);
  expect(pictureOf(lab)).toEqual([20, 50, about(0.6)]);
  lab.player.settle();
  await pass(190);
  expect(pictureOf(lab)).toEqual([20, 50, about(0.8)]);
});

test('with reduced motion a step is a cut', async () => {
  isStill = true;
  const lab = await opened();
  lab.player.step(1);
  await pass(0);
  expect(pictureOf(lab)).toEqual([0, 10, 1]);
  expect(lab.player.use.getState().isArriving).toBe(false);
});

test('a step lasts 250 ms a word, and the decisive one longer', async () => {
  const lab = await opened();
  const positionAfter = (milliseconds) => pass(milliseconds).then(() => lab.player.use.getState().position);
  lab.player.toggle();
  expect(await positionAfter(WORDS * 250 - 20)).toBe(1);
  expect(await positionAfter(40)).toBe(2);
  expect(await positionAfter(WORDS * 250 + 1000)).toBe(2);
  expect(await positionAfter(600)).toBe(5);
});

test('looking in another way fetches both frames again, and does not disturb the motion', async () => {
  const lab = await opened();
  lab.player.step(1);
  await pass(460);
  lab.setView({ offset: 1 });
  await pass(0);
  expect(pictureOf(lab)).toEqual([1, 11, about(0.5)]);
});

test.each([
  ['broken', 'it is broken'],
  ['endless', 'it was stopped'],
])('a scene that is %s leaves the lab on the one before', async (setup, reason) => {
  const lab = await opened();
  const refused = expect(lab.adapter.open({ kind: 'servers', setup, position: 0 })).rejects.toThrow(reason);
  await pass(0);
  if (setup === 'endless') lab.stop();
  await refused;
  lab.player.seek(5);
  await pass(0);
  expect(pictureOf(lab)).toEqual([20, 50, 1]);
  expect(lab.adapter.current().id).toBe('tens');
});
