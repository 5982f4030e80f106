import { expect, test } from 'vitest';
import { parseStatement } from '../../sql/parse';
import { runAlone } from '../../threads/thread';
import { deleteRows, insertRows, updateRows } from '../execute/changes';
import { answerQuery } from '../execute/query';
import { beginExecution, Planner } from '../expressions/operand';
import { createContext } from '../session/context';
import { startInDatabase } from '../testing/session';
import { planDelete, planInsert, planUpdate } from './changes';
import { planQuery } from './query';

const KINDS = {
  select: [planQuery, answerQuery],
  insert: [planInsert, insertRows],
  update: [planUpdate, updateRows],
  delete: [planDelete, deleteRows],
};

/** The second connection has another user, zone, clock and variable. */
function startTwoConnections() {
  const session = startInDatabase();
  session.run(
    'CREATE TABLE t (id INT PRIMARY KEY, n INT, s VARCHAR(9), at DATETIME DEFAULT NOW(), KEY (n))',
    "INSERT INTO t (id, n, s) SELECT seq, seq MOD 4, CONCAT(seq, 'x') FROM seq_1_to_12",
    'CREATE VIEW v AS SELECT id, n + 100 AS m, CURRENT_USER() AS who FROM t WHERE id > 2',
    'CREATE USER ann',
    'GRANT ALL ON d.* TO ann',
    'SET @x = 1',
    'connect (second,localhost,ann,,d)',
    "SET time_zone = '+05:00', timestamp = 1900000000, @x = 2",
  );
  return session;
}

function prepare({ server, client }, sql) {
  const contextOf = (name) => createContext(server, server.thread, client.connections.get(name));
  const statement = parseStatement(sql);
  const [makePlan, runPlan] = KINDS[statement.kind];
  const planner = new Planner(contextOf('default'));
  const plan = runAlone(server.thread, makePlan(planner, statement));
  function run(name, parameters) {
    const context = contextOf(name);
    const outcome = runAlone(server.thread, runPlan(plan, beginExecution(planner, context, parameters)));
    return [outcome.rows ?? outcome, context.diagnostics.warnings];
  }
  return { parameters: planner.parameters, run };
}

const filled = (template, values) => template.replace(/\?/g, () => values.shift());

test.each([
  ['SELECT s FROM t WHERE id = ?', [3], [7]],
  ['SELECT id FROM t WHERE n IN (?, ?) AND id > ? ORDER BY s DESC LIMIT 3', [1, 2, 0], [3, 0, 4]],
  ['SELECT id FROM t WHERE s LIKE ? OR id BETWEEN ? AND ?', ["'1%'", 2, 3], ["'_x'", 12, 1]],
  ['SELECT COUNT(DISTINCT n), SUM(id * ?), AVG(n), MAX(s) FROM t WHERE id < ?', [2, 9], [5, 3]],
  ['SELECT MIN(n), MAX(id) + ? FROM t', [1], [2]],
  ['SELECT DISTINCT CASE n WHEN ? THEN ? ELSE -? END FROM t', [1, 5, 6], [2, 7, 8]],
  [
    'SELECT NOW(), USER(), CURRENT_USER(), @x + ?, @@time_zone, UNIX_TIMESTAMP(?)',
    [1, "'2020-01-01'"],
    [2, "'2021-02-03'"],
  ],
  ['SELECT RAND(?), seq FROM seq_1_to_9 WHERE seq > ?', [1, 6], [2, 4]],
  [
    'SELECT id + ?, REPEAT(s, ?) FROM t WHERE id IN (?, ?)',
    ["'1'", "'1'", "'1'", "'2'"],
    ["'1y'", "'2z'", "'3w'", "'4'"],
  ],
  ['SELECT m, who FROM v WHERE m = ?', [101], [102]],
  ['INSERT INTO t (id, s) VALUES (?, ?), (?, USER() < ?)', [20, "'a'", 21, "'b'"], [30, "'c'", 31, "'d'"]],
  ['INSERT INTO t (id, n) SELECT id + ?, @x FROM t WHERE n = ?', [100, 1], [200, 2]],
  ['UPDATE t SET n = n + ?, at = NOW() WHERE n = ?', [10, 1], [20, 2]],
  ['DELETE FROM t WHERE id > ?', [10], [5]],
])('one plan serves other values and another connection: %s', (template, ...values) => {
  const [first, second] = values.map((each) => filled(template, [...each]));
  const [planned, typed] = [startTwoConnections(), startTwoConnections()];
  const { run, parameters } = prepare(planned, first);
  for (const [name, sql, given] of [
    ['default', first, parameters],
    ['second', second, prepare(planned, second).parameters],
  ]) {
    typed.run(`connection ${name}`);
    const { rows, affectedRows, warnings = [], error } = typed.ask(sql);
    expect(error).toBeUndefined();
    expect(run(name, given)).toEqual([rows ?? affectedRows, warnings]);
  }
  expect(planned.run('SELECT * FROM t')).toEqual(typed.run('SELECT * FROM t'));
});

test.each([
  ['another type', 'SELECT 1 + 1', 'SELECT 1 + 1.5'],
  ['another number of parameters', 'SELECT 1', 'SELECT 1, 2'],
  ['a value that decides a type', 'SELECT NOW(3)', 'SELECT NOW(6)'],
])('a plan refuses %s', (_, sql, other) => {
  const session = startTwoConnections();
  const { parameters } = prepare(session, other);
  expect(() => prepare(session, sql).run('default', parameters)).toThrow(/not made for/);
});

test('a plan refuses a variable that has changed its type', () => {
  const session = startTwoConnections();
  const { run } = prepare(session, 'SELECT @x + 1');
  session.run("SET @x = 'two'");
  expect(() => run('second')).toThrow(/not made for/);
});
