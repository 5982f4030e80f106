import { describe, expect, it } from 'vitest';
import { readBody } from '../scheduler/worker';
import { systemTablesIn } from '../schemas/schemas';
import { startInDatabase } from '../testing/session';
import { mariaDbColumns, namesIn } from './mariadb-names';
import recorded from './mariadb-names.json';

const { ask, run } = startInDatabase();
run(
  'CREATE TABLE t (id INT PRIMARY KEY, at DATETIME)',
  'CREATE TABLE by_unique (id INT NOT NULL UNIQUE)',
  'CREATE TABLE by_text (id CHAR(3) PRIMARY KEY)',
  'CREATE TABLE by_pair (a INT, b INT, PRIMARY KEY (a, b))',
  'CREATE TABLE by_nothing (id INT UNIQUE)',
  'CREATE VIEW of_t AS SELECT * FROM t',
  'CREATE VIEW users AS SELECT * FROM mysql.user',
  'CREATE VIEW hosts AS SELECT Host FROM mysql.user',
  'CREATE USER ann',
);

/** The names whose statement neither works nor is refused by that name. Other faults of a statement may be excused. */
function misjudged(names: string[], sqlOf: (name: string) => string, excused: number[] = []) {
  expect(names.length).toBeGreaterThan(0);
  return names.flatMap((name) => {
    const { error } = ask(sqlOf(name));
    const isRefused = error?.code === 1235 && error.message.toLowerCase().includes(name);
    return !error || isRefused || excused.includes(error.code) ? [] : [`${sqlOf(name)}: ${error.message}`];
  });
}

const codesOfNearMisses = (names: string[], sqlOf: (name: string) => string) => [
  ...new Set(names.map((name) => ask(sqlOf(`${name}_q`)).error?.code)),
];

it('unfolds a tree of names', () => {
  expect(namesIn({ '': 'a', 'b c': { '': 'x', y: 'z' } })).toEqual(['a', 'b_x', 'b_y_z', 'c_x', 'c_y_z']);
});

describe('every recorded name works or is refused by name, and a near miss gets the error of the server', () => {
  const { kinds, tables } = recorded;

  it.each([
    ['variable', 'SELECT @@?', 1193, []],
    ['variable', 'SET GLOBAL ? = DEFAULT', 1193, [1228]],
    ['collation', "SELECT 'a' COLLATE `?`", 1273, [1253]],
    ['character set', 'CREATE DATABASE IF NOT EXISTS other CHARACTER SET `?`', 1115, []],
    ['storage engine', 'ALTER TABLE t ENGINE = `?`', 1286, []],
  ] as const)('%s in %s', (kind, sql, code, excused) => {
    const sqlOf = (name: string) => sql.replace('?', name);
    expect(misjudged(namesIn(kinds[kind]), sqlOf, [...excused])).toEqual([]);
    expect(codesOfNearMisses(namesIn(kinds[kind]), sqlOf)).toEqual([code]);
  });

  const inBackticks = (name: string) => `SELECT \`${name}\`(1)`;

  it('functions in backticks', () => {
    expect(misjudged(namesIn(kinds.function), inBackticks, [1582])).toEqual([]);
  });

  it.fails('known difference: a function in backticks that does not exist gives 1235, and not 1305', () => {
    expect(codesOfNearMisses(namesIn(kinds.function), inBackticks)).toEqual([1305]);
  });

  describe('functions', () => {
    // Some have a syntax of their own. The server reads SCHEMAS as a keyword, though it lists it as a function.
    const calls = [
      ...[
        '()',
        '(1)',
        '(1, 1)',
        '(1, 1, 1)',
        '(id)',
        '(id, 1)',
        '(at, INTERVAL 1 DAY)',
        '(DAY, at, at)',
        '(DAY FROM at)',
      ],
      ...['(1 AS CHAR)', '(1, CHAR)', "(DATE, 'ISO')", '(1 IN id)', '(id) AGAINST (1)', '() OVER ()'],
      '(1) WITHIN GROUP (ORDER BY id) OVER ()',
    ];
    const isJudged = (sql: string) => [undefined, 1235].includes(ask(sql).error?.code);
    const names = namesIn(kinds.function).filter((name) => name !== 'schemas');
    const unjudged = (forms: string[]) =>
      names.filter((name) => !forms.some((call) => isJudged(`SELECT ${name}${call} FROM t`)));

    it.fails('known miss: INSERT takes none of these calls, since it needs four operands', () => {
      expect(unjudged(calls)).toEqual([]);
    });

    it('with a call of four operands too', () => {
      expect(unjudged([...calls, '(1, 1, 1, 1)'])).toEqual([]);
      expect(codesOfNearMisses(names, (name) => `SELECT ${name}(1)`)).toEqual([1305]);
    });
  });

  it.each(Object.entries(tables))('the tables of %s', (database, tree) => {
    const isComputed = database === 'information_schema';
    for (const sql of ['SELECT * FROM ?', 'DESCRIBE ?', ...(isComputed ? [] : ['GRANT SELECT ON ? TO ann'])]) {
      const sqlOf = (name: string) => sql.replace('?', () => `${database}.\`${name}\``);
      expect(misjudged(namesIn(tree), sqlOf)).toEqual([]);
      expect(codesOfNearMisses(namesIn(tree), sqlOf)).toEqual([isComputed ? 1109 : 1146]);
    }
  });

  const systemTables = ['mysql', 'information_schema'].flatMap((database) =>
    systemTablesIn(database).map((table) => ({ database, ...table })),
  );

  it.each(systemTables)('the columns of $database $name', (table) => {
    const columns = mariaDbColumns(table);
    expect(columns).toEqual(expect.arrayContaining(table.columns.map(({ name }) => name.toLowerCase())));
    for (const sql of [
      'SELECT ? FROM #',
      'SELECT 1 FROM # AS x WHERE x.? IS NULL',
      'SELECT 1 FROM # ORDER BY ?',
      'CREATE OR REPLACE VIEW v AS SELECT ? FROM #',
      ...(table.database === 'mysql' ? ['GRANT SELECT (?) ON # TO ann'] : []),
    ]) {
      const sqlOf = (name: string) => sql.replace('#', `${table.database}.${table.name}`).replace('?', `\`${name}\``);
      expect(misjudged(columns, sqlOf)).toEqual([]);
      expect(codesOfNearMisses(columns, sqlOf)).toEqual([1054]);
    }
  });
});

