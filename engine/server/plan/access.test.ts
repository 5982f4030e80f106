import fc from 'fast-check';
import { expect, it } from 'vitest';
import { startInDatabase } from '../testing/session';

const NUMBERS = [
  'NULL',
  '0',
  '1',
  '2',
  '5',
  '-1',
  '-128',
  '127',
  '255',
  '300',
  '1.5',
  '-0.5',
  '7 / 3',
  '2e0',
  "'2'",
  "'2.5'",
  '9007199254740993',
  '9007199254740992e0',
];
const TEXTS = ["''", "'a'", "'A '", "'a\\t'", "'ab'", "'aB'", "'b'", "'é'", "'aé'", "'aÿ'", "'_'", "'2'", 'NULL'];
const TIMES = ["'2024-01-01'", "'2024-01-01 00:00:01'", "'2024-02-29 12:00:00'", '20231231', "'0000-00-00'", 'NULL'];

const COLUMNS = {
  i: { type: 'TINYINT', stored: ['NULL', '-128', '-1', '0', '1', '2', '127'], sought: NUMBERS },
  u: {
    type: 'BIGINT UNSIGNED',
    stored: ['NULL', '0', '2', '5', '9007199254740992', '9007199254740993'],
    sought: NUMBERS,
  },
  v: {
    type: 'VARCHAR(3)',
    stored: [...TEXTS, "'a😀'"],
    sought: [...TEXTS, '2', "'abcdef'", "'a' COLLATE utf8mb4_bin"],
  },
  c: { type: 'CHAR(3) CHARSET latin1', stored: TEXTS, sought: TEXTS },
  b: { type: 'BINARY(3)', stored: TEXTS, sought: [...TEXTS, "'a\\0\\0'"] },
  d: { type: 'DATETIME', stored: TIMES, sought: [...TIMES, "'2024-01-01 00:00:00.5'", "'2024-02-30'", "'soon'"] },
};
const NAMES = Object.keys(COLUMNS);

const predicate = fc.constantFrom(...NAMES).chain((name) => {
  const value = fc.constantFrom(...COLUMNS[name].sought);
  const operator = fc.constantFrom('=', '=', '<=>', '<>', '<', '<=', '>', '>=');
  return fc.oneof(
    fc.tuple(operator, value).map(([sign, a]) => `${name} ${sign} ${a}`),
    fc.tuple(operator, value).map(([sign, a]) => `${a} ${sign} ${name}`),
    fc.tuple(value, value).map(([a, b]) => `${name} BETWEEN ${a} AND ${b}`),
    fc.array(value, { minLength: 1, maxLength: 3 }).map((list) => `${name} IN (${list})`),
    fc
      .constantFrom('IS NULL', 'IS NOT NULL', "LIKE 'a%'", "LIKE 'A_'", "LIKE '\\_%'", "LIKE 'e'")
      .map((test) => `${name} ${test}`),
  );
});

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    predicate,
    fc
      .tuple(tie('condition'), fc.constantFrom('AND', 'AND', 'OR'), tie('condition'))
      .map((parts) => `(${parts.join(' ')})`),
    tie('condition').map((inner) => `NOT (${inner})`),
  ),
}));

const ordering = fc
  .tuple(fc.subarray(NAMES, { maxLength: 2 }), fc.constantFrom('ASC', 'DESC'), fc.constantFrom('', 'LIMIT 2, 5'))
  .map(([names, direction, limit]) => `ORDER BY ${[...names, 'id'].map((name) => `${name} ${direction}`)} ${limit}`);

it.each(['DYNAMIC', 'REDUNDANT'])('finds through the indexes what a full scan finds, in %s', (rowFormat) => {
  const { run } = startInDatabase({ pageSize: 4096 });
  const columns = NAMES.map((name) => `${name} ${COLUMNS[name].type}`);
  const keys = [...NAMES, 'i, v', 'c, d', 'u, b'].map((key) => `KEY (${key})`);
  const rows = fc.sample(fc.tuple(...NAMES.map((name) => fc.constantFrom(...COLUMNS[name].stored))), {
    seed: 1,
    numRuns: 400,
  });
  run(
    `CREATE TABLE plain (id INT, ${columns})`,
    `CREATE TABLE keyed (id INT PRIMARY KEY, ${columns}, ${keys}) ROW_FORMAT = ${rowFormat}`,
    `INSERT INTO plain VALUES ${rows.map((row, id) => `(${id}, ${row})`)}`,
    'INSERT INTO keyed SELECT * FROM plain',
  );
  fc.assert(
    fc.property(condition, ordering, (where, order) => {
      const idsIn = (table: string) => run(`SELECT id FROM ${table} WHERE ${where} ${order}`).join();
      expect(idsIn('keyed')).toBe(idsIn('plain'));
    }),
    { seed: 1, numRuns: 600 },
  );
});

it.each([
  ['SELECT * FROM t WHERE id = 500', 1],
  ['SELECT * FROM t WHERE id IN (3, 700) OR id > 998', 4],
  ['SELECT * FROM t WHERE n = 7 AND id < 100', 1],
  ["SELECT * FROM t WHERE v LIKE 'row-99%'", 11],
  ['SELECT * FROM t ORDER BY n DESC LIMIT 3', 3],
  ['SELECT MIN(id), MAX(v) FROM t', 2],
  ['DELETE FROM t WHERE n BETWEEN 1 AND 2', 20],
  ['SELECT * FROM t WHERE id + 0 = 500', 1000],
])('%s reads %i rows', (sql, count) => {
  const { server, run } = startInDatabase();
  run(
    'CREATE TABLE t (id INT PRIMARY KEY, n INT, v VARCHAR(20) UNIQUE, KEY (n))',
    "INSERT INTO t SELECT seq, seq % 100, CONCAT('row-', seq) FROM seq_1_to_1000",
  );
  const marks = [];
  server.thread.trace = (mark) => marks.push(mark);
  run(sql);
  expect(marks.filter(({ kind, operation }) => kind === 'row-began' && operation === 'read')).toHaveLength(count);
});
