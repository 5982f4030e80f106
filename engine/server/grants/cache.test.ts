import { expect, test } from 'vitest';
import { attachMemory } from '../../threads/memory';
import { seededRandom } from '../../threads/random';
import { serverOn } from '../start-up';
import { startSession } from '../testing/session';
import { run as runOn } from '../testing/stepped-threads';
import { GrantDraft, grantsOf, grantVersion, listRows, ownedBy, replaceGrantCache } from './cache';

const USERS = ['a', 'a@localhost', "a@'10.%'", 'b', "''@localhost", 'é'];
const ROLES = ['r1', 'r2', 'r3'];
const NO_ROWS = { accounts: [], databases: [], tables: [], roles: [] };

function randomStatement(random) {
  const pick = (list) => list[random(list.length)];
  const grantees = () => Array.from({ length: 1 + random(3) }, () => pick([...USERS, ...ROLES, 'PUBLIC']));
  const what = pick(['SELECT ON *.*', 'INSERT ON d.*', 'SELECT ON `d%`.*', 'UPDATE ON d.t', 'SELECT (n) ON d.t']);
  if (random(8) > 0)
    return pick([
      `CREATE USER ${pick(USERS)}, ${pick(USERS)}`,
      `CREATE ROLE ${pick(ROLES)}`,
      `GRANT ${what} TO ${grantees()}`,
      `GRANT ${what} TO ${grantees()}`,
      `REVOKE ${what} FROM ${grantees()}`,
      `GRANT ${pick(ROLES)} TO ${grantees()}`,
      `REVOKE ${pick(ROLES)} FROM ${grantees()}`,
    ]);
  return pick([
    `CREATE OR REPLACE USER ${pick(USERS)}`,
    `DROP USER ${pick(USERS)}`,
    `DROP ROLE ${pick(ROLES)}`,
    `REVOKE ALL PRIVILEGES, GRANT OPTION FROM ${grantees()}`,
    `SET DEFAULT ROLE ${pick(ROLES)} FOR ${pick(USERS)}`,
  ]);
}

/** Another worker has the same buffer, and a copy of its own. */
const anotherWorker = ({ memory }) => ({ memory: attachMemory(memory) });
const rowsSeenBy = (worker) => listRows(grantsOf(worker));
const unordered = (rows) => Object.values(rows).map((list) => new Set(list));

test.each([1, 2, 3])('seed %i: every copy equals a fresh read, however far it has lagged', (seed) => {
  const random = seededRandom(seed);
  const { server, ask, run } = startSession();
  run('CREATE DATABASE d', 'CREATE TABLE d.t (id INT, n INT)');
  const [close, far] = [anotherWorker(server), anotherWorker(server)];
  const writer = serverOn(close.memory, server.settings, 2);
  const [keptByClose, keptByFar] = [grantsOf(close), grantsOf(far)];
  // The journal has 1,024 slots, and nearly every version takes at least one.
  while (grantVersion(server.memory) < 1200) {
    for (let burst = 2 ** random(7); burst > 0; burst--) ask(randomStatement(random));
    runOn(writer, `CREATE OR REPLACE USER ${USERS[random(USERS.length)]}`);
    const fresh = rowsSeenBy(anotherWorker(server));
    expect(rowsSeenBy(server)).toEqual(fresh);
    expect(rowsSeenBy(close)).toEqual(fresh);
    for (const { user, host } of fresh.accounts) {
      const own = fresh.tables.filter((row) => row.user === user && row.host === host);
      expect(ownedBy(grantsOf(close).tables, { user, host })).toEqual(own);
    }
  }
  const rows = rowsSeenBy(server);
  expect(rowsSeenBy(far)).toEqual(rows);
  expect([grantsOf(close) === keptByClose, grantsOf(far) === keptByFar]).toEqual([true, false]);
  run('FLUSH PRIVILEGES');
  expect(unordered(rowsSeenBy(close))).toEqual(unordered(rows));
});

