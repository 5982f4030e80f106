import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LatchSession } from '../../../../engine/scenes/latches/index';
import { textOf } from '../../../player/sentence';
import { along } from '../../kit/motion';
import { courseOf } from '../stepping/beats';
import { once, until } from '../stepping/preset';
import { stepsOf } from '../testing/steps';
import { flagLabelOf, layOut } from './layout';
import { narrateMutex } from './narration';
import { folds, scriptOf } from './script';

const SIZES = [
  { width: 1090, height: 490 },
  { width: 720, height: 480 },
  { width: 780, height: 345 },
  { width: 380, height: 310 },
];
const FAULTS = [
  'no-recheck',
  'waiters-before-cell',
  'signal-before-clear',
  'waiters-read-before-release',
  'non-atomic-tas',
  'reset-event-at-sleep',
  'wake-one',
  'no-spin',
  'sweep',
];
const PROGRESS = Array.from({ length: 41 }, (_, i) => i / 40);

const session = new LatchSession();
const sceneOf = (threads, faults = [], rounds = 1) => ({ scenario: 'mutex', threads, faults, rounds, actions: [] });
const layoutOf = (size, { scene, after }) => layOut(size, scene.threads, after.view.threads.length);
const isIn = ({ x, y, width, height }, at) => at.x > x && at.x < x + width && at.y > y && at.y < y + height;
const rounded = (value) =>
  JSON.stringify(value, (_, each) => (typeof each === 'number' ? Math.round(each * 100) : each));
const stillOf = ({ pose: { threads, cells, door, exit, flag } }) => rounded([threads, cells, door, exit, flag]);

/** Every step of seeded runs, both folded and as they are when taken by hand. */
function forAnyRun(check) {
  const runs = fc.record({
    threads: fc.constantFrom(1, 2, 3, 4, 7),
    faults: fc.subarray(FAULTS, { maxLength: 2 }),
    rounds: fc.constantFrom(1, 2),
    seed: fc.nat(),
    size: fc.constantFrom(...SIZES),
    folding: fc.constantFrom(folds, () => false),
  });
  fc.assert(
    fc.property(runs, ({ threads, faults, rounds, seed, size, folding }) => {
      const steps = stepsOf(session, session.play(sceneOf(threads, faults, rounds), [{ seed }]), folding);
      const layout = layoutOf(size, steps[0]);
      check(
        steps.map((step) => ({ step, script: scriptOf(layout, step) })),
        layout,
      );
    }),
    { seed: 13, numRuns: 40 },
  );
}

test('only a thread that holds the mutex is ever in the room', () => {
  forAnyRun((steps, { room }) => {
    for (const { step, script } of steps) {
      const views = [step.before.view, ...step.after.beats.map(({ after }) => after)];
      const waiters = step.after.view.threads.filter(({ id }) =>
        views.every(({ threads }) => threads[id].holds.length === 0),
      );
      const intruders = PROGRESS.map(script).flatMap(({ pose }) =>
        waiters.filter(({ id }) => isIn(room, pose.threads[id].at)),
      );
      expect(intruders).toEqual([]);
    }
  });
});

test('nor does a waiter cross the room between two glimpses of real threads, however far apart', () => {
  forAnyRun((steps, layout) => {
    for (const [i, { step }] of steps.entries()) {
      const [before, after] = [step.after, steps[(7 * i + 3) % steps.length].step.after];
      const script = scriptOf(layout, { ...step, before, after: { ...after, beats: [] } });
      const waiters = after.view.threads.filter(
        ({ id, holds }) => holds.length + before.view.threads[id].holds.length === 0,
      );
      const poses = PROGRESS.map((progress) => script(progress).pose);
      expect(poses.flatMap(({ threads }) => waiters.filter(({ id }) => isIn(layout.room, threads[id].at)))).toEqual([]);
    }
  });
});

test('each step starts where the last one ended', () => {
  forAnyRun((steps) => {
    for (const [i, { script }] of steps.slice(1).entries())
      expect(stillOf(script(0))).toBe(stillOf(steps[i].script(1)));
  });
});

test('each step moves something, and ends with a caption', () => {
  forAnyRun((steps) => {
    for (const { script } of steps.slice(1)) {
      const looks = [0, 0.3, 0.6].map((progress) => stillOf(script(progress)) + rounded(script(progress).pose.effects));
      expect(new Set(looks).size).toBeGreaterThan(1);
      expect(script(1).remark.opacity).toBe(1);
    }
  });
});

