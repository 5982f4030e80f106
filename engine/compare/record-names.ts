/** `npm run record-names`: asks a private MariaDB which names it has, and writes server/catalog/mariadb-names.json. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { MARIADB_MISSING, type MariaDb, startMariaDb } from '../bench/mariadb';
import { MYSQL, SYSTEM_DATABASES } from '../server/catalog/catalog';
import { type NameTree, namesIn, type RecordedNames } from '../server/catalog/mariadb-names';
import { systemTablesIn } from '../server/schemas/schemas';

const FILE = 'engine/server/catalog/mariadb-names.json';
/** Fewer names than this with the same first word are shorter written out. */
const FOLDED_MIN = 4;

/** A syntax error, and the two wordings of no such stored function. */
const NOT_BUILT_IN = ['1064', '1305', '1630'];
/** Prints the code of the error that preparing a statement gives, or 0. */
const CREATE_PROBE = `CREATE PROCEDURE probe(statement TEXT) BEGIN
  DECLARE code INT DEFAULT 0;
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION GET DIAGNOSTICS CONDITION 1 code = MYSQL_ERRNO;
  PREPARE tried FROM statement;
  SELECT code;
END`;
/** A function whose name is a keyword has a syntax of its own, which one of these fits. */
const CALLS = [
  '()',
  '(1)',
  '(1, 1)',
  '(1, 1, 1)',
  '(1, 1, 1, 1)',
  '(a)',
  '(a, 1)',
  '(DAY, 1, 1)',
  "(DATE, 'ISO')",
].concat(['(1 AS CHAR)', '(1, 1 AS CHAR)', '(1, CHAR)', '() OVER ()', '(a) AGAINST (1)']);
/** The server takes these for other engines, and lists them nowhere. */
const ENGINE_ALIASES = ['heap', 'innobase', 'maria', 'merge'];

function fold(names: readonly string[]): NameTree {
  const rests = new Map<string, string[]>();
  const sorted = [...new Set(names.map((name) => name.toLowerCase()))].sort();
  for (const name of sorted) {
    const [, word, rest] = /^([^_]+)_(.+)$/.exec(name) ?? [];
    if (word) rests.set(word, [...(rests.get(word) ?? []), rest]);
  }
  const folded = [...rests].filter(([, rest]) => rest.length >= FOLDED_MIN);
  const whole = sorted.filter((name) => !folded.some(([word]) => name.startsWith(`${word}_`))).join(' ');
  if (folded.length === 0) return whole;
  const alike = new Map<string, string[]>();
  for (const [word, rest] of folded) alike.set(rest.join(), [...(alike.get(rest.join()) ?? []), word]);
  const branches = [...alike].map(([rest, words]) => [words.join(' '), fold(rest.split(','))]);
  const tree: NameTree = Object.fromEntries(whole ? [['', whole], ...branches] : branches);
  assert.deepEqual(namesIn(tree).sort(), sorted);
  return tree;
}

/** The words that the server reads as functions that are built in. The minus rules out options such as DISTINCT. */
function callable(server: MariaDb, words: string[]): string[] {
  const codes = server.run(
    'CREATE OR REPLACE DATABASE probing',
    'USE probing',
    `EXECUTE IMMEDIATE '${CREATE_PROBE}'`,
    ...words.flatMap((word) => CALLS.map((call) => `CALL probe("SELECT - ${word}${call}")`)),
  );
  return words.filter((_, i) =>
    codes.slice(i * CALLS.length, (i + 1) * CALLS.length).some((code) => !NOT_BUILT_IN.includes(code)),
  );
}

/** SQL_FUNCTIONS leaves out the keywords and the spatial functions, so the keywords and the help's topics are tried. */
function functionsOf(server: MariaDb): string[] {
  const listed = server.run('SELECT LOWER(`FUNCTION`) FROM information_schema.SQL_FUNCTIONS');
  const words = server.run(
    'SELECT LOWER(WORD) FROM information_schema.KEYWORDS',
    String.raw`SELECT LOWER(REPLACE(name, '\\', '')) FROM mysql.help_topic`,
  );
  const plain = words.filter((word) => /^\w+$/.test(word)).map((word) => word.replace(/^st_/, ''));
  // A spatial function has up to three names, and the help does not give them all.
  const spatial = words
    .filter((word) => /^(st_\w+|\w+from(text|wkb))$/.test(word))
    .map((word) => word.replace(/^st_/, ''));
  const tried = new Set([...plain, ...spatial.flatMap((word) => [`st_${word}`, `mbr${word}`])]);
  return [...listed, ...callable(server, [...tried])];
}

/** `utf8` stands for `utf8mb3`, in the names of collations too. */
const withAliases = (names: string[]): string[] => names.flatMap((name) => [name, name.replace(/^utf8mb3/, 'utf8')]);

function record(server: MariaDb): RecordedNames {
  const list = (column: string, from: string): string[] =>
    server.run(`SELECT ${column} FROM information_schema.${from}`);
  const columnsIn = (database: string): [string, NameTree][] =>
    systemTablesIn(database).map(({ name }) => [
      `${database}.${name.toLowerCase()}`,
      fold(list('COLUMN_NAME', `COLUMNS WHERE TABLE_SCHEMA = '${database}' AND TABLE_NAME = '${name}'`)),
    ]);
  const collations = [
    ...list('COLLATION_NAME', 'COLLATIONS'),
    ...list('FULL_COLLATION_NAME', 'COLLATION_CHARACTER_SET_APPLICABILITY'),
  ];
  return {
    about: `The names that a new MariaDB ${server.version} has, with no plugin added. Written by npm run record-names.`,
    kinds: {
      variable: fold(list('VARIABLE_NAME', 'SYSTEM_VARIABLES')),
      function: fold(functionsOf(server)),
      'character set': fold(withAliases(list('CHARACTER_SET_NAME', 'CHARACTER_SETS'))),
      collation: fold(withAliases(collations)),
      'storage engine': fold([...list('ENGINE', 'ENGINES'), ...ENGINE_ALIASES]),
    },
    tables: Object.fromEntries(
      SYSTEM_DATABASES.map((name) => [name, fold(list('TABLE_NAME', `TABLES WHERE TABLE_SCHEMA = '${name}'`))]),
    ),
    columns: Object.fromEntries(['information_schema', MYSQL].flatMap(columnsIn)),
    routines: { sys: fold(server.run("SELECT name FROM mysql.proc WHERE db = 'sys' AND type = 'FUNCTION'")) },
  };
}

const server = await startMariaDb([], { hasSystemTables: true });
if (server) {
  writeFileSync(FILE, `${JSON.stringify(record(server), null, 2)}\n`);
  await server.stop();
} else {
  console.error(`There is nothing to record: MariaDB is ${MARIADB_MISSING}.`);
  process.exitCode = 1;
}