test("a draft's changes are its own until they appear together, and a row keeps its place until it is removed", () => {
  const { server, run } = startSession();
  run('CREATE USER a, b, c');
  const { memory } = server;
  const names = (grants) => grants.accounts.all().map(({ user, bits }) => (user === 'root' ? user : user + bits));
  const account = (user) => ({ user, host: '%', bits: 1, defaultRole: null });
  const version = grantVersion(memory);
  const draft = new GrantDraft(memory);
  draft.remove('accounts', account('a'));
  for (const user of ['d', 'b', 'a']) draft.put('accounts', account(user));
  expect(names(draft.grants)).toEqual(['root', 'b1', 'c0', 'd1', 'a1']);
  for (const reader of [server, anotherWorker(server)])
    expect(names(grantsOf(reader))).toEqual(['root', 'a0', 'b0', 'c0']);
  draft.publish();
  for (const reader of [server, anotherWorker(server)]) expect(names(grantsOf(reader))).toEqual(names(draft.grants));
  expect(grantVersion(memory)).toBe(version + 1);
});

test('a full cache refuses a whole draft, stays as it was, and uses the room of replaced rows again', () => {
  const { server } = startSession();
  const { memory } = server;
  // Each of these takes a quarter of the cache.
  const large = (user, bits = 0) => ({ user, host: '%', bits, defaultRole: 'x'.repeat(1_500_000) });
  const publish = (...rows) => {
    const draft = new GrantDraft(memory);
    for (const row of rows) draft.put('accounts', row);
    draft.publish();
  };
  const seen = (reader) => rowsSeenBy(reader).accounts.map(({ user, bits }) => user + bits);
  const other = anotherWorker(server);
  replaceGrantCache(memory, { ...NO_ROWS, accounts: [large('a'), large('b'), large('c')] });
  const version = grantVersion(memory);
  expect(() => publish(large('d'), large('e'))).toThrow('The memory for grants is full');
  expect(() => replaceGrantCache(memory, { ...NO_ROWS, accounts: [...'vwxyz'].map(large) })).toThrow('is full');
  expect([grantVersion(memory), seen(server), seen(other)]).toEqual([version, ...Array(2).fill(['a0', 'b0', 'c0'])]);
  for (const bits of [1, 2, 3]) publish(large('b', bits));
  expect([seen(server), seen(other)]).toEqual(Array(2).fill(['a0', 'b3', 'c0']));
});

test('replaced entries are freed as the journal moves on, so a busy cache is never written anew', () => {
  const { server } = startSession();
  const kept = grantsOf(server);
  // Together these entries are three times the size of the cache.
  for (let bits = 0; bits < 6000; bits++) {
    const draft = new GrantDraft(server.memory);
    draft.put('accounts', { user: 'a', host: '%', bits, defaultRole: 'x'.repeat(3000) });
    draft.publish();
  }
  expect(grantsOf(server)).toBe(kept);
  expect(rowsSeenBy(anotherWorker(server)).accounts.at(-1).bits).toBe(5999);
});

test("rows that only the tables have are found by their account, and SELECT keeps the primary key's order", () => {
  const { ask, run } = startSession();
  run(
    "INSERT INTO mysql.db (Host, Db, User) VALUES ('%', 'x', 'b'), ('%', 'y', 'a'), ('h', 'a', 'a'), ('%', 'z', 'c')",
    "UPDATE mysql.db SET User = 'moved' WHERE User = 'c'",
  );
  expect(run("SELECT User FROM mysql.db WHERE User IN ('a', 'b')").flat()).toEqual(['b', 'a', 'a']);
  expect(['a', 'moved', 'c'].map((user) => ask(`CREATE USER ${user}`).error?.code)).toEqual([1396, 1396, undefined]);
  run('DROP USER a, moved');
  expect(run('SELECT Host, User FROM mysql.db').join(' ')).toBe('%,b h,a');
});
