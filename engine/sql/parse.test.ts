import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseStatement } from './parse';
import { ParseError } from './parse-error';

function failureOf(text: string) {
  try {
    parseStatement(text);
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
  return undefined;
}

describe('a syntax error', () => {
  it.each([
    ['▸SELEC 1', 'a statement'],
    ['SELECT 1 +▸', 'an expression'],
    ['SELECT * FROM t WHERE id = ▸= 2', 'an expression'],
    ['SELECT * FROM t WHERE id = ▸?', 'an expression'],
    ['SELECT 1 ▸\\ 2', 'the end of the statement'],
    ['CREATE TABLE t (a VARCHAR▸)', "'('"],
    ['CREATE TABLE t (a ▸INTT)', 'a column type'],
    ['CREATE TABLE t (a CHAR(3) ▸UNSIGNED)', 'an attribute that CHAR can have'],
    ['CREATE TABLE ▸order (a INT)', 'a name'],
    ['DELETE FROM t LIMIT 1▸, 2', 'the end of the statement'],
    ["SELECT 'a', ▸'b\\'", "a closing '"],
    ['SELECT 1 ▸/* more', 'a closing */'],
  ])('in %s expects %s', (marked, detail) => {
    expect(failureOf(marked.replace('▸', ''))).toMatchObject({ reason: 'syntax', detail, offset: marked.indexOf('▸') });
  });
});

describe('SQL outside the subset', () => {
  it.each([
    ['SELECT * FROM a, b', 'joins'],
    ['SELECT * FROM a x LEFT JOIN b ON 1', 'joins'],
    ['SELECT a FROM t GROUP BY a', 'GROUP BY'],
    ['SELECT * FROM t WHERE a IN (SELECT 1)', 'subqueries'],
    ['SELECT (1, 2) = (1, 2)', 'row values'],
    ['SELECT 1 | 2', 'the operator |'],
    ['SELECT CAST(1 AS CHAR)', 'the function CAST'],
    ["SELECT TIME '10:00'", 'literals with a type or a character set'],
    ["SELECT b'01'", 'literals with a type or a character set'],
    ['SELECT @a := 1', 'assignments inside an expression'],
    ['START TRANSACTION', 'transactions'],
    ['INSERT INTO t VALUES (1) ON DUPLICATE KEY UPDATE a = 1', 'ON DUPLICATE KEY UPDATE'],
    ['CREATE TABLE t (a DECIMAL(5, 2))', 'the column type DECIMAL'],
    ['CREATE TABLE t (a INT, FOREIGN KEY (a) REFERENCES u (a))', 'foreign keys'],
    ['CREATE INDEX i ON t (v(3))', 'indexes on a column prefix'],
    ['ALTER TABLE t ADD c INT', 'ALTER TABLE ... ADD COLUMN'],
    ["CREATE DEFINER = 'a'@'b' TRIGGER g BEFORE INSERT ON t FOR EACH ROW DO 1", 'CREATE TRIGGER'],
    ['GRANT EXECUTE ON PROCEDURE d.p TO u', 'grants on routines'],
    ["GRANT PROXY ON ''@'%' TO u", 'proxy grants'],
    ['FLUSH TABLES', 'FLUSH TABLES'],
    [`SELECT ${'('.repeat(10_000)}1`, 'expressions nested over 150 deep'],
  ])('case %# is named', (text, detail) => {
    expect(failureOf(text)).toMatchObject({ reason: 'unsupported', detail });
  });
});

it('takes words that are not reserved for names, and any word after a dot', () => {
  expect(parseStatement('select day, t.order from `a``b` t')).toMatchObject({
    items: [{ expression: { path: { name: 'day' } } }, { expression: { path: { table: 't', name: 'order' } } }],
    from: { name: 'a`b', alias: 't' },
  });
});

it('never passes over a character that it does not know', () => {
  for (let code = 0; code < 128; code++) {
    const character = String.fromCharCode(code);
    if (!/[\s#;]/.test(character)) expect(failureOf(`SHOW WARNINGS ${character}`), `code ${code}`).toBeDefined();
  }
});

it('gives a tree or a place inside the text for any jumble of words', () => {
  const words =
    "SELECT INSERT CREATE TABLE INTO VALUES FROM WHERE NOT IN CASE WHEN INTERVAL DAY INT KEY t 1 'a' ( ) , . * - = @@";
  const jumble = fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 12 }).map((parts) => parts.join(' '));
  fc.assert(
    fc.property(jumble, (text) => (failureOf(text)?.offset ?? 0) <= text.length),
    { seed: 1, numRuns: 3000 },
  );
});

it('refuses a statement that is too long before it lexes it', () => {
  expect(() => parseStatement(`DO '${'a'.repeat(2 ** 24)}'`)).toThrow('over 16 MiB');
  expect(() => parseStatement(`DO 1${',1'.repeat(1_000_000)}`)).toThrow('over 2,000,000 words');
}, 60_000);

it('takes a no-break space for a space, except in quotes', () => {
  expect(parseStatement("DO\u00a01,\u00a0'\u00a0'")).toEqual(parseStatement("DO 1, '\u00a0'"));
});
