// Who may manage accounts, and who may give and take privileges and roles.
import type { GranteeName, PrivilegeChange, RoleChange } from '../../sql/privilege-tree';
import type { Task } from '../../threads/thread';
import { isSameAccount, PUBLIC, quoteAccount, roleNamed } from '../accounts';
import { MYSQL } from '../catalog/catalog';
import { errors } from '../errors';
import { BIT, union } from '../grants/bits';
import { grantsOf, ownedBy } from '../grants/cache';
import { requireRole, resolveGranted, resolveGrantee } from '../grants/grantees';
import { bitsOf, withNestedRoles } from '../grants/levels';
import { widestName } from '../grants/patterns';
import { bitsOnDatabase } from '../grants/visibility';
import type { Context } from '../session/context';
import { checkTables } from './objects';
import { refuseOutright, requireAllGlobal, requireGlobal, requireOnDatabase } from './requests';

/** Whoever could make the change by editing the grant tables does not need CREATE USER. */
export function authorizeAccountChange(context: Context, editBit: bigint): Task {
  const { thread, connection } = context;
  const mayCreate = bitsOf(connection.globalSnapshot) & BIT['CREATE USER'];
  return !mayCreate && (bitsOnDatabase(thread.memory, connection, MYSQL) & editBit) === editBit
    ? requireOnDatabase(context, MYSQL, editBit)
    : requireGlobal(context, BIT['CREATE USER']);
}

/** A connection's own account, its active role and PUBLIC are its own business. */
export function* authorizeAbout(context: Context, name: GranteeName | undefined, bit: bigint): Task {
  if (typeof name !== 'object') return;
  const { account, role } = context.connection;
  const asked = resolveGrantee(context, grantsOf(context.thread), name);
  const own = [account, PUBLIC, ...(role === null ? [] : [roleNamed(role)])];
  if (!own.some((each) => isSameAccount(each, asked))) yield* requireOnDatabase(context, MYSQL, bit);
}

/** The giver needs the bits and the grant option, at that level or above. */
export function* authorizePrivilegeChange(context: Context, statement: PrivilegeChange): Task {
  const { place, bits, columns } = resolveGranted(context, statement);
  const wanted = bits | BIT.GRANT;
  if (place.level === 'global') {
    yield* requireAllGlobal(context, wanted, errors.accountDenied(quoteAccount(context.connection.account)));
  } else if (place.level === 'database') {
    yield* requireOnDatabase(context, place.database, wanted, widestName(place.database));
  } else {
    const each = columns.flatMap(({ name, bits }) =>
      Object.values(BIT).flatMap((bit) => (bits & bit ? [{ name, bits: bit }] : [])),
    );
    const all = wanted | union(columns.map((column) => column.bits));
    yield* checkTables(context, [{ table: place, bits: all, wholeTableBits: wanted, columns: each }]);
  }
}

/** The admin option counts if the account has it, or any role that the account can reach. */
export function* authorizeRoleChange(context: Context, { roles }: RoleChange): Task {
  const grants = grantsOf(context.thread);
  const { account, role: active } = context.connection;
  const holders = [account, ...(active === null ? [] : [roleNamed(active)])].flatMap((each) =>
    withNestedRoles(grants, each),
  );
  const held = holders.flatMap((holder) => ownedBy(grants.roles, holder));
  for (const role of roles.map((name) => requireRole(context, grants, name))) {
    if (!held.some((grant) => grant.role === role && grant.admin))
      yield* refuseOutright(context, errors.notRoleAdmin(quoteAccount(account)));
  }
}
