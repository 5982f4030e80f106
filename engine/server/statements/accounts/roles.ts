// Granting and revoking roles, and making one active.

import type { Account } from '../../../sql/event-tree';
import type { RoleChange } from '../../../sql/privilege-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { isRole, isSameAccount, quoteAccount, roleNamed, spellAccount } from '../../accounts';
import type { Answer } from '../../answer';
import { MYSQL } from '../../catalog/catalog';
import { errors } from '../../errors';
import { BIT } from '../../grants/bits';
import { findAccount, type Grants, grantsOf, type RoleGrant } from '../../grants/cache';
import { withNestedRoles } from '../../grants/levels';
import { bitsOnDatabase, takeSnapshots } from '../../grants/rights';
import { isNone, requireRole, resolveUser } from '../../privileges/grantees';
import type { Context } from '../../session/context';
import { forEachGrantee, requireReceiver } from './accounts';
import { editGrants, type GrantEditor } from './editor';

function findHeld({ roles }: Grants, { user, host }: Account, role: string): RoleGrant | undefined {
  return roles.get({ user, host, role });
}

const reaches = (grants: Grants, from: Account, to: Account): boolean =>
  isRole(to) && [...withNestedRoles(grants, from)].some((each) => isSameAccount(each, to));

/** Granting a role again never takes its admin option away. */
export function* addRole(editor: GrantEditor, grantee: Account, role: string, admin: boolean): Task {
  yield* requireReceiver(editor, grantee);
  if (reaches(editor.grants, roleNamed(role), grantee)) throw errors.cannotGrantRole(role, quoteAccount(grantee));
  yield* editor.saveRole(grantee, role, admin || Boolean(findHeld(editor.grants, grantee, role)?.admin));
}

/** MariaDB: `mysql_grant_role`. */
export function changeRoles(context: Context, { kind, roles, grantees, admin }: RoleChange): Task<Answer> {
  return forEachGrantee(context, grantees, false, function* (editor, grantee) {
    for (const role of roles.map((name) => requireRole(context, editor.grants, name))) {
      const held = findHeld(editor.grants, grantee, role);
      if (kind === 'grant-role') yield* addRole(editor, grantee, role, admin);
      else if (!held) throw errors.cannotRevokeRole(role, quoteAccount(grantee));
      else if (admin) yield* editor.saveRole(grantee, role, false);
      else yield* editor.removeRoles([held]);
    }
  });
}

/** Null for NONE. The error admits that a role exists only to a caller who could find that out anyway. */
function requireHeld(context: Context, grants: Grants, holder: Account, name: string): string | null {
  const { thread, connection } = context;
  if (isNone(name)) {
    if (!findAccount(grants, holder)) throw errors.invalidCurrentUser();
    return null;
  }
  const role = requireRole(context, grants, { user: name });
  if (findHeld(grants, holder, role)) return role;
  const mayKnow =
    reaches(grants, connection.account, roleNamed(role)) ||
    bitsOnDatabase(thread.memory, connection, MYSQL) & BIT.SELECT;
  throw mayKnow ? errors.roleNotGranted(spellAccount(holder), role) : errors.invalidRole(role);
}

/** Takes both snapshots anew, even if the role stays the same. MariaDB: `acl_setrole`. */
export function setRole(context: Context, statement: StatementOf<'set-role'>): Answer {
  const { thread, connection } = context;
  const role = requireHeld(context, grantsOf(thread), connection.account, statement.role);
  Object.assign(connection, takeSnapshots(thread.memory, { ...connection, role }, connection.database));
  return { affectedRows: 0 };
}

/** MariaDB: `acl_set_default_role`. */
export function setDefaultRole(
  context: Context,
  { role, account = 'current-user' }: StatementOf<'set-default-role'>,
): Task<Answer> {
  return editGrants(context, function* (editor) {
    const holder = resolveUser(context, account);
    const name = role === 'current-role' ? (context.connection.role ?? 'NONE') : resolveUser(context, role).user;
    const defaultRole = requireHeld(context, editor.grants, holder, name);
    yield* editor.saveAccount({ ...(yield* requireReceiver(editor, holder)), defaultRole });
  });
}
