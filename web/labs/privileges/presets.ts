/** The lab's ready scenes. */
import type { Login, Move, PrivilegesScene } from './worker';

export interface PrivilegesPreset {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly scene: PrivilegesScene;
}

export const ROOT = 'root';

const SHOP = `CREATE DATABASE shop;
CREATE TABLE shop.orders (id INT PRIMARY KEY, status VARCHAR(10), total INT);
INSERT INTO shop.orders VALUES (1, 'open', 40), (2, 'paid', 250);
CREATE USER clerk@localhost;`;

const login = (database: string | null): Login => ({ user: 'clerk', host: 'localhost', database });
const on = (connection: string, text: string, during?: number): Move => ({ kind: 'sql', connection, text, during });
const clerk = (text: string): Move => on('clerk', text);

function scene(
  grants: string,
  moves: Move[],
  logins: PrivilegesScene['logins'] = { clerk: login(null) },
): PrivilegesScene {
  return { setup: { kind: 'sql', text: `${SHOP}\n${grants}` }, logins, moves };
}

const READ = 'SELECT id FROM shop.orders';

export const PRESETS: readonly PrivilegesPreset[] = [
  {
    id: 'column',
    title: 'One column too many',
    note: 'The clerk may update orders, and read two of its columns. Is that enough for this UPDATE?',
    scene: scene(
      `CREATE ROLE staff, cashier; GRANT staff TO cashier; GRANT cashier TO clerk@localhost; SET DEFAULT ROLE cashier FOR clerk@localhost;
GRANT INSERT ON shop.* TO cashier; GRANT UPDATE ON shop.orders TO staff;
GRANT SELECT (id) ON shop.orders TO PUBLIC; GRANT SELECT (status) ON shop.orders TO clerk@localhost;`,
      [clerk("UPDATE shop.orders SET status = 'held' WHERE id > 1 AND status = 'paid' AND total > 100")],
    ),
  },
  {
    id: 'sources',
    title: 'The levels add up',
    note: 'The clerk, the clerk’s role and PUBLIC, which is everyone, each hold one grant. This DELETE needs two privileges.',
    scene: scene(
      `CREATE ROLE cashier; GRANT cashier TO clerk@localhost; SET DEFAULT ROLE cashier FOR clerk@localhost;
GRANT INSERT ON *.* TO clerk@localhost; GRANT SELECT ON shop.* TO cashier; GRANT DELETE ON shop.orders TO PUBLIC;`,
      [clerk("DELETE FROM shop.orders WHERE status = 'open'")],
    ),
  },
  {
    id: 'role',
    title: 'The role is asleep',
    note: 'The clerk holds a role that holds another, which may read the shop. Watch the links between them.',
    scene: scene(
      `CREATE ROLE reader, auditor, cashier; GRANT reader TO auditor; GRANT auditor TO clerk@localhost; GRANT cashier TO clerk@localhost;
GRANT SELECT ON shop.* TO reader; GRANT INSERT ON shop.* TO cashier;`,
      [clerk(READ)],
    ),
  },
  {
    id: 'hidden',
    title: 'The better match hides',
    note: 'Two database grants fit the name shop: one exactly, and one as a pattern. Watch which of them the check uses.',
    scene: scene('GRANT SELECT ON `sh%`.* TO clerk@localhost; GRANT INSERT ON shop.* TO clerk@localhost;', [
      clerk(READ),
    ]),
  },
  {
    id: 'revoke',
    title: 'A revoke reaches only one',
    note: 'The same account is logged in twice. One connection has shop as its current database, and one has none. Root takes SELECT away.',
    scene: scene(
      'GRANT SELECT ON shop.* TO clerk@localhost;',
      [on(ROOT, 'REVOKE SELECT ON shop.* FROM clerk@localhost'), on('inside', READ), on('outside', READ)],
      { inside: login('shop'), outside: login(null) },
    ),
  },
  {
    id: 'stale',
    title: 'A GRANT lands mid-check',
    note: 'The check has already read the table’s grants when root adds a column. Will it notice?',
    scene: scene('GRANT SELECT (id) ON shop.orders TO clerk@localhost;', [
      clerk('SELECT id, total FROM shop.orders'),
      on(ROOT, 'GRANT SELECT (total) ON shop.orders TO clerk@localhost', 5),
    ]),
  },
  {
    id: 'edit',
    title: 'Edited by hand',
    note: 'Root changes a grant table with a plain UPDATE. Watch which copy of the grants changes, and which the check reads.',
    scene: scene('GRANT INSERT ON shop.* TO clerk@localhost;', [
      on(ROOT, "UPDATE mysql.db SET Select_priv = 'Y' WHERE User = 'clerk'"),
      clerk(READ),
    ]),
  },
  {
    id: 'view',
    title: 'Through a view',
    note: 'Two views on a table that the clerk may not read. One runs as its definer, and one as its caller.',
    scene: scene(
      `CREATE USER owner@localhost; GRANT SELECT ON shop.orders TO owner@localhost;
CREATE DEFINER = owner@localhost VIEW shop.as_definer AS SELECT id FROM shop.orders;
CREATE SQL SECURITY INVOKER VIEW shop.as_invoker AS SELECT id FROM shop.orders;
GRANT SELECT ON shop.as_definer TO clerk@localhost; GRANT SELECT ON shop.as_invoker TO clerk@localhost;`,
      [clerk('SELECT id FROM shop.as_definer'), clerk('SELECT id FROM shop.as_invoker')],
    ),
  },
  {
    id: 'internal',
    title: 'Not even root',
    note: 'The server’s built-in information_schema has a rule of its own. The clerk tries to read it, and root to delete from it.',
    scene: scene('', [
      clerk('SELECT schema_name FROM information_schema.schemata'),
      on(ROOT, 'DELETE FROM information_schema.schemata'),
    ]),
  },
];
