import { expect, test } from 'vitest';
import { layOutThreads, spread } from './threads-layout';
import { layOutTrees, movingCards } from './tree-layout';

const SPACE = 9;
const leaf = (number) => ({
  number,
  level: 0,
  records: 20,
  fill: 0.6,
  range: [`${number}00`, `${number}99`],
  separator: `${number}00`,
  children: [],
});
const tree = (name, number, leaves) => ({ name, root: { ...leaf(number), level: 1, children: leaves.map(leaf) } });
const from = (first, count) => Array.from({ length: count }, (_, i) => first + i);
const holding = (hold, number, space = SPACE) => ({
  beat: { kind: 'taken', holds: [{ hold, page: { space, number } }] },
});
const sleeping = (other, name) => ({ beat: { kind: 'latch-wait', other, holds: [] }, wait: { name } });
const frameOf = (leaves, doings) => ({
  pictures: { space: SPACE, trees: [tree('PRIMARY', 3, from(10, leaves)), tree('by_customer', 4, [5, 6])] },
  threads: doings.map((doing, i) => ({ id: i + 1, role: 'connection', ...doing })),
});
const isIn = ({ x, y }, box) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;

test('each thread stands where its latch or its wait is', () => {
  const doings = [
    holding('page X', 12),
    sleeping(2, 'page 12'),
    { beat: { kind: 'row-wait', holds: [] }, wait: {} },
    holding('page S', 12, 1),
    {},
  ];
  const { standings, trees, cells, yards } = layOutThreads(frameOf(8, doings), 0, { width: 1400, height: 620 });
  const boxes = [trees.cards.get(12).box, cells[2], yards.lock.box, yards.elsewhere.box];
  expect(boxes.map((box, i) => isIn(standings[i], box))).toEqual([true, true, true, true]);
  expect([standings[0].isExclusive, standings[1].card.page.number, standings[4].place]).toEqual([true, 12, 'home']);
});

test.each([
  [1400, 620],
  [1010, 600],
  [780, 375],
  [380, 370],
])('with 1 and 16 threads and 100 leaves, nothing leaves a room of %i by %i or overlaps', (width, height) => {
  const crowds = [
    () => ({}),
    () => holding('page S', 3),
    (i) => holding('page X', 10 + i),
    (i) => sleeping(i, 'page 10'),
    () => ({ beat: { kind: 'row-wait', holds: [] }, wait: {} }),
  ];
  for (const doings of crowds.flatMap((doing) => [1, 16].map((count) => from(0, count).map(doing)))) {
    const { standings, radius, trees, array } = layOutThreads(frameOf(100, doings), 0, { width, height });
    const drawn = standings.filter(({ isCounted }) => !isCounted);
    expect(standings).toHaveLength(doings.length);
    for (const [i, a] of drawn.entries()) {
      expect(isIn(a, { x: radius, y: radius, width: width - 2 * radius, height: height - 2 * radius })).toBe(true);
      // A thread on the root stands beneath the tree's heading.
      if (a.place === 'page') expect(a.y - radius).toBeGreaterThanOrEqual(trees.trees[0].box.y + 1.3 * trees.fontSize);
      for (const b of drawn.slice(0, i)) expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeGreaterThanOrEqual(2 * radius);
    }
    const { box } = trees.cards.get(109);
    expect(
      box.x + box.width <= width && box.y + box.height < array.box.y && box.y > trees.cards.get(3).box.y + 30,
    ).toBe(true);
  }
});

test('only things that are too close are moved apart', () => {
  expect(spread([10, 100, 100, 300], 20, 0, 400)).toEqual([10, 90, 110, 300]);
  expect(spread([0, 0], 20, 0, 400)).toEqual([0, 20]);
});

test('a new page opens at the edge of the page that split, and a merged one shuts there', () => {
  const [two, three] = [
    [10, 11],
    [10, 20, 11],
  ].map((leaves) =>
    layOutTrees(
      [tree('PRIMARY', 3, leaves)],
      0,
      { x: 0, y: 0, width: 600, height: 400 },
      { fontSize: 14, headroom: 20 },
    ),
  );
  const { x, width } = two.cards.get(10).box;
  const shut = { box: { x: x + width, width: 0 } };
  expect(movingCards(two, three).filter(({ fate }) => fate !== 'stays')).toMatchObject([{ fate: 'comes', from: shut }]);
  expect(movingCards(three, two).filter(({ fate }) => fate !== 'stays')).toMatchObject([{ fate: 'goes', to: shut }]);
});
