// The phased, cached check against a plain evaluation of the statements that were given.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { restartServer } from '../start-up';
import { startSession } from '../testing/session';
import { peekGrants } from './peek';

const USERS = ['ann@localhost', "ann@'%'"];
const ROLES = ['r0', 'r1', 'r2'];
const DATABASES = ['ab', 'ac'];
/** The best first. */
const PATTERNS = { ab: ['ab'], ac: ['ac'], a_: DATABASES, 'a%': DATABASES };
const COLUMNS = ['x', 'y'];

const grantee = fc.constantFrom(...USERS, ...ROLES, 'PUBLIC');
const database = fc.constantFrom(...DATABASES);
const privilege = fc.constantFrom('SELECT', 'INSERT', 'UPDATE', 'DELETE');
const revoke = fc.constantFrom(false, false, false, true);
const change = fc.oneof(
  { weight: 1, arbitrary: fc.record({ grantee, revoke, privilege }) },
  {
    weight: 4,
    arbitrary: fc.record({ grantee, revoke, privilege, pattern: fc.constantFrom(...Object.keys(PATTERNS)) }),
  },
  { weight: 4, arbitrary: fc.record({ grantee, revoke, privilege, database }) },
  {
    weight: 9,
    arbitrary: fc.record({
      grantee,
      revoke,
      database,
      privilege: fc.constantFrom('SELECT', 'INSERT', 'UPDATE'),
      column: fc.constantFrom(...COLUMNS),
    }),
  },
  { weight: 5, arbitrary: fc.record({ grantee, revoke, role: fc.constantFrom(...ROLES) }) },
);

function spell({ grantee, revoke, privilege, pattern, database, column, role }) {
  const on = pattern ? `\`${pattern}\`.*` : database ? `${database}.t` : '*.*';
  const what = role ?? `${privilege}${column ? ` (${column})` : ''} ON ${on}`;
  return revoke ? `REVOKE ${what} FROM ${grantee}` : `GRANT ${what} TO ${grantee}`;
}

const reach = (facts, from) => [
  from,
  ...facts.filter((fact) => fact.grantee === from && fact.role).flatMap(({ role }) => reach(facts, role)),
];

function apply(facts, given) {
  const same = (fact, keys) => keys.every((key) => fact[key] === given[key]);
  const keys = ['grantee', 'privilege', 'pattern', 'database', 'role', ...(given.column ? ['column'] : [])];
  if (given.revoke) return facts.filter((fact) => !same(fact, keys));
  return given.role && reach(facts, given.role).includes(given.grantee) ? facts : [...facts, given];
}

/** Whether ann, from localhost and with that role, has a privilege on a column, or without one on the whole table. */
function holds(facts, role, database, privilege, column?) {
  const of = (grantees) => facts.filter((fact) => grantees.includes(fact.grantee));
  const bestPattern = (rows) =>
    Object.keys(PATTERNS)
      .map((each) => rows.filter(({ pattern }) => pattern === each && PATTERNS[each].includes(database)))
      .find(({ length }) => length) ?? [];
  const onTable = (rows) => rows.filter((fact) => fact.database === database);
  const global = (rows) => rows.filter((fact) => !fact.pattern && !fact.database);
  const bestHost = (pick) => USERS.map((user) => pick(of([user]))).find(({ length }) => length) ?? [];
  const shared = [role ? reach(facts, role) : [], reach(facts, 'PUBLIC')].map(of);
  return [
    global(of([USERS[0]])),
    bestHost(bestPattern),
    bestHost(onTable),
    ...shared.flatMap((rows) => [global(rows), bestPattern(rows), onTable(rows)]),
  ]
    .flat()
    .some((fact) => fact.privilege === privilege && (!fact.column || fact.column === column));
}

const QUESTIONS = {
  'SELECT x FROM $': (has) => has('SELECT', 'x'),
  'SELECT * FROM $': (has) => COLUMNS.every((column) => has('SELECT', column)),
  'SELECT COUNT(*) FROM $': (has) => COLUMNS.some((column) => has('SELECT', column)),
  'INSERT INTO $ (y) VALUES (1)': (has) => has('INSERT', 'y'),
  'INSERT INTO $ VALUES (1, 2)': (has) => COLUMNS.every((column) => has('INSERT', column)),
  'UPDATE $ SET x = y': (has) => has('UPDATE', 'x') && has('SELECT', 'y'),
  'DELETE FROM $': (has) => has('DELETE'),
  'DELETE FROM $ WHERE x = 1': (has) => has('DELETE') && has('SELECT', 'x'),
};

it('allows a fresh connection exactly what a plain evaluation of the grants allows', () => {
  const seen = new Set();
  const property = fc.property(
    fc.array(change, { minLength: 4, maxLength: 24, size: 'max' }),
    fc.boolean(),
    (changes, restarts) => {
      const { server, run, ask } = startSession({ poolBytes: 4 * 2 ** 20 });
      run(
        `CREATE USER ${USERS}`,
        `CREATE ROLE ${ROLES}`,
        ...DATABASES.flatMap((name) => [`CREATE DATABASE ${name}`, `CREATE TABLE ${name}.t (x INT, y INT)`]),
      );
      for (const given of changes) ask(spell(given));
      const facts = changes.reduce(apply, []);
      const { disk, cache } = peekGrants(server);
      expect(disk).toEqual(cache);
      if (restarts) restartServer(server, { scheduler: 'OFF' });

      for (const role of [null, ...ROLES]) {
        run(`connect (as_${role},localhost,ann,,)`);
        const isHeld = role === null || facts.some((fact) => fact.grantee === USERS[0] && fact.role === role);
        expect(!ask(`SET ROLE ${role ?? 'NONE'}`).error).toBe(isHeld);
        for (const name of isHeld ? DATABASES : []) {
          ask(`USE ${DATABASES[0]}`);
          for (const [question, isAllowed] of Object.entries(QUESTIONS)) {
            const sql = question.replace('$', `${name}.t`);
            const code = ask(sql).error?.code;
            seen.add(code);
            expect(code === undefined, `${sql} as ${role}`).toBe(
              isAllowed((privilege, column) => holds(facts, role, name, privilege, column)),
            );
          }
        }
      }
    },
  );
  fc.assert(property, { seed: 5, numRuns: 120 });
  expect(seen).toEqual(new Set([undefined, 1142, 1143]));
}, 60_000);
