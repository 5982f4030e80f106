import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PagesSession } from '../../../../engine/scenes/pages/index';
import { textWidth } from '../../kit/text';
import { PRESETS, sceneOf } from '../presets';
import { FIRST_VIEW } from '../view';
import { boxOfRemark } from './annotations';
import { blend } from './blend';
import { DEPTH, draw } from './draw';
import { bottomOf, rightOf } from './shape';
import { transitionOf } from './transition';

const ROOMS = {
  desktop: { width: 1398, height: 630 },
  lesson: { width: 1030, height: 640 },
  presenting: { width: 780, height: 365 },
  phone: { width: 382, height: 360 },
};
const STEPS_MAX = 45;

function play(scene) {
  const session = new PagesSession();
  const timeline = session.play(scene);
  const frames = [0, ...timeline.stops.slice(0, STEPS_MAX)].map((position) => session.frame(position, null));
  const steps = frames.slice(1).map((after, i) => ({ before: frames[i], after, kind: after.step.event.kind }));
  function picture(step, room = ROOMS.desktop, depth = null) {
    const { tracks } = transitionOf(step, depth, { view: FIRST_VIEW, room, corner: 180, timeline, top: null });
    return (progress) => blend(tracks, progress);
  }
  return { steps, picture, session, timeline };
}

const ready = (id) =>
  play(
    sceneOf(
      PRESETS.find((each) => each.id === id),
      0,
    ),
  );
const only = (shapes, ...looks) => shapes.filter(({ look }) => looks.includes(look));
const boxes = (shapes) =>
  Object.fromEntries(shapes.map(({ key, x, y, width, height }) => [key, [x, y, width, height]]));
const isWithin = (a, b) =>
  a.x >= b.x - 1 && a.y >= b.y - 1 && rightOf(a) <= rightOf(b) + 1 && bottomOf(a) <= bottomOf(b) + 1;
const overlap = (a, b) =>
  Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x) > 0.5 &&
  Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y) > 0.5;

/** All that is wrong with a drawing at rest. A record on no list hangs over the others on purpose. */
function faultsOf(shapes, room) {
  const pages = only(shapes, 'page');
  const things = only(shapes, 'record', 'slot').filter(({ anchors }) => anchors?.[0]?.key !== 'token');
  const clashes = (all) =>
    all.flatMap((a, i) => all.slice(i + 1).flatMap((b) => (overlap(a, b) ? [`${a.key} covers ${b.key}`] : [])));
  return [
    ...(new Set(shapes.map(({ key }) => key)).size < shapes.length ? ['a key is used twice'] : []),
    ...shapes
      .filter(({ x, y, width, height }) => !Number.isFinite(x + y + width + height))
      .map(({ key }) => `${key} is nowhere`),
    ...shapes.filter(({ text, size = 14 }) => text && size < 14).map(({ key }) => `${key} is too small to read`),
    ...only(shapes, 'page', 'cell', 'token')
      .filter((shape) => !isWithin(shape, { x: 0, y: 0, ...room }))
      .map(({ key }) => `${key} is cut off`),
    ...things
      .filter(
        (shape) =>
          !isWithin(
            shape,
            pages.find(({ key }) => key === shape.within),
          ),
      )
      .map(({ key }) => `${key} is outside its page`),
    ...clashes(pages),
    ...clashes(things),
  ];
}

describe.each(PRESETS)('$title', ({ id }) => {
  test('every step fits each room, and begins where the last one ended', () => {
    const { steps, picture } = ready(id);
    for (const [name, room] of Object.entries(ROOMS)) {
      let last = null;
      for (const step of steps) {
        const [at, where] = [picture(step, room), `${name}, ${step.kind} at ${step.after.position}`];
        const solid = (shapes) => boxes(only(shapes, 'page', 'record', 'slot', 'group'));
        if (last) expect(solid(at(0)), where).toEqual(solid(last));
        last = at(1);
        expect(faultsOf(last, room), where).toEqual([]);
      }
    }
  });
});

