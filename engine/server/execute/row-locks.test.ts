import { expect, test } from 'vitest';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { treeCounts } from '../../storage/btree/tree';
import { rowLockCounts, rowLockWaits } from '../../storage/lock/row-locks';
import { purgeMarked } from '../../storage/recovery/clean-up';
import { deferPurge, purgeBacklog } from '../../storage/undo/purge';
import { seededRandom } from '../../threads/random';
import { runAlone } from '../../threads/thread';
import { purgeSome, tablesBySpace } from '../purge';
import { numbers, run, serverWithTable, stepThreads, verdict } from '../testing/stepped-threads';

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const DUPLICATE = 1062;

function leftMarked(server) {
  const tables = [...runAlone(server.thread, tablesBySpace(server)).values()];
  return tables.reduce((sum, table) => sum + runAlone(server.thread, purgeMarked(server.thread, table)), 0);
}

function addUp(seed) {
  const server = serverWithTable({ logBytes: undefined });
  run(server, 'USE d', "INSERT INTO t SELECT seq, 0, seq, '' FROM seq_1_to_6");
  const random = seededRandom(seed);
  let added = 0;
  function* writer(ask) {
    for (let i = 0; i < 4; i++) {
      const order = random(2) ? 'ASC' : 'DESC';
      const where = `id >= ${1 + random(5)} ORDER BY id ${order} LIMIT 2`;
      const answer = yield* ask(`UPDATE t SET n = n + 1, pad = REPEAT('x', ${random(1500)}) WHERE ${where}`);
      expect(answer).toMatchObject({ affectedRows: 2 });
      added += 2;
    }
  }
  function* reader(ask) {
    for (let i = 0; i < 12; i++) {
      const { rows } = yield* ask(`SELECT id${i % 2 ? ', u' : ''} FROM t WHERE n >= 0`);
      expect(new Set(rows.map(([id]) => id)).size).toBe(rows.length);
    }
  }
  stepThreads(server, [writer, writer, writer, reader], { seed });
  expect(numbers(server, 'SELECT SUM(n) FROM t'), `seed ${seed}`).toEqual([[added]]);
  expect(verdict(server)).toBe('OK');
  expect(areAllLatchesFree(server.memory)).toBe(true);
  expect(rowLockWaits(server.memory)).toEqual([]);
  return { ...rowLockCounts(server.memory), ...treeCounts(server.memory) };
}

test('increments of the same rows are never lost, and a reader meets no row twice', () => {
  const counts = seeds(4).map(addUp);
  for (const name of ['waits', 'retries', 'splits', 'merges'])
    expect(
      counts.some((each) => each[name] > 0),
      name,
    ).toBe(true);
});

test('inserts into the same leaves keep the tree valid, but not without leaf latches', () => {
  const insertAndCheck = (seed, faults) => {
    const server = serverWithTable({ logBytes: undefined });
    const writer = (first) => (ask) =>
      ask(`INSERT INTO t SELECT 4 * (seq * 5 % 13) + ${first}, 0, NULL, REPEAT('x', 1200) FROM seq_1_to_12`);
    stepThreads(server, [0, 1, 2, 3].map(writer), { seed, faults });
    expect(verdict(server)).toBe('OK');
  };
  let last = 0;
  expect(() => {
    for (last of seeds(30)) insertAndCheck(last, ['no-leaf-latch']);
  }).toThrow(/Index |invariant broken/);
  insertAndCheck(last, []);
});

test.each([false, true])('keys stay unique and no mark is left behind (purge deferred: %s)', (isDeferred) => {
  for (const seed of seeds(5)) {
    const server = serverWithTable({ logBytes: undefined });
    if (isDeferred) deferPurge(server.memory);
    const random = seededRandom(seed);
    let rows = 0;
    const row = () => `(${random(6)}, ${random(2)}, ${random(4)}, REPEAT('x', ${random(1500)}))`;
    const choices = [
      () => [`INSERT INTO t VALUES ${row()}`, 1],
      () => [`INSERT INTO t VALUES ${row()}, ${row()}`, 1],
      () => [`DELETE FROM t WHERE u = ${random(4)}`, -1],
      () => [`UPDATE t SET u = ${random(4)} WHERE n = ${random(2)}`, 0],
      () => [`UPDATE t SET id = ${random(6)} WHERE u = ${random(4)}`, 0],
    ];
    function* writer(ask, own) {
      for (let i = 0; i < 12; i++) {
        const [sql, sign] = choices[random(choices.length)]();
        const { error, affectedRows = 0 } = yield* ask(sql);
        expect(error?.code ?? DUPLICATE).toBe(DUPLICATE);
        rows += sign * affectedRows;
        if (random(4) === 0) yield* purgeSome(own, own.thread);
      }
    }
    stepThreads(server, [writer, writer, writer, writer], { seed });
    const values = numbers(server, 'SELECT u, pad FROM t').map(([u]) => u);
    expect([values.length, new Set(values).size], `seed ${seed}`).toEqual([rows, rows]);
    expect(verdict(server)).toBe('OK');
    while (purgeBacklog(server.memory) > 0) runAlone(server.thread, purgeSome(server, server.thread));
    expect(leftMarked(server), `seed ${seed}`).toBe(0);
  }
});

test('a full purge queue leaves the rest to the statement, and entries of a dropped table are skipped', () => {
  const server = serverWithTable({ logBytes: undefined });
  deferPurge(server.memory);
  run(
    server,
    'USE d',
    'CREATE TABLE wide (k VARCHAR(200) PRIMARY KEY) CHARSET latin1',
    "INSERT INTO wide SELECT CONCAT(seq, REPEAT('x', 190)) FROM seq_1_to_400",
    'DELETE FROM wide',
  );
  const backlog = purgeBacklog(server.memory);
  expect(backlog).toBeGreaterThan(0);
  expect(backlog).toBeLessThan(400);
  expect(leftMarked(server)).toBe(backlog);
  run(server, 'DROP DATABASE d');
  while (runAlone(server.thread, purgeSome(server, server.thread)) > 0);
  expect(purgeBacklog(server.memory)).toBe(0);
});
