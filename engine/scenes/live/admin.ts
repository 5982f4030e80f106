/** The administrator changes grants, a server definition and a side table, while connections use all three. */
import { findAccount, grantsOf } from '../../server/grants/cache';
import { lookUpServer } from '../../server/servers/servers';
import { connectAs } from '../../server/session/connection';
import type { Task } from '../../threads/thread';
import { type Actor, idle, wrongAnswer } from './actor';
import { isStopping, readControl } from './handle';

const CLERK = { user: 'clerk', host: 'localhost' };
const SIDE_ROWS = 50;
const ERROR = { duplicateKey: 1062, denied: 1142, columnDenied: 1143, noSuchTable: 1146, noTableGrant: 1147 } as const;
const CREATE_SIDE = 'CREATE TABLE IF NOT EXISTS live.side (id INT PRIMARY KEY, n INT NOT NULL, KEY by_n (n))';
const GRANT_SIDE = 'GRANT SELECT, INSERT, DELETE, UPDATE (n) ON live.side TO clerk@localhost';

/** Host and port change together, so a lookup can tell if it saw half of a change. */
const optionsOf = (port: number): string => `OPTIONS (HOST 'replica-${port}', PORT ${port})`;

export const ADMIN_SET_UP = [
  CREATE_SIDE,
  'CREATE USER clerk@localhost',
  GRANT_SIDE,
  `CREATE SERVER replica FOREIGN DATA WRAPPER mysql ${optionsOf(3306)}`,
];

function* lookUp({ server, handle }: Actor): Task {
  const found = yield* lookUpServer(server, server.thread, 'replica');
  if (found?.host !== `replica-${found?.port}` && readControl(handle, 'consoleWrites') === 0)
    throw wrongAnswer('Looking up the server replica', `gave ${JSON.stringify(found)}`);
}

/** As the clerk, who may have lost the privilege, or the table, at any moment. */
export function* visitSideTable(actor: Actor): Task {
  const { server, random } = actor;
  yield* lookUp(actor);
  if (!findAccount(grantsOf(server), CLERK)) return yield* actor.refused('Logging in as clerk', 'no such account');
  const id = random(SIDE_ROWS);
  const choices = [
    `INSERT INTO live.side VALUES (${id}, 0)`,
    `UPDATE live.side SET n = n + 1 WHERE id >= ${id}`,
    `DELETE FROM live.side WHERE id = ${id}`,
    'SELECT COUNT(*) FROM live.side',
  ];
  const codes = [ERROR.duplicateKey, ERROR.denied, ERROR.columnDenied, ERROR.noSuchTable];
  yield* actor.demand(choices[random(choices.length)], codes, connectAs(server, CLERK));
}

function* redefine(actor: Actor): Task {
  const choices = [
    'TRUNCATE TABLE live.side',
    'OPTIMIZE TABLE live.side',
    'CHECK TABLE live.side',
    'DROP TABLE live.side',
  ];
  yield* actor.demand(choices[actor.random(choices.length)]);
  yield* actor.demand(CREATE_SIDE);
}

function* round(actor: Actor): Task {
  const choice = actor.random(10);
  if (choice < 3) yield* actor.demand(GRANT_SIDE);
  else if (choice < 5)
    yield* actor.demand('REVOKE INSERT, UPDATE ON live.side FROM clerk@localhost', [ERROR.noTableGrant]);
  else if (choice < 7) yield* actor.demand(`ALTER SERVER replica ${optionsOf(3306 + actor.random(100))}`);
  else if (choice < 8) yield* actor.demand('FLUSH PRIVILEGES');
  else if (choice < 9) yield* lookUp(actor);
  else yield* redefine(actor);
}

export function* admin(actor: Actor): Task {
  // A crash may have come between a DROP and its CREATE.
  yield* actor.demand(CREATE_SIDE);
  while (!isStopping(actor.handle)) {
    yield* round(actor);
    yield idle();
  }
}