test('a tree of hundreds of pages fits each room, with the path of a search open', () => {
  const base = sceneOf(
    PRESETS.find(({ id }) => id === 'three-levels'),
    0,
  );
  const table = { database: 'd', name: 't' };
  const setup = {
    ...base.setup,
    actions: [...base.setup.actions, { kind: 'load', table, order: 'ascending', count: 4000 }],
  };
  const { steps, picture } = play({ ...base, setup, actions: [{ kind: 'find', table, key: 30_010 }] });
  expect(steps[0].after.trees[0].summary.pageCount).toBeGreaterThan(500);
  for (const room of Object.values(ROOMS)) {
    for (const step of steps) expect(faultsOf(picture(step, room)(1), room)).toEqual([]);
    expect(picture(steps.at(-1), room)(1).map(({ name }) => name)).toContain('record 30010');
  }
});

test('a new slot grows between its neighbours, and every other group keeps its colour', () => {
  const { steps, picture } = ready('slot-split');
  const at = picture(steps.find(({ kind }) => kind === 'slot-split'));
  const [old, oldGroups] = [only(at(0), 'slot'), only(at(0), 'group')];
  const widths = [0.3, 0.4, 0.5, 0.6, 1].map((progress) => {
    const slots = only(at(progress), 'slot');
    expect(slots.toSpliced(2, 1).map(({ key, hue }) => [key, hue])).toEqual(old.map(({ key, hue }) => [key, hue]));
    expect(slots[2].x).toBeGreaterThanOrEqual(rightOf(slots[1]) - 0.01);
    expect(rightOf(slots[2])).toBeLessThanOrEqual(slots[3].x);
    expect(
      only(at(progress), 'group')
        .toSpliced(2, 1)
        .map(({ hue }) => hue),
    ).toEqual(oldGroups.map(({ hue }) => hue));
    return slots[2].width;
  });
  expect(widths).toEqual([...new Set(widths)].sort((a, b) => a - b));
});

test('a group counts a newcomer only once it is linked in', () => {
  const { steps, picture } = ready('slot-split');
  const at = picture(steps.find(({ kind }) => kind === 'owner-counted'));
  expect([0.5, 0.9].map((progress) => only(at(progress), 'group')[2].name)).toEqual(['slot 2 owns 8', 'slot 2 owns 9']);
});

test.each([
  ['first-split', 'root-raised', 'statement-ended', 3],
  ['merge', 'merge-chosen', 'page-freed', 4],
])('in %s no page moves from %s on, and records fly from one to another', (id, first, last, pageCount) => {
  const { steps, picture } = ready(id);
  const start = steps.findIndex(({ kind }) => kind === first);
  const operation = steps.slice(start, steps.findIndex(({ kind }, i) => kind === last && i > start) + 1);
  for (const room of Object.values(ROOMS)) {
    const places = {};
    for (const step of operation) {
      for (const [key, box] of Object.entries(boxes(only(picture(step, room)(1), 'page')))) {
        places[key] ??= box;
        expect(box, `${key} at ${step.kind}`).toEqual(places[key]);
      }
    }
    expect(Object.keys(places)).toHaveLength(pageCount);
  }
  const crossing = operation.find(({ kind }) => kind.startsWith('records-'));
  const at = picture(crossing);
  const was = new Map(only(at(0), 'record').map(({ key, place }) => [key, place.page]));
  const moved = only(at(1), 'record').filter(({ key, place }) => was.has(key) && was.get(key) !== place.page);
  expect(moved).toHaveLength(crossing.after.step.event.count);
});

test('a separator rises from the key that it copies', () => {
  const { steps, picture } = ready('first-split');
  const at = picture(steps.find(({ kind }) => kind === 'pointer-inserted'));
  const named = (progress, name) => at(progress).find((shape) => shape.name === name);
  const heights = [0.2, 0.4, 1].map((progress) => named(progress, 'pointer 80 to page 5').y);
  expect(heights[0]).toBeCloseTo(named(0, 'record 80').y, -1);
  expect(heights).toEqual(heights.toSorted((a, b) => b - a));
});

test('the key goes down the edge to its page, and the count rises on the way', () => {
  const { steps, picture } = ready('three-levels');
  const at = picture(steps[1]);
  const moments = Array.from({ length: 51 }, (_, i) => at(i / 50));
  const said = (key) => [...new Set(moments.map((shapes) => shapes.find((shape) => shape.key === key).text))];
  expect(said('count 0')).toEqual([0, 1, 2, 3, 4].map((count) => `comparisons: ${count}`));
  expect(said('token')).toEqual(['1230', '1230 > min', '1230 > 290', '1230 > 1010', '1230 < 1730']);
  const [[token], page] = [only(at(1), 'token'), at(1).find(({ name }) => name?.startsWith('page 20,'))];
  expect(token.y + token.height / 2).toBeCloseTo(page.y);
});

