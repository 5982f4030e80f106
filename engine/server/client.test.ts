import { describe, expect, it } from 'vitest';
import { runAlone } from '../threads/thread';
import { listTables } from './catalog/catalog';
import { currentDatabase, runStatement } from './client';
import { startInDatabase, startSession } from './testing/session';

it('keeps the state of each connection apart', () => {
  const { client, run, ask } = startInDatabase();
  run('connect (other,localhost,root,,);', "SET time_zone = '+01:00'");
  expect(currentDatabase(client)).toBeNull();
  expect(run('connection default', 'SELECT DATABASE(), @@time_zone')).toEqual([['d', 'SYSTEM']]);
  run('disconnect other');
  expect(ask('connection other').error.message).toBe("Connection 'other' is not open");
});

it("names a syntax error's place in its script", () => {
  const { server, client } = startSession();
  expect(runAlone(server.thread, runStatement(client, 'SELECT 1,\n  FROM t;', { line: 7, column: 4 })).error).toEqual({
    code: 1064,
    sqlstate: '42000',
    message: "You have an error in your SQL syntax at line 8, column 3, near 'FROM t': expected an expression or '*'",
    offset: 12,
  });
});

it('draws RAND() from the seed setting', () => {
  const draw = (seed: number) => startSession({ seed }).run('SELECT RAND(), RAND()');
  expect(draw(5)).toEqual(draw(5));
  expect(draw(5)).not.toEqual(draw(6));
});

it('reads a definition of many chunks back from the system table', () => {
  const { server, run } = startInDatabase();
  const names = Array.from({ length: 200 }, (_, i) => `żółć_${i}`);
  run(`CREATE TABLE wide (${names.map((name) => `${name} INT`)})`, 'CREATE TABLE a (id INT)');
  Object.assign(server.catalog, { version: -1, databases: new Map(), opened: new Map() });
  const tables = runAlone(server.thread, listTables(server));
  expect(tables.map(({ name }) => name)).toEqual(['a', 'wide']);
  expect(tables[1].definition.columns.map(({ name }) => name)).toEqual(names);
});

describe('a statement that meets a limit', () => {
  function startWithRows() {
    const session = startInDatabase({ poolBytes: 2 * 2 ** 20 });
    session.run(
      'CREATE TABLE t (id INT PRIMARY KEY, n INT, v VARCHAR(9000), KEY (n)) CHARSET latin1',
      "INSERT INTO t SELECT seq, seq % 7, 'short' FROM seq_1_to_600",
    );
    return session;
  }

  it.each([
    ["INSERT INTO t SELECT seq, 0, REPEAT('x', 2000) FROM seq_1000_to_9000", 1114],
    ["UPDATE t SET n = n + 1, v = REPEAT('x', 7000)", 1114],
    ["INSERT INTO t VALUES (-1, 0, 'fits'), (-2, 0, REPEAT('x', 9000))", 1118],
    ["UPDATE t SET n = 0, v = REPEAT('x', IF(id < 500, 10, 9000))", 1118],
    ['ALTER TABLE t ADD KEY k (id, n), ADD UNIQUE u (n)', 1062],
  ])('changes nothing: %s', (sql, code) => {
    const { run, ask } = startWithRows();
    const state = () => ['SELECT * FROM t', 'SHOW CREATE TABLE t', 'CHECK TABLE t'].map((query) => run(query));
    const before = state();
    expect(ask(sql).error.code).toBe(code);
    expect(state()).toEqual(before);
  });

  it('can be followed by a TRUNCATE that makes room', () => {
    const { run, ask } = startWithRows();
    const fill = (id: number) => ask(`INSERT INTO t VALUES (${id}, 0, REPEAT('x', 7000))`);
    for (let id = 1000; !fill(id).error; ) id++;
    expect(run('TRUNCATE t', 'SELECT COUNT(*) FROM t')).toEqual([['0']]);
    expect(fill(1)).toEqual({ affectedRows: 1 });
  });

  it.each([
    [`SELECT 1${' + 1'.repeat(20_000)}`, 1235],
    ["SELECT REPEAT('a', 16000000) FROM seq_1_to_1000", 1038],
  ])('gives an error instead of exhausting the stack or the heap: case %#', (sql, code) => {
    expect(startInDatabase().ask(sql).error.code).toBe(code);
  });
});
