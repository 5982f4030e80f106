import { describe, expect, it } from 'vitest';
import { startInDatabase } from '../testing/session';

function startWithRows() {
  const session = startInDatabase();
  session.run(
    'CREATE TABLE t (a INT)',
    'CREATE USER u',
    'GRANT SELECT ON t TO u',
    'CREATE EVENT running ON SCHEDULE EVERY 1 DAY DO SET @a = 1',
    'CREATE EVENT stopped ON SCHEDULE EVERY 1 DAY DISABLE DO SET @a = 1',
  );
  return session;
}

it.each([
  ['event', 'status', "'slaveside_disabled '", 'SLAVESIDE_DISABLED'],
  ['event', 'status', '2', 'DISABLED'],
  ['event', 'status', "'PAUSED'", 1265],
  ['event', 'status', '4', 1265],
  ['tables_priv', 'Table_priv', "'update,SELECT'", 'Select,Update'],
  ['tables_priv', 'Table_priv', '6', 'Insert,Update'],
  ['tables_priv', 'Table_priv', "''", ''],
  ['tables_priv', 'Column_priv', "'Drop'", 1265],
  ['event', 'created', "'2038-01-19 03:14:07'", '2038-01-19 03:14:07'],
  ['event', 'created', "'2038-01-19 03:14:08'", 1292],
])('mysql.%s.%s set to %s gives %s', (table, column, value, expected) => {
  const { ask, run } = startWithRows();
  const { error } = ask(`UPDATE mysql.${table} SET ${column} = ${value}`);
  expect(error?.code ?? run(`SELECT ${column} FROM mysql.${table}`)[0][0]).toBe(expected);
});

it("reads a TIMESTAMP in the connection's zone", () => {
  const { run } = startWithRows();
  run("SET time_zone = '+02:00'", "UPDATE mysql.event SET created = '2020-01-01 01:00:00'", "SET time_zone = '+00:00'");
  expect(run('SELECT DISTINCT created FROM mysql.event')).toEqual([['2019-12-31 23:00:00']]);
});

describe('known differences from the server', () => {
  it("sorts an ENUM as text and takes it for 0, where the server uses its member's number", () => {
    expect(startWithRows().run('SELECT status, status + 0 FROM mysql.event ORDER BY status')).toEqual([
      ['DISABLED', '0'],
      ['ENABLED', '0'],
    ]);
  });

  it('describes an ENUM, SET or TIMESTAMP in a view as a VARCHAR or DATETIME', () => {
    const { run } = startWithRows();
    run(
      'CREATE VIEW v AS SELECT status, created FROM mysql.event',
      'CREATE VIEW w AS SELECT Column_priv FROM mysql.tables_priv',
    );
    const types = [...run('DESCRIBE v'), ...run('DESCRIBE w')].map(([, type]) => type);
    expect(types).toEqual(['varchar(18)', 'datetime', 'varchar(31)']);
  });
});
