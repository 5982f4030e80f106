import { expect, it } from 'vitest';
import { splitScript } from './script';

const textsOf = (script: string) => splitScript(script).map(({ text }) => text);

it('gives the place of statements that span or share lines', () => {
  expect(splitScript('-- start\nUSE d; SELECT\n  1;\n\n  SELECT 2')).toEqual([
    { text: 'USE d;', offset: 9, line: 2, column: 1 },
    { text: 'SELECT\n  1;', offset: 16, line: 2, column: 8 },
    { text: 'SELECT 2', offset: 31, line: 5, column: 3 },
  ]);
});

it('does not cut inside quotes or comments', () => {
  const first = "SELECT ';', 'a\\';', \"b\"\";\", `c\\`, `;` /* ; */ # ;\n;";
  expect(textsOf(`${first} SELECT 5--3;`)).toEqual([first, 'SELECT 5--3;']);
});

it('leaves out empty statements and trailing comments', () => {
  expect(textsOf(';; /* a */ ; SELECT 1 -- done\n')).toEqual(['SELECT 1']);
});

it('lets an unclosed quote run to the end', () => {
  expect(textsOf("SELECT 1; SELECT 'a; SELECT 2;")).toEqual(['SELECT 1;', "SELECT 'a; SELECT 2;"]);
});

it.each([
  'BEGIN DO 1; BEGIN END; END',
  'main: BEGIN UPDATE t SET begin = 1, end = CASE WHEN a THEN IF(b, 1, 2) END; END main',
  'IF a THEN DO IF(b, 1, 2); ELSE DROP TABLE IF EXISTS t; END IF',
  "BEGIN DECLARE EXIT HANDLER FOR NOT FOUND BEGIN DO 1; END; REPEAT DO REPEAT('a', 2); UNTIL a END REPEAT; END",
  'CASE a WHEN 1 THEN WHILE b DO DO 1; END WHILE; END CASE',
  'DO 1',
])('keeps the body %s in one piece', (body) => {
  const event = `CREATE DEFINER = a@b EVENT e ON SCHEDULE AT NOW() DO ${body};`;
  expect(textsOf(`BEGIN; ${event} DO 2;`)).toEqual(['BEGIN;', event, 'DO 2;']);
});

it('obeys DELIMITER, and skips the versioned comments that the server would', () => {
  const script = "/*M!999999\\- x */\ndelimiter //\n/*!50106 DO '*/ //' *///\nDELIMITER ;\n/*!80016 DO 1 */; DO 2;";
  expect(textsOf(script)).toEqual(["/*!50106 DO '*/ //' */", 'DO 2;']);
});

it('leaves out the prompts and answers of a session copied from the client', () => {
  const session = [
    'Welcome to the MariaDB monitor.  Commands end with ; or \\g.',
    "Type 'help;' or '\\h' for help.",
    'MariaDB [(none)]> use d',
    'Database changed',
    "MariaDB [d]> SELECT 'a",
    "    '> b',",
    '    -> 2;',
    '+------+',
    "| it's; |",
    '+------+',
    '1 row in set (0.000 sec)',
    '',
    'mysql> SELECT 3\\G',
    '*************************** 1. row ***************************',
    '3: 3',
    'mysql> DO 4',
    'mysql> DO 5;',
    'Query OK, 0 rows affected',
    'mysql> exit',
    'Bye',
  ].join('\n');
  expect(textsOf(session)).toEqual(['use d', "SELECT 'a\nb',\n2;", 'SELECT 3', 'DO 4', 'DO 5;']);
  expect(splitScript(session)[1]).toMatchObject({ line: 5, column: 14, offset: session.indexOf('SELECT') });
});

it('keeps what only looks like a prompt', () => {
  const statement = "SELECT '\nmysql> a\n    -> b';";
  expect(textsOf(statement)).toEqual([statement]);
});