it.each([
  ['SELECT _rowid FROM t', 'the column _rowid'],
  ['UPDATE by_unique SET _ROWID = 1', 'the column _rowid'],
  ['SELECT _rowid FROM seq_1_to_2', 'the column _rowid'],
  ['SELECT plugin FROM users', 'the column plugin of mysql.user'],
  ['SELECT * FROM information_schema.tables ORDER BY 23', 'column 23 of information_schema.TABLES'],
  ['SELECT TIMESTAMPDIFF(DAY, at, NOW()) FROM t', 'the function TIMESTAMPDIFF'],
  ['SELECT CHARACTER(65)', 'the function CHARACTER'],
  ["SELECT CONCAT('a' id) FROM t", 'a name straight after an operand (is a comma missing?)'],
  ["SELECT `concat`('a')", 'the function CONCAT in backticks'],
  ['SELECT Point(1, 2)', 'the function POINT'],
  ["SELECT DATE_FORMAT(NOW(), '%d', 'de_DE')", 'DATE_FORMAT with a locale'],
  ['SELECT @@HostName', 'the variable HostName'],
  ['SET GLOBAL event_scheduler = ORIGINAL', 'event_scheduler = ORIGINAL'],
  ['SHOW CREATE TABLE seq_1_to_2', 'describing the table d.seq_1_to_2'],
  ['CREATE VIEW twins AS SELECT 1, 1', 'two columns of a view that are both called 1'],
])('refuses %s', (sql, feature) => {
  expect(ask(sql).error).toMatchObject({ code: 1235, message: `Latchwork does not support ${feature}` });
});

it.each([
  ...['by_text', 'by_pair', 'by_nothing', 'of_t'].map((table) => [`SELECT _rowid FROM ${table}`, 1054] as const),
  ['SELECT sysdate', 1054],
  ['SELECT plugin FROM hosts', 1054],
  ['SELECT other.plugin FROM mysql.user', 1054],
  ['SELECT * FROM information_schema.tables ORDER BY 24', 1054],
  ["SHOW EVENTS WHERE EVENT_NAME = 'a'", 1054],
  ['SELECT * FROM mysql.PROC', 1146],
  ['SELECT format_bytes(1)', 1305],
  ['CREATE VIEW twins AS SELECT 1 AS a, 2 AS a', 1060],
])('fails %s as the server does', (sql, code) => {
  expect(ask(sql).error?.code).toBe(code);
});

describe('known differences from the server, which accepts these', () => {
  it.fails.each(["GRANT SELECT ON d.t TO newcomer IDENTIFIED BY 'x'"])('%s', (sql) => {
    expect([undefined, 1235]).toContain(ask(sql).error?.code);
  });
});

it('looks for a stored function in the current database', () => {
  expect(ask('SELECT Nope(x)').error?.message).toBe('FUNCTION d.Nope does not exist');
  const other = startInDatabase();
  other.run('USE sys');
  expect(other.ask('SELECT format_bytes(1)').error?.code).toBe(1235);
});

it('does not run the body of an event that calls a stored function', () => {
  expect(readBody('DO mine(1)', '')).toEqual({ obstacle: 'Latchwork does not support the function MINE' });
});

it('has sequences in the system databases, and ignores the case of information_schema before a column', () => {
  expect(run('SELECT * FROM mysql.seq_1_to_2')).toEqual([['1'], ['2']]);
  expect(run('SELECT INFORMATION_SCHEMA.TABLES.TABLE_CATALOG FROM INFORMATION_SCHEMA.TABLES LIMIT 1')).toEqual([
    ['def'],
  ]);
});

it.each([
  ['max_connections', 0, ['the variable max_connections']],
  ['time%', 2, ['the variable time_format']],
  ['time_zone', 1, []],
  ['%time_zone', 1, ['the variable system_time_zone']],
  ['auto_increment%', 0, ['the variable auto_increment_increment and 1 more that the server would list']],
  ['nothing', 0, []],
])('warns of what SHOW VARIABLES LIKE %s leaves out', (pattern, count, features) => {
  const { rows, warnings = [] } = ask(`SHOW VARIABLES LIKE '${pattern}'`);
  expect(rows).toHaveLength(count);
  expect(warnings.map(({ message }) => message)).toEqual(features.map((each) => `Latchwork does not support ${each}`));
});