describe.each(SIZES)('in $width by $height', (size) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 11, 16])(
    '%i threads have places apart, within the picture and outside the room',
    (threads) => {
      const { lobby, exits, cells, radius, room, ring, array } = layOut(size, threads, threads + 1);
      const seats = [...lobby, ...exits, ...cells.map(({ seat }) => seat)];
      const picture = {
        x: radius - 1,
        y: radius - 1,
        width: size.width - 2 * radius + 2,
        height: size.height - 2 * radius + 2,
      };
      expect(seats.filter((seat) => !isIn(picture, seat) || isIn(room, seat))).toEqual([]);
      expect(
        seats.filter((a) => seats.some((b) => a !== b && Math.hypot(a.x - b.x, a.y - b.y) < 2 * radius - 1)),
      ).toEqual([]);
      expect(ring.x - ring.radius - radius).toBeGreaterThanOrEqual(array.x + array.width);
      expect(ring.x + ring.radius + radius).toBeLessThanOrEqual(room.x);
    },
  );
});

test.each([1, 3, 16])('with %i threads, a stage of next to no size still has a ring', (threads) => {
  expect(layOut({ width: 40, height: 20 }, threads, threads + 1).ring.radius).toBeGreaterThan(0);
});

test('the four retries are one step, and a crowd’s whole trip to sleep is one', () => {
  const namesOf = (threads) => {
    const timeline = session.play(sceneOf(threads), [once(0), until(1)]);
    return courseOf(timeline, folds)
      .stops.slice(1)
      .map((position) => timeline.steps[position - 1].name);
  };
  expect(namesOf(2)).toEqual([
    'tas',
    'tas',
    'read-spin',
    'spin-tas',
    'reserve-cell',
    'set-waiters',
    'retry',
    'begin-wait',
  ]);
  expect(namesOf(16)).toEqual(['tas', 'begin-wait']);
});

test('a cell lights up only once the signal has reached it', () => {
  const step = stepsOf(session, session.play(sceneOf(3), [once(0), until(1), until(2), until(0)]), folds).at(-1);
  const poses = PROGRESS.map((progress) => scriptOf(layoutOf(SIZES[0], step), step)(progress).pose);
  for (const { cells, effects } of poses)
    expect(effects.filter(({ share }, index) => share < 1 && cells[index].lit > 0)).toEqual([]);
  expect(poses.at(-1).cells.map(({ lit }) => lit)).toEqual([1, 1, 0]);
  expect(textOf(narrateMutex(step).sentence)).toContain('wakes T1 and T2');
});

test('a cell is alight within a twentieth of the step after its own signal has landed', () => {
  const step = stepsOf(session, session.play(sceneOf(3), [once(0), until(1), until(2), until(0)]), folds).at(-1);
  const script = scriptOf(layoutOf(SIZES[0], step), step);
  for (const index of [0, 1]) {
    const landing = PROGRESS.find((progress) => script(progress).pose.effects[index].share === 1);
    expect(script(landing + 0.05).pose.cells[index]).toMatchObject({ lit: 1, dark: 0 });
  }
});

test('no line to the flag strikes through its label', () => {
  let lines = 0;
  forAnyRun((steps, layout) => {
    const effects = steps.flatMap(({ script }) => [0.5, 0.75, 1].flatMap((at) => script(at).pose.effects));
    const routes = effects.filter(({ kind }) => kind === 'reach').map(({ route }) => route);
    const label = flagLabelOf(layout, false);
    lines += routes.length;
    expect(routes.flatMap((route) => PROGRESS.map((at) => along(route, at))).filter((at) => isIn(label, at))).toEqual(
      [],
    );
  });
  expect(lines).toBeGreaterThan(0);
});

test('a wake-up is seen to miss just when one is lost', () => {
  const missesOf = (faults) =>
    stepsOf(
      session,
      session.play(sceneOf(2, faults), [once(0), until(1, 'set-waiters'), until(0), until(1)]),
      folds,
    ).map(
      (step) => scriptOf(layoutOf(SIZES[0], step), step)(1).pose.effects.filter(({ kind }) => kind === 'miss').length,
    );
  expect(missesOf(['no-recheck']).join('')).toMatch(/^0+1$/);
  expect(missesOf([]).join('')).toMatch(/^0+$/);
});
