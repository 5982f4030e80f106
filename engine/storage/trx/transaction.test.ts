import { expect, test } from 'vitest';
import { createThread, runAlone } from '../../threads/thread';
import { treeCounts } from '../btree/tree';
import { DuplicateKey } from '../errors';
import { read32 } from '../format/bytes';
import { indexIdOf, levelOf, maxTrxId, PAGE_TYPE, pageTypeOf } from '../format/page-layout';
import { pagesInUse } from '../format/space-layout';
import { rowLockHolders } from '../lock/row-locks';
import { recordsBetween } from '../page/navigate';
import { readKey } from '../record/fields';
import { purgeMarked } from '../recovery/clean-up';
import { deleteRow, insertRow } from '../row/change';
import { openCursor, readAll } from '../row/cursor';
import { count, testTable, toRow } from '../testing/tables';
import { atomically, attachTransaction, begin, commit, createTransaction, rollBack } from './transaction';

const BY_TAG = [{ name: 'tag', columns: [1], unique: false }];

/** Each statement runs on another thread. A negative number deletes that row. */
function statementsOn(db, transaction) {
  let threadId = 0;
  function* change(ids) {
    for (const id of ids) {
      const [old] = yield* readAll(openCursor(transaction, db.table, { ranges: [db.between(-id, -id)] }));
      yield* id < 0 ? deleteRow(transaction, db.table, old) : insertRow(transaction, db.table, toRow({ id, tag: id }));
    }
  }
  return (...ids) => {
    attachTransaction(transaction, createThread(db.memory, ++threadId));
    transaction.thread.debug = 'fatal';
    runAlone(
      transaction.thread,
      atomically(transaction, () => change(ids)),
    );
  };
}

test.each([
  ['commit', commit, [2, 3, 5]],
  ['rollback', rollBack, [1, 2]],
])('a failed statement is undone alone, and the %s settles the others', (_, end, left) => {
  const db = testTable({ secondaries: BY_TAG });
  const ids = () => db.rows().map(({ id }) => id);
  const transaction = createTransaction(db.thread);
  const statement = statementsOn(db, transaction);
  statement(1, 2);
  expect(rowLockHolders(db.memory)).toEqual([]);

  begin(transaction);
  statement(3, -1);
  expect(() => statement(4, 1, -2, 3)).toThrow(DuplicateKey);
  expect(ids()).toEqual([2, 3]);
  statement(5);
  expect(rowLockHolders(db.memory)).toEqual([4]);

  runAlone(transaction.thread, end(transaction));
  expect(ids()).toEqual(left);
  expect(rowLockHolders(db.memory)).toEqual([]);
  expect(db.run(purgeMarked(db.thread, db.table))).toBe(0);
  expect(db.check()).toBeNull();
});

test('a secondary leaf’s PAGE_MAX_TRX_ID covers every entry that splits, merges and reorganizes bring to it', () => {
  const db = testTable({ wideKey: true, secondaries: BY_TAG });
  const [index] = db.table.secondaries;
  const insertedBy = new Map();
  const transaction = createTransaction(db.thread);
  db.traceEvents();
  function expectCovered() {
    for (const page of pagesInUse(db.page).map(db.page)) {
      if (!page || pageTypeOf(page) !== PAGE_TYPE.index || indexIdOf(page) !== BigInt(index.id) || levelOf(page) > 0)
        continue;
      for (const origin of recordsBetween(page))
        expect(maxTrxId(page)).toBeGreaterThanOrEqual(insertedBy.get(read32(readKey(page, origin, index.shape)[1], 0)));
    }
  }
  const scattered = count(120, (i) => (i * 49) % 120);
  for (const id of scattered) {
    db.run(atomically(transaction, () => insertRow(transaction, db.table, toRow({ id, tag: id, pad: 150 + 5 * id }))));
    insertedBy.set(id, transaction.trxId);
    expectCovered();
  }
  for (const id of scattered) {
    db.remove(id);
    expectCovered();
  }
  expect(treeCounts(db.memory).merges).toBeGreaterThan(0);
  expect(db.events.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['root-raised', 'records-moved', 'reorganized']),
  );
});