test('a record is the same shape in the tree, in its page and in its bytes', () => {
  const { steps, picture } = ready('three-levels');
  const keys = [DEPTH.tree, DEPTH.page, DEPTH.bytes].map(
    (depth) => picture(steps[4], ROOMS.desktop, depth)(1).find(({ name }) => name === 'record 1230').key,
  );
  expect(new Set(keys).size).toBe(1);
});

test('a page with any byte damaged can be drawn at every depth', () => {
  const base = sceneOf(
    PRESETS.find(({ id }) => id === 'merge'),
    0,
  );
  const offset = fc.oneof(fc.nat(160), fc.integer({ min: 16_360, max: 16_383 }));
  const session = new PagesSession();
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 4 }), offset, fc.nat(255), (number, at, value) => {
      const timeline = session.play({
        ...base,
        actions: [{ kind: 'damage', page: { space: 2, number }, offset: at, value }],
      });
      const step = { before: session.frame(0, null), after: session.frame(1, null) };
      for (let depth = 0; depth <= DEPTH.max; depth++) {
        const sight = { view: FIRST_VIEW, room: ROOMS.desktop, corner: 180, timeline, top: null };
        const shapes = blend(transitionOf(step, depth, sight).tracks, 1);
        expect(shapes.filter(({ x, y, width, height }) => !Number.isFinite(x + y + width + height))).toEqual([]);
        expect(only(shapes, 'page').map(({ place }) => place.page)).toContain(number);
      }
    }),
    { seed: 3, numRuns: 30 },
  );
});

test('no pointer strikes through a count in the first scene, even on a projector', () => {
  const { steps, picture } = ready('first-rows');
  for (const step of steps) {
    const shapes = picture(step, ROOMS.presenting)(1);
    const points = only(shapes, 'pointer').flatMap(({ x, y, width, height }) =>
      Array.from({ length: 200 }, (_, i) => {
        const [t, u] = [i / 200, 1 - i / 200];
        const bezier = (a, b, c) => 3 * u * u * t * a + 3 * u * t * t * b + t ** 3 * c;
        return { x: x + bezier(0, width, width), y: y + bezier(height / 2, height / 2, height) };
      }),
    );
    const counts = shapes.filter(({ text }) => text?.startsWith('owns'));
    expect(counts).not.toEqual([]);
    for (const { x, y, text, size } of counts) {
      const isOn = (point) => point.x > x && point.x < x + textWidth(text, size) && Math.abs(point.y - y) < size / 2;
      expect(points.filter(isOn), `${text} at ${step.after.position}`).toEqual([]);
    }
  }
});

test('beside a lesson a statement is whole, and on a phone its answer is', () => {
  const { steps, picture } = ready('first-rows');
  const line = (step, room) =>
    picture(step, room)(1).flatMap(({ key, text }) => (key.startsWith('statement') && text ? [text] : []));
  const ends = steps.filter(({ kind }) => kind === 'statement-ended');
  expect(line(ends.at(-1), ROOMS.lesson)).toEqual(['SELECT * FROM t WHERE id = 60;', '✓ 1 row in set']);
  expect(line(ends.at(-1), ROOMS.desktop)[1]).toMatch(/^✓ 1 row in set: 60 \| x/);
  expect(line(ends[0], ROOMS.phone)).toEqual(['✓ 1 row affected']);
});

test('the caption of a cut stands by the cut’s row, and covers no record', () => {
  const { steps, timeline } = ready('first-split');
  const cuts = steps.filter(({ kind }) => kind === 'boundary-chosen');
  expect(cuts).toHaveLength(2);
  for (const room of Object.values(ROOMS))
    for (const { before, after } of cuts) {
      const sight = { view: FIRST_VIEW, room, corner: 180, timeline, top: null };
      const { shapes, remark } = draw(after, before.position, DEPTH.tree, sight);
      const [cut] = only(shapes, 'cut');
      expect(remark.at.y).toBeGreaterThan(cut.y - 15);
      expect(remark.at.y).toBeLessThan(bottomOf(cut));
      const box = boxOfRemark(remark, { x: 0, y: 0, ...room });
      expect(only(shapes, 'record').filter((record) => overlap(record, box))).toEqual([]);
    }
});
