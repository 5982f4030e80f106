import { expect, test } from 'vitest';
import { allBlocks, frameOf, pageIdOf } from '../storage/buffer/buffer-pool';
import { toHex } from '../storage/format/bytes';
import { logState } from '../storage/log/log';
import { checkpoint } from '../storage/mtr/checkpoint';
import { createStorageMemory } from '../storage/start';
import { deferPurge } from '../storage/undo/purge';
import { handleOf } from '../threads/memory';
import { seededRandom } from '../threads/random';
import { recoverServer } from './start-up';
import { numbers, run, SETTINGS, serverWithTable, stepThreads, verdict } from './testing/stepped-threads';

function pagesOf(memory) {
  const used = allBlocks(memory).filter((block) => pageIdOf(memory, block).space !== 0);
  return new Map(used.map((block) => [JSON.stringify(pageIdOf(memory, block)), frameOf(memory, block)]));
}

/** The old pool is wiped first, to show that nothing is read from it. */
function crash(server, events = []) {
  new Uint8Array(server.memory.buffer).fill(0xff, server.memory.framesByteOffset);
  const recovered = recoverServer(handleOf(server.memory), server.settings, (event) => events.push(event));
  recovered.thread.debug = 'fatal';
  return recovered;
}

test.each([
  ['dynamic', 16 << 20],
  ['redundant', 256 << 10],
])('replay reproduces every byte of %s pages from a log of %i bytes', (defaultRowFormat, logBytes) => {
  const server = serverWithTable({ defaultRowFormat, logBytes });
  server.thread.debug = 'off';
  run(
    server,
    'USE d',
    "INSERT INTO t SELECT seq * 37 % 601, seq % 7, seq, REPEAT('x', seq * 13 % 900) FROM seq_1_to_600",
    "INSERT INTO t SELECT 2000 - seq, NULL, NULL, REPEAT('y', 300) FROM seq_1_to_100",
    'ALTER TABLE t ADD KEY wide (n, u, id)',
    "UPDATE t SET pad = REPEAT('z', id * 7 % 1000), n = n + 1 WHERE id % 3 = 0",
    'ALTER TABLE t DROP KEY wide',
    'CREATE TABLE gone (a INT AUTO_INCREMENT PRIMARY KEY)',
    'INSERT INTO gone VALUES (NULL)',
    'OPTIMIZE TABLE gone',
    'DELETE FROM t WHERE id % 5 > 0',
  );
  const types = new Set();
  const recovered = recoverServer(handleOf(server.memory), server.settings, ({ type }) => types.add(type));
  const [before, after] = [pagesOf(server.memory), pagesOf(recovered.memory)];
  expect([...after.keys()].sort()).toEqual([...before.keys()].sort());
  for (const [id, bytes] of before)
    if (Buffer.compare(bytes, after.get(id))) expect(toHex(after.get(id)), id).toBe(toHex(bytes));
  if (logBytes < 1 << 20) expect(logState(server.memory).lsn).toBeGreaterThan(2 * logBytes);
  else
    expect([...types]).toEqual(
      expect.arrayContaining(['create', 'insert', 'delete', 'delete-end', 'delete-start', 'reorganize', 'write']),
    );
});

/** Each writer changes its own three rows at a time, so that its last statement is either all there or not at all. */
function crashAmidWriters(server, seed, stop, events) {
  const random = seededRandom(seed);
  const read = (from) => [0, 1, 2].map((owner) => numbers(from, `SELECT id, n FROM t WHERE id % 3 = ${owner}`));
  const finished = read(server);
  const running = [...finished];
  const writer = (owner) =>
    function* (ask) {
      for (;;) {
        const first = 9 * random(6) + owner;
        const ids = [first, first + 3, first + 6];
        const others = finished[owner].filter(([id]) => !ids.includes(id));
        const [n, pad] = [random(1000), `REPEAT('x', ${random(1500)})`];
        let sql = `INSERT INTO t VALUES ${ids.map((id) => `(${id}, ${n}, ${id}, ${pad})`)}`;
        if (others.length < finished[owner].length)
          sql = `${random(2) ? 'DELETE FROM t' : `UPDATE t SET n = ${n}, pad = ${pad}`} WHERE id IN (${ids})`;
        running[owner] = [...others, ...(sql.startsWith('DELETE') ? [] : ids.map((id) => [id, n]))].sort(
          (a, b) => a[0] - b[0],
        );
        expect((yield* ask(sql)).error).toBeUndefined();
        finished[owner] = running[owner];
      }
    };
  function* checkpointer(_, own) {
    for (let i = 0; i < seed % 4; i++) yield* checkpoint(own.thread);
  }
  if (seed % 2) deferPurge(server.memory);
  stepThreads(server, [writer(0), writer(1), writer(2), checkpointer], { seed, ...stop });
  const recovered = crash(server, events);
  for (const [owner, rows] of read(recovered).entries())
    expect([finished[owner], running[owner]], `seed ${seed}`).toContainEqual(rows);
  expect(verdict(recovered)).toBe('OK');
  return recovered;
}

