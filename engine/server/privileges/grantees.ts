// From the names in GRANT, REVOKE and their kin to accounts, roles, places and bits.
import type { Account } from '../../sql/event-tree';
import { ParseError } from '../../sql/parse-error';
import type { GranteeName, PrivilegeChange } from '../../sql/privilege-tree';
import { isRole, PUBLIC, roleNamed } from '../accounts';
import { checkDatabaseName } from '../catalog/catalog';
import { errors } from '../errors';
import { BIT, MASK, privilegeNamed } from '../grants/bits';
import { findAccount, type Grants } from '../grants/cache';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';

const USER_LENGTH_MAX = 128;
const HOST_LENGTH_MAX = 255;

export const isPublic = (name: string): boolean => name.toUpperCase() === PUBLIC.user;
export const isNone = (name: string): boolean => name.toUpperCase() === 'NONE';

/** A name without a host is the user at `%`, whatever roles there are. */
export function resolveUser({ connection }: Context, name: GranteeName): Account {
  if (name === 'current-user') return connection.account;
  if (name === 'current-role') {
    if (connection.role === null) throw errors.invalidRole('NONE');
    return roleNamed(connection.role);
  }
  const { user, host = '%' } = name;
  if (user.length > USER_LENGTH_MAX) throw errors.stringTooLong(user, 'user name', USER_LENGTH_MAX);
  if (host.length > HOST_LENGTH_MAX) throw errors.stringTooLong(host, 'host name', HOST_LENGTH_MAX);
  return { user, host };
}

export function resolveGrantee(context: Context, grants: Grants, name: GranteeName): Account {
  if (typeof name === 'object' && name.host === undefined) {
    if (isPublic(name.user)) return PUBLIC;
    if (findAccount(grants, roleNamed(name.user))) return roleNamed(name.user);
  }
  return resolveUser(context, name);
}

/** A role that exists and can be granted. */
export function requireRole(context: Context, grants: Grants, name: GranteeName): string {
  const role = resolveGrantee(context, grants, name);
  if (!isRole(role) || role === PUBLIC) throw errors.invalidRole(role.user);
  return role.user;
}

type GrantPlace =
  { level: 'global' } | { level: 'database'; database: string } | { level: 'table'; database: string; name: string };

export interface Granted {
  place: GrantPlace;
  bits: bigint;
  columns: { name: string; bits: bigint }[];
}

function placeOf(context: Context, { target }: PrivilegeChange): GrantPlace {
  if (target.level === 'global') return target;
  if (target.level === 'table') return { level: 'table', ...resolveName(context, target.table) };
  const database = target.database ?? context.connection.database;
  if (database === null) throw errors.noDatabaseChosen();
  checkDatabaseName(database);
  return { level: 'database', database };
}

export function resolveGranted(context: Context, statement: PrivilegeChange): Granted {
  const { privileges, withGrantOption, target } = statement;
  let bits = withGrantOption ? BIT.GRANT : 0n;
  const columns = new Map<string, Granted['columns'][number]>();
  for (const { name, columns: names, offset } of privileges) {
    const isAll = /^ALL( PRIVILEGES)?$/.test(name) && privileges.length === 1;
    const named = isAll ? MASK[target.level] & ~BIT.GRANT : privilegeNamed(name);
    if (named === undefined) throw new ParseError('syntax', 'a privilege', offset);
    if (names.length === 0) bits |= named;
    else if (!named || named & ~MASK.column)
      throw new ParseError('syntax', 'a privilege that a column can have', offset);
    for (const column of names) {
      const old = columns.get(column.toLowerCase());
      columns.set(column.toLowerCase(), { name: old?.name ?? column, bits: (old?.bits ?? 0n) | named });
    }
  }
  if (columns.size > 0 && target.level !== 'table') throw errors.illegalGrant();
  return { place: placeOf(context, statement), bits, columns: [...columns.values()] };
}
