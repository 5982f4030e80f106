import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { createThread, runAlone, runUntilBlocked } from '../../threads/thread';
import { treeCounts } from '../btree/tree';
import { read32 } from '../format/bytes';
import { RowConflict } from '../lock/row-locks';
import { count, testTable, toRow } from '../testing/tables';
import { begin, commit, createTransaction, rollBack } from '../trx/transaction';
import { deleteRow, insertRow, updateRow } from './change';
import { openCursor, readAll } from './cursor';

const idOf = ({ row }) => read32(row[0], 0);
const BY_TAG = [{ name: 'tag', columns: [1], unique: false }];

function writerOn({ memory }, id) {
  const thread = createThread(memory, id);
  thread.debug = 'fatal';
  const transaction = createTransaction(thread);
  begin(transaction);
  return transaction;
}

test('a scan goes on rightly after its own transaction has split and merged the pages under it', () => {
  const change = fc.record({ adds: fc.boolean(), from: fc.nat(199), length: fc.integer({ min: 1, max: 25 }) });
  let [splits, merges] = [0, 0];
  fc.assert(
    fc.property(fc.array(change, { minLength: 8 }), fc.boolean(), fc.boolean(), (changes, backward, isSecondary) => {
      const db = testTable({ secondaries: BY_TAG, poolBytes: 2 << 20 });
      const { table, run } = db;
      const rowFor = (id) => ({ id, tag: id, pad: 400 });
      const ids = new Set(count(100, (i) => 2 * i));
      db.insert([...ids].map(rowFor));
      const before = treeCounts(db.memory);
      const transaction = createTransaction(db.thread);
      const index = isSecondary ? table.secondaries[0] : table.clustered;
      const cursor = openCursor(transaction, table, { index, ranges: [{ backward }] });

      for (let last = backward ? Infinity : -1, turn = 0; last !== undefined; turn++) {
        const ahead = [...ids].filter((id) => (backward ? id < last : id > last)).sort((a, b) => a - b);
        const found = run(cursor.next());
        last = ahead.at(backward ? -1 : 0);
        expect(found ? idOf(found) : undefined).toBe(last);
        const { adds, from, length } = changes[turn % 3 === 0 ? turn / 3 : -1] ?? {};
        if (!length) continue;
        begin(transaction);
        for (const id of count(length, (i) => from + i).filter((id) => ids.has(id) !== adds)) {
          const [old] = adds ? [] : run(readAll(openCursor(transaction, table, { ranges: [db.between(id, id)] })));
          run(adds ? insertRow(transaction, table, toRow(rowFor(id))) : deleteRow(transaction, table, old));
          ids[adds ? 'add' : 'delete'](id);
        }
        run(commit(transaction));
      }
      expect(areAllLatchesFree(db.memory)).toBe(true);
      expect(db.check()).toBeNull();
      splits += treeCounts(db.memory).splits - before.splits;
      merges += treeCounts(db.memory).merges - before.merges;
    }),
    { seed: 1, numRuns: 40 },
  );
  expect(Math.min(splits, merges)).toBeGreaterThan(0);
});

test('two cursors of one transaction can take turns, as a join needs', () => {
  const db = testTable();
  db.insert(count(30, (id) => ({ id, pad: 500 })));
  const transaction = createTransaction(db.thread);
  const [up, down] = [false, true].map((backward) => openCursor(transaction, db.table, { ranges: [{ backward }] }));
  const pairs = count(30, () => [up, down].map((cursor) => idOf(db.run(cursor.next()))));
  expect(pairs).toEqual(count(30, (id) => [id, 29 - id]));
  for (const cursor of [up, down]) db.run(cursor.close());
  expect(areAllLatchesFree(db.memory)).toBe(true);
  expect(db.run(up.next())).toBeNull();
});

describe.each([
  ['forward', false, false],
  ['backward', true, false],
  ['through a secondary index', false, true],
])('a read for a change, %s', (_, backward, isSecondary) => {
  function meetLock(isReaderOlder) {
    const db = testTable({ secondaries: BY_TAG });
    const { table } = db;
    db.insert(count(30, (i) => ({ id: 10 * i, tag: 10 * i, pad: 500 })));
    const pair = [writerOn(db, 1), writerOn(db, 2)];
    const [reader, holder] = isReaderOlder ? pair : pair.reverse();
    const hold = (task) => runAlone(holder.thread, task);
    const find = (id) => hold(readAll(openCursor(holder, table, { ranges: [db.between(id, id)] })))[0];
    hold(updateRow(holder, table, find(150), toRow({ id: 150, tag: 150, pad: 7 })));
    const index = isSecondary ? table.secondaries[0] : table.clustered;
    const read = () =>
      runUntilBlocked(
        reader.thread,
        readAll(openCursor(reader, table, { index, ranges: [{ backward }], forChange: true })),
      );
    const inOrder = (rows) => (backward ? rows.toReversed() : rows);
    return { db, table, holder, hold, find, read, inOrder };
  }

  test.each([
    ['commit', commit, 7],
    ['rollback', rollBack, 500],
  ])('waits in mid-scan with no latch, and reads the row as the %s left it', (_, end, pad) => {
    const { db, holder, hold, read, inOrder } = meetLock(true);
    const blocked = read();
    expect(blocked.waitsAt.kind.name).toBe('wait-for-row-lock');
    expect(areAllLatchesFree(db.memory)).toBe(true);
    expect(blocked.resume().waitsAt).toEqual(blocked.waitsAt);
    hold(end(holder));
    const rows = inOrder(blocked.resume().result);
    expect(rows.map(idOf)).toEqual(count(30, (i) => 10 * i));
    expect(rows[15].row[2]).toHaveLength(pad);
  });

  test('goes on when the awaited row is gone and its leaf has split', () => {
    const { table, holder, hold, find, read, inOrder } = meetLock(true);
    const blocked = read();
    const added = count(9, (i) => (backward ? 141 : 151) + i);
    for (const id of added) hold(insertRow(holder, table, toRow({ id, tag: id, pad: 900 })));
    hold(deleteRow(holder, table, find(150)));
    hold(commit(holder));
    const expected = [...count(30, (i) => 10 * i).filter((id) => id !== 150), ...added].sort((a, b) => a - b);
    expect(inOrder(blocked.resume().result).map(idOf)).toEqual(expected);
  });

  test('gives way to an older transaction, and keeps no latch', () => {
    const { db, read } = meetLock(false);
    expect(read).toThrow(RowConflict);
    expect(areAllLatchesFree(db.memory)).toBe(true);
  });
});
