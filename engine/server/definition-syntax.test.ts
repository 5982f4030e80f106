// Latchwork must agree with MariaDB on which definitions, stored programs and administrative statements are SQL, whether
// or not it runs them.
import { expect, it } from 'vitest';
import { recordedVerdicts, SYNTAX_ERROR, startWithTables } from './testing/verdicts';

const UNKNOWN_TYPE = 4161;

const recorded = recordedVerdicts('definitions');
const { ask, run } = startWithTables();

/** The recording only prepared each statement, so none finds the table that an earlier one made. */
function isSyntaxError(sql: string) {
  run('DROP TABLE IF EXISTS n');
  return ask(sql).error?.code === SYNTAX_ERROR;
}

const statementsWith = (test: (code: number) => boolean) =>
  recorded.filter(({ code }) => test(code)).map(({ sql }) => sql);

/** Known differences, listed in docs/sql.md: the server finds a syntax error in these, and Latchwork does not. */
const LENIENT = [
  'CREATE TABLE n PARTITION BY HASH (a) (SELECT a FROM t)',
  'CREATE TABLE n (a INT NOT NULL UNSIGNED)',
  'CREATE TABLE n (a INT), ENGINE=InnoDB',
  'CREATE TABLE n (a INT, KEY ((a + 1)))',
  'CREATE TABLE n (a INT, CONSTRAINT c CHECK (a > 0) NOT ENFORCED)',
  'CREATE TABLE n (p POINT SRID 4326)',
  'ALTER TABLE t ADD period INT',
  'ALTER TABLE t ALTER INDEX k INVISIBLE',
  'GRANT EXECUTE ON PACKAGE BODY d.k TO x',
  'CHANGE MASTER MASTER_LOG_POS 4',
];

it('never gives a syntax error for a valid statement', () => {
  const valid = statementsWith((code) => code !== SYNTAX_ERROR && code !== UNKNOWN_TYPE);
  expect(valid.length).toBeGreaterThan(350);
  expect(valid.filter(isSyntaxError)).toEqual([]);
});

it('gives a syntax error for an invalid statement, but for the known differences', () => {
  const invalid = statementsWith((code) => code === SYNTAX_ERROR);
  expect(invalid.length).toBeGreaterThan(200);
  expect(invalid.filter((sql) => !isSyntaxError(sql))).toEqual(LENIENT);
});

it('gives a syntax error for a type that does not exist, which is a known difference', () => {
  expect(statementsWith((code) => code === UNKNOWN_TYPE).map(isSyntaxError)).toEqual([true, true, true]);
});
