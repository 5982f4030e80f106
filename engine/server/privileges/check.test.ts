import { expect, it } from 'vitest';
import { attachMemory } from '../../threads/memory';
import { createStepper } from '../../threads/stepper';
import { createThread, runAlone } from '../../threads/thread';
import { execute } from '../dispatch';
import { privilegeNames } from '../grants/bits';
import { runDue } from '../scheduler/scheduler';
import { connectAs } from '../session/connection';
import { restartServer } from '../start-up';
import { startInDatabase } from '../testing/session';
import { peekConnection, peekGrants } from './peek';

const ANN = { user: 'ann', host: 'localhost' };

function start(...grants: string[]) {
  const session = startInDatabase();
  const { server } = session;
  session.run(
    'CREATE TABLE t (a INT, b INT)',
    "CREATE USER ann@localhost, ann@'%', own@localhost",
    'CREATE ROLE r',
    ...grants,
  );
  const connection = connectAs(server, ANN);
  const events = [];
  connection.onCheck = (event) => events.push(structuredClone(event));
  const asAnn = (sql: string) => {
    events.length = 0;
    return runAlone(server.thread, execute(server, server.thread, connection, sql)).error?.code;
  };
  const story = () =>
    events.map(({ phase, column, open, outcome }) =>
      [phase, column, ...privilegeNames(open), outcome !== 'open' && outcome].filter(Boolean).join(' '),
    );
  return { ...session, connection, events, asAnn, story };
}

it('lets the bits fall through the levels, and shows the row that the best one hides', () => {
  const { asAnn, story, events } = start(
    'GRANT UPDATE ON d.* TO ann@localhost',
    "GRANT SELECT ON d.* TO ann@'%'",
    'GRANT SELECT (a) ON d.t TO PUBLIC',
  );
  expect(asAnn('UPDATE d.t SET a = b WHERE a = 1')).toBe(1143);
  expect(story()).toEqual([
    'start SELECT UPDATE',
    'internal SELECT UPDATE',
    'global SELECT UPDATE',
    'database SELECT',
    'table SELECT',
    'column a SELECT',
    'column b SELECT denied',
  ]);
  expect(events[3].rows).toEqual([
    { grantee: 'ann@localhost', on: 'd.*', bits: 4n, matched: true },
    { grantee: 'ann@%', on: 'd.*', bits: 1n, matched: false },
  ]);
  expect(events[3].record).toMatchObject({ version: null, grantPublic: null });
  expect(events[5].record).toMatchObject({
    grantPublic: { tableBits: 0n, columns: { a: 1n } },
    privilege: 4n,
    origWantPrivilege: 4n,
  });
});

it.each([
  ['FLUSH PRIVILEGES', 1227, 'global RELOAD denied'],
  ['CREATE DATABASE e', 1044, 'database CREATE denied'],
  ['DELETE FROM information_schema.TABLES', 1044, 'internal DELETE denied'],
  ['SELECT * FROM information_schema.TABLES', undefined, 'internal granted'],
  ['DROP TABLE d.t', 1142, 'table DROP denied'],
  ['GRANT r TO own@localhost', 1698, 'global denied'],
])('ends %s with its last phase', (sql, code, last) => {
  const { asAnn, story } = start();
  expect([asAnn(sql), story().at(-1)]).toEqual([code, last]);
});

it('descends a view as its definer', () => {
  const { asAnn, events, story } = start(
    'CREATE DEFINER=own@localhost VIEW v AS SELECT a FROM t',
    'GRANT SELECT ON d.v TO ann@localhost',
  );
  expect(asAnn('SELECT a FROM d.v')).toBe(1356);
  expect(story().slice(4, 7)).toEqual(['table granted', 'view SELECT', 'start SELECT']);
  expect(events.at(-1)).toMatchObject({
    object: { table: 't' },
    depth: 1,
    as: 'own@localhost',
    open: 1n,
    outcome: 'denied',
  });
});

it.each([
  ['database', 'GRANT SELECT (b) ON d.t TO ann@localhost', 'SELECT b FROM d.t', undefined],
  ['table', 'REVOKE SELECT (a) ON d.t FROM ann@localhost', 'SELECT a FROM d.t', 1143],
  ['table', 'GRANT SELECT ON d.t TO ann@localhost', 'SELECT b FROM d.t', undefined],
])('reads again when, after the %s phase, %s lands', (phase, change, sql, code) => {
  const { server, run, connection, events } = start('GRANT SELECT (a) ON d.t TO ann@localhost');
  const thread = createThread(server.memory, 1);
  let answer: { error?: { code: number } };
  const task = (function* () {
    answer = yield* execute(server, thread, connection, sql);
  })();
  const stepper = createStepper([{ thread, task }]);
  while (events.at(-1)?.phase !== phase) stepper.step(0);
  expect(stepper.pending(0).kind.name).toBe('check-phase');
  const [told, { version }] = [events.length, peekGrants(server)];
  run(change);
  while (!stepper.finished()) stepper.step(0);
  expect(events[told]).toMatchObject({ phase: 'refresh', record: { version: version + 1 } });
  expect(answer.error?.code).toBe(code);
});

it('keeps table, cache and snapshot apart until each is renewed', () => {
  const { server, run, asAnn, connection } = start('GRANT SELECT ON d.t TO ann@localhost');
  const { version } = peekGrants(server);
  run("UPDATE mysql.tables_priv SET Table_priv = 'Delete'");
  expect([peekGrants(server).version, asAnn('DELETE FROM d.t')]).toEqual([version, 1142]);
  restartServer(server, { scheduler: 'OFF' });
  expect(asAnn('DELETE FROM d.t')).toBeUndefined();
  run('GRANT INSERT ON *.* TO ann@localhost');
  expect(peekConnection(connection)).toMatchObject({ globalBits: 0n, globalVersion: version });
  asAnn('SET ROLE NONE');
  expect(peekConnection(connection)).toMatchObject({ globalBits: 2n, globalVersion: version + 2 });
});

it('shares the grants with another server object over the same memory', () => {
  const { server, run } = start();
  const memory = attachMemory(server.memory);
  const other = { ...server, memory, thread: createThread(memory, 1), catalog: { ...server.catalog } };
  const select = () =>
    runAlone(other.thread, execute(other, other.thread, connectAs(other, ANN), 'SELECT * FROM d.t')).error?.code;
  expect(select()).toBe(1142);
  run('GRANT SELECT ON d.t TO ann@localhost');
  expect(select()).toBeUndefined();
});

it.each([
  ['INSERT', /Access denied for user 'own'@'localhost' to database 'd'/],
  ['EVENT', /INSERT command denied to user 'own'/],
  ['EVENT, INSERT', /^ran$/],
])('runs an event as a definer who has %s', (privileges, outcome) => {
  let now = 1_800_000_000;
  const { server, run } = startInDatabase({ scheduler: 'ON', now: () => now });
  run('CREATE TABLE t (a INT)', 'CREATE USER own@localhost', `GRANT ${privileges} ON d.* TO own@localhost`);
  run('CREATE DEFINER=own@localhost EVENT e ON SCHEDULE AT NOW() + INTERVAL 1 SECOND DO INSERT INTO t VALUES (1)');
  now++;
  const [firing] = runDue(server);
  expect(firing.message ?? firing.outcome).toMatch(outcome);
});
