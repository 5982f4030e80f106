// Logging in. Nobody is authenticated: Latchwork keeps no password to compare with.
import type { Account } from '../../sql/event-tree';
import { quoteAccount } from '../accounts';
import { errors } from '../errors';
import { type AccountGrant, findAccount, grantsOf, ownedBy } from '../grants/cache';
import { compareHosts, hostMatches } from '../grants/levels';
import { takeSnapshots } from '../grants/rights';
import { type Connection, createConnection } from './connection';
import type { Server } from './server';

/** A default role that has been revoked since is skipped. */
function open(server: Server, client: Account, { user, host, defaultRole }: AccountGrant): Connection {
  const account = { user, host };
  const role = ownedBy(grantsOf(server).roles, account).find((grant) => grant.role === defaultRole)?.role ?? null;
  const rights = takeSnapshots(server.memory, { account, host: client.host, role }, null);
  return { ...createConnection(client.user, server.systemZone), ...rights };
}

/** As the account that matches the client best. An anonymous one matches any user name. */
export function logIn(server: Server, client: Account, hasPassword = false): Connection {
  const [account] = grantsOf(server)
    .accounts.filter((row) => (row.user === client.user || row.user === '') && hostMatches(row, client.host))
    .sort((a, b) => compareHosts(a, b, client.host) || b.user.length - a.user.length);
  if (!account) throw errors.accountDenied(quoteAccount(client), hasPassword);
  return open(server, client, account);
}

/** As exactly that account, from a host that its pattern and every wider one match. */
export function connectAs(server: Server, { user, host }: Account): Connection {
  const account = findAccount(grantsOf(server), { user, host });
  if (!account || host === '') throw errors.accountDenied(quoteAccount({ user, host }));
  return open(server, { user, host }, account);
}
