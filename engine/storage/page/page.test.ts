import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findBlock, modifyClockOf, pageLatchOf } from '../buffer/buffer-pool';
import { CorruptPage } from '../errors';
import { read16, write16 } from '../format/bytes';
import { firstFree, formatOf, HEADER, slotAddress, slotOwner } from '../format/page-layout';
import { heapNumberOf, setHeapNumber, setNext, setOwned } from '../record/header';
import { count, recordWithHeapNumber, testTable } from '../testing/tables';
import { middleRecord, ownerSlotOf, positionOf, recordAtPosition, recordsBetween } from './navigate';
import { printPage } from './prints';
import { validatePage } from './validate';

/** Twenty records in one page, and one more on its free list. */
function samplePage(compact) {
  const db = testTable({ compact });
  db.insert(count(21, (i) => ({ id: ((i * 8) % 21) * 10, tag: i, pad: 6 })));
  db.remove(70);
  return { db, page: db.page(3).slice(), shape: db.table.clustered.shape };
}

describe.each([true, false])('compact: %s', (compact) => {
  test('positions, the middle record and heap numbers agree with a walk of the list', () => {
    const { page } = samplePage(compact);
    const all = [formatOf(page).infimum, ...recordsBetween(page), formatOf(page).supremum];
    expect(all.map((origin) => positionOf(page, origin))).toEqual([...all.keys()]);
    expect([...all.keys()].map((position) => recordAtPosition(page, position))).toEqual(all);
    expect(middleRecord(page)).toBe(all[11]);
    expect(all.map((origin) => recordWithHeapNumber(page, heapNumberOf(page, origin)))).toEqual(all);
    expect(recordWithHeapNumber(page, heapNumberOf(page, firstFree(page)))).toBeNull();
  });

  test('an owner that no slot points at is corruption', () => {
    const { page } = samplePage(compact);
    const owner = slotOwner(page, 1);
    write16(page, slotAddress(page, 1), 0);
    expect(() => ownerSlotOf(page, owner)).toThrow(CorruptPage);
  });

  const raise = (field, by) => (page) => write16(page, field, read16(page, field) + by);
  test.each([
    [1, 'a heap top inside the directory', (page) => write16(page, HEADER.heapTop, 4090)],
    [2, 'a heap number never given out', (page, records) => setHeapNumber(page, records[2], 99)],
    [3, 'a key out of order', (page, records) => page.fill(9, records[2], records[2] + 1)],
    [4, 'a list that loops', (page, records) => setNext(page, records[0], formatOf(page).infimum)],
    [5, 'an owner that miscounts', (page, records) => setOwned(page, records[0], 3)],
    [5, 'a slot that points elsewhere', (page, records) => write16(page, slotAddress(page, 1), records[0])],
    [6, 'a link out of the page', (page, records) => setNext(page, records[2], 5000)],
    [7, 'a wrong record count', raise(HEADER.recordCount, 1)],
    [7, 'a wrong amount of garbage', raise(HEADER.garbage, 1)],
    [8, 'a free list that leads to a live record', (page, records) => setNext(page, firstFree(page), records[4])],
    [9, 'a heap number on neither list', raise(HEADER.heapCount, 1)],
  ])('check %i catches %s', (check, _, damage) => {
    const { page, shape } = samplePage(compact);
    expect(validatePage(page, shape)).toBeNull();
    damage(page, recordsBetween(page));
    expect(validatePage(page, shape)).toMatchObject({ check, fatal: check !== 9 });
  });

  test('validating and printing survive any damage', () => {
    const { page, shape } = samplePage(compact);
    const where = fc.oneof(fc.integer({ min: 38, max: 900 }), fc.integer({ min: 4070, max: 4087 }));
    fc.assert(
      fc.property(fc.array(fc.tuple(where, fc.nat(255)), { maxLength: 12 }), fc.boolean(), (writes, withShape) => {
        const damaged = page.slice();
        for (const [offset, value] of writes) damaged[offset] = value;
        const fault = validatePage(damaged, withShape ? shape : undefined);
        expect(fault?.message ?? '').not.toMatch(/undefined|NaN/);
        expect(printPage(damaged, 3, withShape ? shape : undefined)).toContain('PAGE RECORD LIST');
      }),
      { seed: 5, numRuns: 1500 },
    );
  });
});

test('prints show both ends, an ellipsis and a total', () => {
  const { page, shape } = samplePage(true);
  const part = (title, count) =>
    printPage(page, count, shape)
      .split(/\n(?=PAGE )/)
      .find((text) => text.startsWith(title));
  expect(part('PAGE DIRECTORY', 1).split('\n')).toEqual([
    'PAGE DIRECTORY',
    '  last slot at 4078, 5 slots',
    '  slot 0: owns 1, record at 99',
    '  ...',
    expect.stringMatching(/^ {2}slot 4: owns \d, record at 112$/),
    '  total of 22 records',
  ]);
  const keys = part('PAGE RECORD LIST', 2).match(/: \w+|\.\.\./g);
  expect(keys).toEqual([': infimum', ': 0', ': 10', '...', ': 190', ': 200', ': supremum']);
});

test('a delete raises the modify clock and an insert does not', () => {
  const { db } = samplePage(true);
  const clock = () => db.memory.words[modifyClockOf(findBlock(db.memory, 1, 3))];
  const before = clock();
  db.insert([{ id: 5 }]);
  expect(clock()).toBe(before);
  db.remove(5);
  expect(clock()).toBeGreaterThan(before);
});

test('a page is X-latched while it changes, and a split also holds the tree and the space', () => {
  const db = testTable();
  const held = new Set();
  const heldAt = {};
  db.thread.trace = ({ kind, latch, mode, page }) => {
    if (kind === 'latch-taken') held.add(`${mode} ${latch} ${page.number}`);
    if (kind === 'latch-released') for (const each of ['S', 'X']) held.delete(`${each} ${latch} ${page.number}`);
    heldAt[kind] ??= [...held];
    if (kind === 'record-linked')
      expect(db.memory.words[pageLatchOf(findBlock(db.memory, 1, page.number)) + 1]).toBe(2);
  };
  db.insert(count(12, (id) => ({ id, pad: 400 })));
  expect(heldAt['record-linked']).toEqual(['X page 3']);
  expect(heldAt['records-moved']).toEqual(expect.arrayContaining(['X tree 3', 'X space 0', 'X page 4', 'X page 5']));
  expect(held.size).toBe(0);
});
