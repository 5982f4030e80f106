import { expect, test } from 'vitest';
import { tablesIn } from './schema';

/** Each table as its columns, with `!` for NOT NULL and `~` for virtual, and then its keys and its character set. */
const outline = (text) =>
  tablesIn(text).map(({ name, columns, keys, charset }) =>
    [
      `${name}:`,
      ...columns.map(
        ({ name, type, nullable, role }) => `${name} ${type}${nullable ? '' : '!'}${role === 'virtual' ? '~' : ''}`,
      ),
      ...keys.map(({ kind, parts }) => `${kind}(${parts.map(({ column }) => column)})`),
      ...(charset ? [charset] : []),
    ].join(' '),
  );

test.each([
  ['names in double quotes', 'CREATE TABLE "t" ("a" int NOT NULL, PRIMARY KEY ("a"))', 't: a int! primary(a)'],
  [
    'words that were not yet reserved',
    'CREATE TABLE t (offset INT, rows INT, KEY over (rows))',
    't: offset int rows int plain(rows)',
  ],
  [
    "MySQL's expressions",
    "CREATE TABLE t (j json, v INT AS (j->>'$.a') VIRTUAL NOT NULL, CHECK (v MEMBER OF (j)), KEY (v))",
    't: j json v int!~ plain(v)',
  ],
  [
    'unknown attributes and options',
    'CREATE TABLE t (a INT SPARKLY (3, 4) NOT NULL, UNIQUE (a) GLOBAL,) GLITTER ON CHARSET latin1 1 row in set (0.00 sec)',
    't: a int! unique(a) latin1',
  ],
  [
    'versioned comments of any version',
    'CREATE TABLE t (/*!50705 g GEOMETRY NOT NULL, */ a INT /*!80023 INVISIBLE */)',
    't: g geometry! a int',
  ],
  [
    "the client's prompts",
    "mysql> CREATE TABLE t (\n    -> a INT -- it's, (\n    -> ) CHARSET latin1\nQuery OK\nThat's all",
    't: a int latin1',
  ],
  [
    'alterations among unknown ones, with no semicolons',
    'CREATE TABLE t (a INT, b INT)\nALTER TABLE t ALTER b SET DEFAULT 1, WIBBLE x, ADD c TEXT FIRST, CHANGE a z DATE KEY, DROP b',
    't: c text z date primary(z)',
  ],
  [
    "the database's character set",
    'CREATE DATABASE d WOBBLY CHARSET latin1; CREATE TABLE t (a CHAR)',
    't: a char latin1',
  ],
  [
    'any depth of brackets',
    `CREATE TABLE t (a INT DEFAULT ${'('.repeat(900)}1${')'.repeat(900)} NOT NULL)`,
    't: a int!',
  ],
  ['any number of attributes', `CREATE TABLE t (a INT ${'NULL '.repeat(200_000)} NOT NULL)`, 't: a int!'],
])('reads a definition with %s', (_, text, table) => {
  expect(outline(text)).toEqual([table]);
});

test('finds no table in a definition that is cut short or lists no columns', () => {
  expect(outline('CREATE TABLE a LIKE b; CREATE TABLE c (SELECT 1); CREATE TABLE t (a INT, b')).toEqual([]);
});
