// A connection, and the login that opens one. Nobody is authenticated: Latchwork keeps no password to compare with.

import type { Account } from '../../sql/event-tree';
import type { Dialect } from '../../sql/grammar/rules';
import type { Transaction } from '../../storage/handler';
import type { Zone } from '../../time/zone';
import type { Integer } from '../../types/numbers';
import type { Constant } from '../../types/value';
import { isSameAccount, joinAccount, quoteAccount, ROOT } from '../accounts';
import type { Warning } from '../answer';
import { errors } from '../errors';
import { MASK } from '../grants/bits';
import { type AccountGrant, findAccount, grantsOf } from '../grants/cache';
import type { CheckEvent } from '../grants/check-events';
import { matchAccount, NOTHING } from '../grants/levels';
import { type Rights, takeSnapshots } from '../grants/rights';
import type { Server } from './server';

/** What the server remembers about a client between its statements. */
export interface Connection extends Rights {
  /** The name that the client gave. */
  readonly user: string;
  database: string | null;
  zone: Zone;
  /** The seconds at which `SET timestamp` froze this connection's clock. */
  timestamp: number | null;
  sqlMode: string;
  /** By name in lower case. */
  readonly userVariables: Map<string, Constant>;
  /** Made by its first statement. */
  transaction?: Transaction;
  lastInsertId: Integer;
  /** What SHOW WARNINGS lists. */
  warnings: Warning[];
  /** Called after each phase of each privilege check. */
  onCheck?: (event: CheckEvent) => void;
}

/** Without a login, so the grants are not consulted: root has every privilege, and anybody else none. */
export function createConnection(user: string, zone: Zone): Connection {
  const account = { user, host: ROOT.host };
  const bits = isSameAccount(account, ROOT) ? MASK.global : 0n;
  return {
    user,
    host: account.host,
    account,
    role: null,
    globalSnapshot: {
      supplies: [{ source: 'user', grantee: joinAccount(account), bits, fromSnapshot: true }],
      rows: [],
      version: 0,
    },
    databaseSnapshot: { ...NOTHING, version: 0, database: null },
    database: null,
    zone,
    timestamp: null,
    sqlMode: DEFAULT_SQL_MODE,
    userVariables: new Map(),
    lastInsertId: 0,
    warnings: [],
  };
}

/** A default role that has been revoked since is skipped. */
function open(server: Server, client: Account, { user, host, defaultRole }: AccountGrant): Connection {
  const account = { user, host };
  const role =
    defaultRole !== null && grantsOf(server).roles.get({ ...account, role: defaultRole }) ? defaultRole : null;
  const rights = takeSnapshots(server.memory, { account, host: client.host, role }, null);
  return { ...createConnection(client.user, server.systemZone), ...rights };
}

/** As the account that matches the client best. MariaDB: `acl_authenticate`. */
export function logIn(server: Server, client: Account, hasPassword = false): Connection {
  const account = matchAccount(grantsOf(server), client);
  if (!account) throw errors.accountDenied(quoteAccount(client), hasPassword);
  return open(server, client, account);
}

/** As exactly that account, from a host that its pattern and every wider one match. */
export function connectAs(server: Server, { user, host }: Account): Connection {
  const account = findAccount(grantsOf(server), { user, host });
  if (!account || host === '') throw errors.accountDenied(quoteAccount({ user, host }));
  return open(server, { user, host }, account);
}

/** `sql_mode` is recorded with each event that a connection defines. Of its effects, only ANSI_QUOTES is simulated. */
export const DEFAULT_SQL_MODE =
  'STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION';

/** The modes that give some text another meaning, and that text. */
const FOREIGN_SYNTAX: Record<string, RegExp> = { PIPES_AS_CONCAT: /\|\|/, NO_BACKSLASH_ESCAPES: /\\/, ORACLE: /\S/ };

export function dialectOf(sqlMode: string): Dialect {
  return { ansiQuotes: /\b(ANSI|ANSI_QUOTES|DB2|MAXDB|MSSQL|ORACLE|POSTGRESQL)\b/.test(sqlMode) };
}

/** The mode under which the text would mean something else than it does here, if there is one. */
export function foreignSyntaxIn(text: string, sqlMode: string): string | undefined {
  return sqlMode.split(',').find((mode) => FOREIGN_SYNTAX[mode]?.test(text));
}
