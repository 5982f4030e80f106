import { describe, expect, test } from 'vitest';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { freeBytesFor } from '../buffer/buffer-pool';
import { DuplicateKey, PoolFull, RowTooLong } from '../errors';
import { pagesInUse } from '../format/space-layout';
import { openTable } from '../table';
import { count, testTable } from '../testing/tables';
import { addIndex, dropIndex, dropTable } from './ddl';

const rows = (length, pad, from = 0) => count(length, (i) => ({ id: from + i, tag: i % 50, pad }));

describe('a statement that fails changes no rows', () => {
  test.each([4096, 8192, 16384, 32768, 65536])('a record of half a %i-byte page is refused', (pageSize) => {
    const db = testTable({ pageSize });
    db.insert(rows(3, 10));
    const longest = Math.min((pageSize - 132) / 2, 16383) - 1 - 29;
    expect(() =>
      db.insert([
        { id: 7, tag: 1, pad: 5 },
        { id: 8, tag: 1, pad: longest + 1 },
      ]),
    ).toThrow(RowTooLong);
    expect(() => db.update(0, 9, (row) => ({ ...row, pad: row.id === 2 ? longest + 1 : 50 }))).toThrow(RowTooLong);
    expect(db.rows()).toEqual(rows(3, 10));
    db.insert(rows(5, longest, 10));
    expect(db.check()).toBeNull();
  });

  test('a full pool refuses inserts and growth, and has room again after a delete', () => {
    const db = testTable({ poolBytes: 1 << 20 });
    db.insert(rows(1000, 300));
    expect(() => db.insert(rows(5000, 300, 1000))).toThrow(PoolFull);
    expect(() => db.update(0, 999, (row) => ({ ...row, pad: 1500 }))).toThrow(PoolFull);
    expect(db.rows()).toEqual(rows(1000, 300));
    expect(db.check()).toBeNull();
    expect(areAllLatchesFree(db.memory)).toBe(true);
    db.remove(0, 999);
    db.insert(rows(2000, 300));
    expect(db.rows()).toHaveLength(2000);
  });

  test('rows that shrank in a nearly full pool can still grow back', () => {
    const db = testTable({ poolBytes: 1 << 20 });
    db.insert(rows(2300, 300));
    expect(() => db.update(0, 2300, (row) => ({ ...row, pad: row.id === 2299 ? 3000 : 0 }))).toThrow(/pool|row/);
    expect(db.rows()).toEqual(rows(2300, 300));
    expect(db.check()).toBeNull();
  });
});

test('a tablespace grows past its first descriptor page, and gives all its pages back', () => {
  const db = testTable({ poolBytes: 32 << 20 });
  db.insert(rows(9000, 1800));
  expect(pagesInUse(db.page).at(-1)).toBeGreaterThan(4096 + 256);
  expect(db.check()).toBeNull();
  db.remove(0, 9000);
  expect(pagesInUse(db.page)).toEqual([0, 1, 2, 3, 4096, 4097]);
  db.run(dropTable(db.thread, db.table));
  expect(freeBytesFor(db.memory, 4096)).toBe(32 << 20);
});

test('adding an index leaves the rows where they are, and a refused or dropped one leaves no page behind', () => {
  const db = testTable();
  db.insert(rows(3000, 20));
  const before = pagesInUse(db.page);
  const key = { name: 'by_tag', columns: [1], unique: false };
  expect(() => db.run(addIndex(db.thread, db.table, { ...key, unique: true }))).toThrow(DuplicateKey);
  expect(pagesInUse(db.page)).toEqual(before);

  const indexed = openTable({ ...db.table.design, secondaries: [key] }, db.run(addIndex(db.thread, db.table, key)));
  expect(db.rows(db.between(7, 7), indexed.secondaries[0])).toEqual(rows(3000, 20).filter(({ tag }) => tag === 7));
  db.run(dropIndex(db.thread, indexed, indexed.secondaries[0]));
  expect(pagesInUse(db.page)).toEqual(before);
});
