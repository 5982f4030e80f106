import { describe, expect, it } from 'vitest';
import { parseAnyStatement, parseStatement } from './parse';
import type { ParsedSelect, TableExpression } from './parsed-tree';
import { runnable } from './subset';

const refusal = (marked: string, reason: string, detail: string) =>
  expect(() => parseStatement(marked.replace('▸', ''))).toThrow(
    expect.objectContaining({ reason, detail, offset: marked.indexOf('▸') }),
  );

it.each([
  ['SELECT a ▸| 1 FROM t JOIN u GROUP BY a', 'the operator |'],
  ['SELECT a FROM t ▸JOIN u WHERE a IN (SELECT 1)', 'joins'],
  ['SELECT a FROM t ▸USE INDEX (k) JOIN u', 'index hints'],
  ['SELECT a FROM t ▸JOIN u JOIN v ON 1', 'joins'],
  ['SELECT ▸SQL_NO_CACHE (SELECT 1)', 'SELECT SQL_NO_CACHE'],
  ['SELECT 1 + ▸(SELECT SQL_NO_CACHE 1)', 'subqueries'],
  ['SELECT a FROM t ▸HAVING a UNION SELECT 1', 'HAVING'],
  ['SELECT 1 ▸INTERSECT SELECT 2 UNION SELECT 3', 'INTERSECT'],
  ['SELECT a FROM t ORDER BY ▸CAST(a AS CHAR) FOR UPDATE', 'the function CAST'],
  ['SELECT a FROM t ▸LOCK IN SHARE MODE', 'LOCK IN SHARE MODE'],
  ['INSERT ▸IGNORE t VALUES (1) RETURNING a', 'INSERT IGNORE'],
  ['INSERT t VALUES (1), (2, ▸~3)', 'the operator ~'],
  ['▸REPLACE t SET a = 1', 'REPLACE'],
  ['UPDATE t SET a = ▸(SELECT 1) WHERE (a, b) = (1, 2)', 'subqueries'],
  ['DELETE FROM ▸t USING t', 'joins'],
  ['SET @a = 1, ▸NAMES latin1, @b = (SELECT 1)', 'SET NAMES'],
  ['DO 1, ▸EXISTS (SELECT 1)', 'subqueries'],
  ['CREATE VIEW v AS SELECT a FROM t▸, u WITH CHECK OPTION', 'joins'],
  ['▸EXPLAIN SELECT * FROM t, u', 'EXPLAIN'],
])('refuses %s for its first feature, %s', (marked, feature) => refusal(marked, 'unsupported', feature));

it.each([
  ['SELECT * FROM t JOIN u ON ▸GROUP BY a', 'an expression'],
  ['SELECT * FROM t LEFT JOIN u ▸WHERE 1', 'ON or USING'],
  ['SELECT a FROM t GROUP ▸a', 'BY'],
  ['SELECT CAST(1 AS ▸BIGINT)', 'a type'],
  ['SELECT * FROM ▸1', 'a table'],
])('reports the mistake in %s, and not a feature before it', (marked, expected) => refusal(marked, 'syntax', expected));

it('narrows a tree without copying it', () => {
  const parsed = parseAnyStatement('SELECT a FROM t WHERE b = 1');
  expect(runnable(parsed)).toBe(parsed);
});

