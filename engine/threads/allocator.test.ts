import { expect, test } from 'vitest';
import { allocateRun, arenaWords, freeRun, resetArena } from './allocator';
import { seededRandom } from './random';

const MARGIN = 5;
const OUTSIDE = 0x5a5a;

function createArena(capacityWords) {
  const words = new Int32Array(arenaWords(capacityWords) + 2 * MARGIN).fill(OUTSIDE);
  const arena = { words, address: MARGIN, capacityWords };
  resetArena(arena);
  return arena;
}

const blockWordsFor = (length) => Math.max(4, 2 ** Math.ceil(Math.log2(length + 1)));

/** Whether some aligned stretch of that size has no run in it, judged from the runs alone. */
function hasRoom({ address, capacityWords }, runs, size) {
  const taken = new Set();
  for (const { run, length } of runs) {
    const offset = run - 1 - address - arenaWords(0);
    for (let at = offset; at < offset + blockWordsFor(length); at += size) taken.add(Math.floor(at / size));
  }
  return taken.size < Math.floor(capacityWords / size);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])('seed %i: runs keep their words, and only a full arena refuses', (seed) => {
  const random = seededRandom(seed);
  const arena = createArena(1024);
  const { words } = arena;
  const runs = [];
  const answers = { given: 0, refused: 0 };
  const freeOne = () => {
    const [{ run, length, filler }] = runs.splice(random(runs.length), 1);
    expect(words.subarray(run, run + length).every((word) => word === filler)).toBe(true);
    freeRun(arena, run);
  };
  for (let turn = 0; turn < 3000; turn++) {
    if (runs.length > 0 && random(100) < (turn % 1000 < 700 ? 35 : 75)) {
      freeOne();
      continue;
    }
    const length = random(2 ** random(9));
    const before = words.slice();
    const run = allocateRun(arena, length);
    expect(run !== null).toBe(hasRoom(arena, runs, blockWordsFor(length)));
    answers[run === null ? 'refused' : 'given']++;
    if (run === null) {
      expect(words.every((word, i) => word === before[i])).toBe(true);
      continue;
    }
    // Small numbers of either sign look like the allocator's own tags.
    const filler = random(21) - 10;
    words.fill(filler, run, run + length);
    runs.push({ run, length, filler });
  }
  expect(Math.min(answers.given, answers.refused)).toBeGreaterThan(50);

  while (runs.length > 0) freeOne();
  expect(allocateRun(arena, 1023)).toBe(MARGIN + arenaWords(0) + 1);
  expect([...words.subarray(0, MARGIN), ...words.subarray(-MARGIN)]).toEqual(Array(2 * MARGIN).fill(OUTSIDE));
});

test('a run that is larger than the arena is refused', () => {
  expect([64, 2 ** 31, 2 ** 40].map((length) => allocateRun(createArena(64), length))).toEqual([null, null, null]);
});

test('freeing a run twice stops the engine, even after it has joined its buddy', () => {
  const arena = createArena(64);
  const runs = [allocateRun(arena, 3), allocateRun(arena, 3)];
  for (const run of runs) freeRun(arena, run);
  for (const run of runs) expect(() => freeRun(arena, run)).toThrow('not in use');
});