const nth = (count, name) => (step) => step.kind.name === name && --count === 0;

test('crashes in a row lose no finished statement and keep no part of an unfinished one', () => {
  const events = [];
  const random = seededRandom(7);
  let server = serverWithTable();
  for (let seed = 1; seed <= 12; seed++) {
    const stop = seed % 3 ? { stepsMax: random(12_000) } : { stopsAt: nth(1 + random(100), 'finish-log-append') };
    server = crashAmidWriters(server, seed, stop, events);
  }
  const has = (wanted) => events.some((event) => Object.entries(wanted).every(([key, value]) => event[key] === value));
  for (const wanted of [
    { kind: 'torn-tail' },
    { what: 'inserted' },
    { what: 'rewritten' },
    { type: 'insert', applied: false },
  ])
    expect(has(wanted), JSON.stringify(wanted)).toBe(true);
  expect(events.some(({ records }) => records > 0)).toBe(true);
});

test('a crash during a checkpoint leaves the previous one good', () => {
  let server = serverWithTable();
  for (let i = 1; i <= 6; i++) {
    const stopsAt = i % 3 ? nth(i, 'finish-page-write') : nth(2, 'record-checkpoint');
    server = crashAmidWriters(server, 4 * i + 3, { stopsAt }, []);
  }
});

test('writers that fill the log make their own checkpoints', () => {
  const server = serverWithTable();
  const stopsAt = () => {
    const { lsn, checkpointLsn, capacityBytes } = logState(server.memory);
    if (lsn - checkpointLsn > capacityBytes) throw new Error('the log overran its checkpoint');
    return lsn > 1.5 * capacityBytes;
  };
  expect(logState(crashAmidWriters(server, 4, { stopsAt }, []).memory).checkpoints).toBeGreaterThan(1);
});

test('a statement that outlasts several laps of the log is undone whole', () => {
  const server = serverWithTable();
  run(server, 'USE d', "INSERT INTO t SELECT seq, 0, seq, REPEAT('x', 1400) FROM seq_1_to_400");
  const { lsn, capacityBytes } = logState(server.memory);
  const stopsAt = () => logState(server.memory).lsn > lsn + 3 * capacityBytes;
  expect(stepThreads(server, [(ask) => ask("UPDATE t SET pad = REPEAT('y', 1400)")], { seed: 1, stopsAt })).toBe(false);
  expect(numbers(crash(crash(server)), "SELECT COUNT(*) FROM t WHERE pad LIKE 'x%'")).toEqual([[400]]);
});

test.each(['ALTER TABLE t ADD KEY extra (n, u)', 'CREATE TABLE other (a INT, KEY (a))'])(
  'a crash in %s leaves no pages behind',
  (sql) => {
    const server = serverWithTable();
    run(server, 'USE d', "INSERT INTO t SELECT seq, 0, seq, '' FROM seq_1_to_20", 'ALTER TABLE t DROP KEY n');
    const before = [...pagesOf(server.memory).keys()].sort();
    stepThreads(server, [(ask) => ask(sql)], { seed: 1, stopsAt: nth(3, 'finish-log-append') });
    expect(pagesOf(server.memory).size).toBeGreaterThan(before.length);
    const recovered = crash(server);
    expect([...pagesOf(recovered.memory).keys()].sort()).toEqual(before);
    run(recovered, 'USE d', sql);
    expect(verdict(recovered)).toBe('OK');
  },
);

test('grants, servers, events and row ids come back', () => {
  const server = serverWithTable();
  run(
    server,
    'USE d',
    'CREATE USER u',
    'GRANT SELECT ON d.* TO u',
    "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h')",
    'CREATE EVENT e ON SCHEDULE EVERY 1 HOUR DO DELETE FROM t',
    'CREATE TABLE heap (a INT)',
    'INSERT INTO heap VALUES (2)',
  );
  const grants = run(server, 'SHOW GRANTS FOR u');
  const events = [];
  const recovered = crash(server, events);
  expect(run(recovered, 'SHOW GRANTS FOR u')).toEqual(grants);
  const counts = events.filter(({ kind }) => kind === 'reloaded').map(({ what, count }) => [what, count]);
  expect(Object.fromEntries(counts)).toMatchObject({ catalog: 2, events: 1, servers: 1 });
  run(recovered, 'USE d', 'INSERT INTO heap VALUES (1)');
  expect(numbers(recovered, 'SELECT a FROM heap')).toEqual([[2], [1]]);
});

test('a log that is too small, or none, is refused', () => {
  expect(() => createStorageMemory({ poolBytes: 1 << 20, logBytes: 1000 })).toThrow(/at least 262144/);
  expect(() => recoverServer(createStorageMemory({ poolBytes: 1 << 20 }), SETTINGS)).toThrow(/no redo log/);
});
