import { expect, test } from 'vitest';
import { seededRandom } from '../../threads/random';
import { runAlone } from '../../threads/thread';
import { recoverServer, serverOn } from '../start-up';
import { startSession } from '../testing/session';
import { run as runOn } from '../testing/stepped-threads';
import { findTable, findView, readCatalog } from './catalog';

const JOURNAL_SLOTS = 256;
const DATABASES = ['d', 'D', 'é', 'a b'];
const NAMES = ['t', 'T', 't1', 'ü', '表', 'x'.repeat(64)];

function randomDdl(random) {
  const pick = (list) => list[random(list.length)];
  const database = `\`${pick(DATABASES)}\``;
  const name = `${database}.\`${pick(NAMES)}\``;
  return pick([
    `CREATE DATABASE ${database}`,
    `CREATE DATABASE ${database} CHARACTER SET latin1`,
    random(4) ? `TRUNCATE ${name}` : `DROP DATABASE ${database}`,
    `CREATE TABLE ${name} (id INT PRIMARY KEY, n INT)`,
    // This entry takes several chunks.
    `CREATE TABLE ${name} (n INT, ${Array.from({ length: 60 }, (_, i) => `é${i} INT`)})`,
    `CREATE INDEX k ON ${name} (n)`,
    `DROP INDEX k ON ${name}`,
    `DROP TABLE ${name}`,
    `CREATE OR REPLACE VIEW ${name} AS SELECT ${random(100)} AS n`,
    `DROP VIEW ${name}`,
    `GRANT SELECT ON ${database}.* TO root@localhost`,
  ]);
}

function contentsOf(server) {
  const { databases, mysqlTables, spaces, version } = runAlone(server.thread, readCatalog(server));
  const plain = ({ table, chunks, ...rest }) => ({ ...rest, places: [table.place, chunks?.place] });
  return {
    version,
    databases: databases.keys().map((name) => {
      const { tables, views, ...rest } = databases.get(name);
      return { name, ...rest, tables: tables.values().map(plain), views: views.values() };
    }),
    mysql: mysqlTables.values().map(plain),
    spaces: [...spaces].map(([space, { place }]) => [space, place]).sort(([a], [b]) => a - b),
  };
}

const anotherThread = ({ memory, settings }, id) => serverOn(memory, settings, id);

test.each([1, 2, 3])('seed %i: every copy equals a fresh read, however far it has lagged', (seed) => {
  const random = seededRandom(seed);
  const { server, ask } = startSession({ pageSize: 4096 });
  const [close, far] = [anotherThread(server, 2), anotherThread(server, 3)];
  const start = contentsOf(far).version;
  while (server.catalog.version - start <= JOURNAL_SLOTS) {
    for (let burst = 2 ** random(7); burst > 0; burst--) ask(randomDdl(random));
    const fresh = contentsOf(anotherThread(server, 4));
    expect(contentsOf(server)).toEqual(fresh);
    expect(contentsOf(close)).toEqual(fresh);
    runOn(close, `CREATE DATABASE IF NOT EXISTS \`${DATABASES[random(DATABASES.length)]}\``);
  }
  expect(contentsOf(far)).toEqual(contentsOf(anotherThread(server, 4)));
});

test.each([
  [JOURNAL_SLOTS, true],
  [JOURNAL_SLOTS + 1, false],
])('after %i changes to other entries, a copy keeps its opened table: %s', (changes, isKept) => {
  const { server, run } = startSession();
  run('CREATE DATABASE d', 'CREATE TABLE d.t (id INT)');
  const other = anotherThread(server, 2);
  const find = () => runAlone(other.thread, findTable(other, { database: 'd', name: 't' }));
  const before = find();
  for (let i = 0; i < changes; i++) run(`CREATE DATABASE d${i}`);
  expect([find() === before, find().version]).toEqual([isKept, before.version]);
  expect(contentsOf(other).databases).toHaveLength(changes + 1);
});

test('names are listed in the order of their bytes, whatever the order of creation', () => {
  const { run } = startSession();
  for (const database of ['é', 'd', 'D']) {
    run(`CREATE DATABASE ${database}`, `CREATE VIEW ${database}.a AS SELECT 1`);
    for (const table of ['表', 't1', 't', 'U']) run(`CREATE TABLE ${database}.${table} (id INT)`);
  }
  expect(run('SELECT TABLE_SCHEMA, TABLE_NAME FROM information_schema.TABLES')).toEqual(
    ['D', 'd', 'é'].flatMap((database) => ['U', 't', 't1', '表', 'a'].map((name) => [database, name])),
  );
});

test("an object's version rises when it changes, and only then, across a crash too", () => {
  const { server, run } = startSession({ logBytes: 1 << 20 });
  const versionOf = (own, find, name) => runAlone(own.thread, find(own, { database: 'd', name })).version;
  run('CREATE DATABASE d', 'CREATE VIEW d.v AS SELECT 1', 'CREATE TABLE d.t (id INT)');
  const ofView = versionOf(server, findView, 'v');
  const versions = [versionOf(server, findTable, 't')];
  for (const change of [
    ['CREATE INDEX k ON d.t (id)'],
    ['TRUNCATE d.t'],
    ['DROP TABLE d.t', 'CREATE TABLE d.t (id INT)'],
  ]) {
    run(...change);
    expect(versionOf(server, findTable, 't')).toBeGreaterThan(versions.at(-1));
    versions.push(versionOf(server, findTable, 't'));
  }
  const recovered = recoverServer(server.memory, server.settings);
  expect([versionOf(recovered, findView, 'v'), versionOf(recovered, findTable, 't')]).toEqual([
    ofView,
    versions.at(-1),
  ]);
  runOn(recovered, 'CREATE OR REPLACE VIEW d.v AS SELECT 2');
  expect(versionOf(recovered, findView, 'v')).toBeGreaterThan(versions.at(-1));
});
