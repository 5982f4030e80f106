// Latchwork must agree with MariaDB on which queries, row changes and settings are SQL, whether or not it runs them.
import { expect, it } from 'vitest';
import { recordedVerdicts, SYNTAX_ERROR, startWithTables } from './testing/verdicts';

/** A syntax error, an unknown variable and an unknown column: each blames the author for what Latchwork lacks. */
const BLAMING = [SYNTAX_ERROR, 1193, 1054];

const recorded = recordedVerdicts('queries');
const { ask } = startWithTables();
const codeOf = (sql: string) => ask(sql).error?.code ?? 0;

/** Known differences, listed in docs/sql.md: the server finds a syntax error in these, and Latchwork does not. */
const LENIENT = [
  'SELECT a, * FROM t',
  'SELECT a sounds FROM t',
  'SELECT 1 + NOT 1',
  "SELECT x'4'",
  'SELECT COUNT (*), SUM (a) FROM t',
  '(WITH w AS (SELECT 2) SELECT * FROM w)',
];

/** The recording prepared each statement. Sent as it is, one with `?` is a syntax error to the server too. */
const hasParameter = ({ sql }: { sql: string }) => sql.endsWith('= ?');

it('never blames a valid statement for a feature that it lacks', () => {
  const valid = recorded.filter((each) => each.code !== SYNTAX_ERROR && !hasParameter(each));
  const answers = valid.map(({ sql, code }) => ({ sql, code, given: codeOf(sql) }));
  expect(valid.length).toBeGreaterThan(400);
  expect(answers.filter(({ code, given }) => given !== code && BLAMING.includes(given))).toEqual([]);
});

it('gives a syntax error for an invalid statement, but for the known differences', () => {
  const invalid = recorded.filter((each) => each.code === SYNTAX_ERROR || hasParameter(each));
  expect(invalid.length).toBeGreaterThan(200);
  expect(invalid.map(({ sql }) => sql).filter((sql) => codeOf(sql) !== SYNTAX_ERROR)).toEqual(LENIENT);
});
