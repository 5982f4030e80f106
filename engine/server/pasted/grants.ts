// Pasted GRANT statements. Unlike typed ones they create whom they name, and need no table to exist.
import type { Account } from '../../sql/event-tree';
import type { GranteeName, PrivilegeChange } from '../../sql/privilege-tree';
import { quoteName } from '../../sql/quoting';
import type { Statement } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { isRole, isSameAccount, PUBLIC, roleNamed } from '../accounts';
import { errors } from '../errors';
import { MASK, privilegeNamed } from '../grants/bits';
import { type AccountGrant, accountKey, findAccount } from '../grants/cache';
import { isNone, isPublic, resolveGranted, resolveUser } from '../privileges/grantees';
import type { GrantEditor } from '../statements/accounts/editor';
import { addGrant } from '../statements/accounts/grants';
import { addRole } from '../statements/accounts/roles';

/** The roles among the names: MariaDB prints a role without a host, and MySQL with one. */
export function rolesNamedIn(statement: Statement, text: string): GranteeName[] {
  const printedBare = ('grantees' in statement ? statement.grantees : []).filter(
    (name) => typeof name === 'object' && name.host === undefined && text.includes(` TO ${quoteName(name.user)}`),
  );
  if (statement.kind === 'create-accounts') return statement.isRole ? statement.names : [];
  if (statement.kind === 'set-default-role') return [statement.role];
  return statement.kind === 'grant-role' ? [...statement.roles, ...printedBare] : printedBare;
}

export class GrantLoader {
  /** In the order in which they are first named. */
  readonly users = new Map<string, Account>();
  /** By a role's name, the hosts that it is written with. */
  private readonly roleHosts = new Map<string, Set<string>>();

  constructor(roles: GranteeName[]) {
    for (const { user, host = '%' } of roles.filter((role) => typeof role === 'object'))
      this.roleHosts.set(user, (this.roleHosts.get(user) ?? new Set<string>()).add(host));
  }

  *provide(editor: GrantEditor, name: GranteeName): Task<AccountGrant> {
    const account = this.resolve(editor, name);
    if (!isRole(account)) this.users.set(accountKey(account), account);
    const known = findAccount(editor.grants, account);
    if (known) return known;
    const created = { ...account, bits: 0, defaultRole: null };
    yield* editor.saveAccount(created);
    return created;
  }

  private resolve({ context, grants }: GrantEditor, name: GranteeName): Account {
    const user = resolveUser(context, name);
    if (typeof name !== 'object' || findAccount(grants, user)) return user;
    if (name.host === undefined && isPublic(name.user)) return PUBLIC;
    const hosts = this.roleHosts.get(user.user);
    const isListed = hosts && (name.host === undefined || hosts.has(user.host));
    return isListed ? roleNamed(user.user) : user;
  }

  /** `leaveOut` is told of the privileges that only MySQL has. */
  *load(editor: GrantEditor, statement: Statement, leaveOut: (names: string[]) => unknown): Task {
    if (statement.kind === 'grant') {
      const unknown = yield* this.grant(editor, statement);
      if (unknown.length > 0) leaveOut(unknown);
    }
    if (statement.kind === 'create-accounts') for (const name of statement.names) yield* this.provide(editor, name);
    if (statement.kind === 'set-default-role' && typeof statement.role === 'object') {
      const { user } = statement.role;
      const account = yield* this.provide(editor, statement.account ?? 'current-user');
      yield* editor.saveAccount({ ...account, defaultRole: isNone(user) ? null : user });
    }
    if (statement.kind === 'grant-role') {
      for (const name of statement.roles) {
        const role = yield* this.provide(editor, name);
        if (!isRole(role) || isSameAccount(role, PUBLIC)) throw errors.invalidRole(role.user);
        for (const grantee of statement.grantees)
          yield* addRole(editor, yield* this.provide(editor, grantee), role.user, statement.admin);
      }
    }
  }

  private *grant(editor: GrantEditor, statement: PrivilegeChange): Task<string[]> {
    const privileges = statement.privileges.filter(
      ({ name }) => /^ALL\b/.test(name) || privilegeNamed(name) !== undefined,
    );
    const granted = resolveGranted(editor.context, { ...statement, privileges });
    if (granted.bits & ~MASK[granted.place.level]) throw errors.illegalGrant();
    for (const grantee of statement.grantees) yield* addGrant(editor, yield* this.provide(editor, grantee), granted);
    return statement.privileges.filter((clause) => !privileges.includes(clause)).map(({ name }) => name);
  }
}