describe('the tree', () => {
  const shape = (table?: TableExpression): string =>
    table?.kind === 'join'
      ? `(${shape(table.left)} ${table.type}${table.on ? ' on' : ''} ${shape(table.right)})`
      : (table?.kind ?? table?.name ?? '');

  it.each([
    ['a, b JOIN c ON 1', '(a inner (b inner on c))'],
    ['a JOIN b JOIN c ON 1', '((a inner b) inner on c)'],
    ['a JOIN b JOIN c ON 1 ON 2', '(a inner on (b inner on c))'],
    ['a JOIN b LEFT JOIN c ON 1 RIGHT JOIN d ON 2', '(((a inner b) left on c) right on d)'],
    ['a JOIN (b JOIN c) JOIN d', '((a inner (b inner c)) inner d)'],
  ])('nests %s as %s', (from, expected) => {
    expect(shape((parseAnyStatement(`SELECT 1 FROM ${from}`) as ParsedSelect).from)).toBe(expected);
  });

  it('binds INTERSECT more tightly than UNION, and gives ORDER BY to the whole', () => {
    expect(parseAnyStatement('SELECT 1 UNION ALL SELECT 2 INTERSECT SELECT 3 ORDER BY 1 LIMIT 2')).toMatchObject({
      first: { kind: 'select', orderBy: [] },
      rest: [
        {
          operator: 'UNION',
          keepsDuplicates: true,
          query: { rest: [{ operator: 'INTERSECT', query: { orderBy: [] } }] },
        },
      ],
      orderBy: [{ descending: false }],
      limit: { skip: 0, count: 2 },
    });
  });

  it.each([
    ['SELECT a FROM t FOR UPDATE SKIP LOCKED', { locking: { mode: 'FOR UPDATE', wait: 'skip-locked' } }],
    ['SELECT a FROM t LOCK IN SHARE MODE NOWAIT', { locking: { wait: 0 } }],
    [
      'SELECT a FROM t FORCE KEY FOR ORDER BY (PRIMARY, k)',
      { from: { hints: [{ verb: 'FORCE', purpose: 'ORDER BY', indexes: ['PRIMARY', 'k'] }] } },
    ],
    [
      'SELECT a | b & c << 1',
      {
        items: [
          { expression: { operator: '|', operands: [{}, { operator: '&', operands: [{}, { operator: '<<' }] }] } },
        ],
      },
    ],
    [
      'INSERT t SET a = 1 ON DUPLICATE KEY UPDATE a = VALUES(b)',
      { onDuplicate: { assignments: [{ value: { kind: 'inserted', path: { name: 'b' } } }] } },
    ],
    ['START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT', { kind: 'begin', isReadOnly: true, withSnapshot: true }],
    ['SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED', { scope: 'session', isolation: 'READ COMMITTED' }],
    ['COMMIT AND NO CHAIN RELEASE', { chain: false, release: true }],
    [
      'LOCK TABLES t x READ, u WRITE WAIT 2',
      { locks: [{ table: { alias: 'x' }, mode: 'READ' }, { mode: 'WRITE' }], waitSeconds: 2 },
    ],
    ['EXPLAIN FORMAT = json DELETE FROM t', { format: 'JSON', statement: { kind: 'delete' } }],
  ])('of %s keeps what it says', (sql, expected) => {
    expect(parseAnyStatement(sql)).toMatchObject(expected);
  });
});

it.each([
  ['SELECT ', '(SELECT ', 'queries|expressions'],
  ['', '(', 'queries'],
  ['SELECT * FROM ', '(SELECT * FROM ', 'queries|joins'],
  ['SELECT * FROM ', '(', 'joins'],
  ['SELECT * FROM ', '{ OJ ', 'joins'],
  ['SELECT * FROM t', ' JOIN t', 'joins'],
  ['SELECT * FROM t', ' JOIN t ON 1', 'joins'],
  ['SELECT * FROM t', ', t', 'joins'],
  ['', 'WITH w AS (', 'queries'],
  ['SELECT ', '1 IN (SELECT 1 UNION SELECT ', 'queries|expressions'],
  ['SELECT ', 'CAST(', 'expressions'],
  ['SELECT ', 'TRIM(BOTH ', 'expressions'],
  ['SELECT ', 'SUM(1) OVER (ORDER BY ', 'expressions'],
  ['SELECT ', '@a := ', 'expressions'],
  ['SELECT ', 'CASE WHEN NOT ', 'expressions'],
  ["SELECT * FROM JSON_TABLE(1, '' ", "COLUMNS (NESTED PATH '' ", 'columns'],
  ['', 'SET STATEMENT a = 1 FOR ', 'statements|expressions'],
])('refuses %s%s repeated without end', (head, step, what) => {
  expect(() => parseStatement(head + step.repeat(20_000))).toThrow(new RegExp(`^(${what}) nested over \\d+ deep$`));
});

it('reads a set operation of any length', () => {
  refusal(`SELECT 1 ▸${'UNION SELECT 1 '.repeat(20_000)}`, 'unsupported', 'UNION');
});
