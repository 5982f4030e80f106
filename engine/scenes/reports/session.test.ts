import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ReportSession } from './index';

const FIXTURES = new URL('../../files/reports/fixtures/', import.meta.url);
const entry = (thread, holder, latch = holder) =>
  `--Thread ${thread} has waited at a.cc line 1 for 5 seconds the semaphore:\nMutex at 0xabc${latch} 'm', lock var 1\n${holder ? `Last time reserved by thread ${holder} in file b.cc\n` : ''}`;
const read = (text) => new ReportSession().play({ text, isRead: true });
const all = (blocker) => [blocker, ...blocker.holds.flatMap(({ waiters }) => waiters.flatMap(all))];
const threadsOf = (trail) => trail.map(({ thread }) => thread);

test('the trail starts at the far end of the longest chain', () => {
  const { trees, trail } = read(entry(1, 9) + entry(2, 3) + entry(3, 9) + entry(4, 2) + entry(5, 7));
  expect(trees.map(({ thread }) => thread)).toEqual(['9', '7']);
  expect(threadsOf(trail)).toEqual(['4', '2', '3']);
});

test('of two equally long chains, the trail leads through the thread that the verdict names', () => {
  const { report, trail } = read(entry(1, 0) + entry(2, 0) + entry(3, 1) + entry(4, 2) + entry(5, 2));
  expect(threadsOf(trail)).toEqual(['4', '2']);
  expect(report.verdict).toMatch(/^Thread 2 is the last/);
});

test('a ring is followed once round, past a longer chain that hangs from it, and a second ring is kept', () => {
  const chain = entry(4, 1, 77) + entry(5, 4) + entry(6, 5) + entry(7, 6);
  const { trees, trail } = read(entry(1, 2) + entry(2, 3) + entry(3, 1) + chain + entry(8, 9) + entry(9, 8));
  expect(threadsOf(trail)).toEqual(['1', '2', '3']);
  expect(trees.map((tree) => all(tree).length)).toEqual([7, 2]);
});

test('a wait that has ended is in no tree', () => {
  expect(read(`${entry(1, 2)}wait has ended\n`)).toMatchObject({ trees: [], trail: [] });
});

test('every waiting thread is drawn once, and each wait of the trail leads to the next', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 13 }), { minLength: 1, maxLength: 11 }), (holders) => {
      const { trees, trail } = read(holders.map((holder, i) => entry(i + 1, holder)).join(''));
      const drawn = trees.flatMap(all).flatMap(({ wait }) => (wait ? Number(wait.thread) : []));
      expect(drawn.sort((a, b) => a - b)).toEqual(holders.map((_, i) => i + 1));
      expect(trail.slice(0, -1).map(({ heldBy }) => heldBy)).toEqual(threadsOf(trail.slice(1)));
      expect(trail.at(-1).heldBy).toBe(trees[0].thread);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('of a crowd, those that are left out are counted', () => {
  const [{ holds }] = read(Array.from({ length: 500 }, (_, i) => entry(i + 1, 999)).join('')).trees;
  expect([holds[0].waiters.length, holds[0].more]).toEqual([12, 488]);
});

test.each(readdirSync(FIXTURES).filter((name) => name.endsWith('.txt')))(
  'an entry of %s is its wait’s lines',
  (name) => {
    const { waits, entries } = read(`${readFileSync(new URL(name, FIXTURES), 'utf8')}\nPlease help!`).report;
    for (const [i, { text }] of entries.entries()) {
      expect(read(text).report.waits).toEqual([waits[i]]);
      expect(text).not.toContain('Please help');
    }
  },
);
