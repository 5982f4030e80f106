import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCounters } from '../../latches/layout';
import { createThread, runAlone } from '../../threads/thread';
import { allBlocks, frameOf } from '../buffer/buffer-pool';
import { DuplicateKey } from '../errors';
import { toHex } from '../format/bytes';
import { deleteRow, insertRow } from '../row/change';
import { openCursor, readAll } from '../row/cursor';
import { count, testTable, toRow } from '../testing/tables';
import { begin, commit, createTransaction } from '../trx/transaction';

const run = (from, length, step = 1) => count(length, (i) => ({ id: from + i * step, tag: i, pad: 100 }));

/** A traced thread always searches, so it shows where each record belongs. */
function expectSamePagesAsBySearch(work, options = {}) {
  const [plain, traced] = [false, true].map((isTraced) => {
    const subject = testTable({ poolBytes: 2 << 20, ...options });
    if (isTraced) subject.thread.trace = () => {};
    work(subject);
    return allBlocks(subject.memory).map((block) => toHex(frameOf(subject.memory, block)));
  });
  expect(plain).toEqual(traced);
}

test('rows in key order seldom take the tree latch, unless they are traced', () => {
  const [plain, traced] = [testTable(), testTable()];
  traced.traceEvents();
  for (const { insert } of [plain, traced]) insert(run(1, 1000));
  expect(readCounters(plain.memory).sharedExits).toBeLessThan(200);
  expect(traced.events.filter(({ kind }) => kind === 'search-began')).toHaveLength(1000);
});

test('a run that passes between the records of many leaves', () => {
  expectSamePagesAsBySearch(({ insert }) => {
    insert(run(0, 100, 10));
    insert(run(1, 999).filter(({ id }) => id % 10 !== 0));
  });
});

test("a run that jumps from a leaf's last record into a later leaf", () => {
  expectSamePagesAsBySearch(({ insert, remove }) => {
    insert(run(0, 200, 10));
    // The first leaf loses its last records and keeps its range, which leaves room at its end.
    remove(100, 140);
    insert([...run(91, 4), ...run(1501, 4)]);
  });
});

test.each([
  ['the row before', [...run(1, 5), ...run(5, 1)]],
  ['an earlier row', [...run(1, 5), ...run(2, 1)]],
  ['the row that follows', run(5, 6)],
])('a run refuses a duplicate of %s', (_, rows) => {
  const { insert, rows: read } = testTable();
  insert(run(10, 1));
  expect(() => insert(rows)).toThrow(DuplicateKey);
  expect(read()).toEqual(run(10, 1));
});

// One of these counts ends just on a split, when the old copy of the run's last row is still there to mislead.
test.each(count(36, (i) => i + 1))(
  'a run goes on after another thread adds %i rows to its leaf, and removes them',
  (added) => {
    expectSamePagesAsBySearch(({ memory, thread, table, insert, between }) => {
      const other = createThread(memory, 1);
      other.trace = thread.trace;
      function* meanwhile(rows, gone) {
        const statement = createTransaction(other);
        begin(statement);
        for (const row of rows) yield* insertRow(statement, table, toRow(row));
        const found = yield* readAll(openCursor(statement, table, { ranges: [gone], forChange: true }));
        for (const row of found) yield* deleteRow(statement, table, row);
        yield* commit(statement);
      }
      insert([...run(0, 100), ...run(5000, 1)]);
      const own = createTransaction(thread);
      begin(own);
      for (const row of run(1000, 15)) {
        runAlone(thread, insertRow(own, table, toRow(row)));
        if (row.id === 1004) runAlone(other, meanwhile(run(500, added), between(0, 0)));
        if (row.id === 1009) runAlone(other, meanwhile([], between(1, 999)));
      }
      runAlone(thread, commit(own));
    });
  },
);

test('any runs, in both formats and with a second index, leave the pages that searches would', () => {
  const runs = fc.array(fc.tuple(fc.nat(600), fc.integer({ min: 1, max: 50 }), fc.constantFrom(1, 1, 7)), {
    minLength: 4,
  });
  const secondaries = [{ name: 'tag', columns: [1], unique: false }];
  fc.assert(
    fc.property(runs, fc.boolean(), (chosen, compact) => {
      const rows = new Map(chosen.flatMap((each) => run(...each)).map((row) => [row.id, row]));
      expectSamePagesAsBySearch(({ insert }) => insert([...rows.values()]), { compact, secondaries });
    }),
    { seed: 1, numRuns: 20 },
  );
});
