// Creating and dropping users and roles, going through a statement's list of them, and FLUSH PRIVILEGES. In CREATE and
// DROP, the good names take effect and the bad ones are reported together.
import type { Account } from '../../../sql/event-tree';
import type { GranteeName } from '../../../sql/privilege-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { isSameAccount, PUBLIC, quoteAccount, roleNamed } from '../../accounts';
import type { Answer } from '../../answer';
import { errors, SqlError } from '../../errors';
import { type AccountGrant, findAccount } from '../../grants/cache';
import { reloadGrants } from '../../grants/tables';
import { isNone, isPublic, resolveGrantee, resolveUser } from '../../privileges/grantees';
import { reloadServers } from '../../servers/servers';
import type { Context } from '../../session/context';
import { editGrants, type GrantEditor } from './editor';

function accountNamed(context: Context, name: GranteeName, isRole: boolean): Account {
  const account = resolveUser(context, name);
  if (!isRole) return account;
  return isPublic(account.user) ? PUBLIC : roleNamed(account.user);
}

/** MariaDB: `mysql_create_user`. */
export function createAccounts(context: Context, statement: StatementOf<'create-accounts'>): Task<Answer> {
  const { isRole, names, orReplace, ifNotExists, admin = 'current-user' } = statement;
  const accounts = names.map((name) => accountNamed(context, name, isRole));
  const reserved = isRole && accounts.find(({ user }) => user === '' || isNone(user) || isPublic(user));
  if (reserved) throw errors.invalidRole(reserved.user);
  return editGrants(context, function* (editor) {
    const failed: string[] = [];
    for (const account of accounts) {
      if (orReplace) yield* editor.removeAccount(account);
      if (!(yield* editor.knows(account))) {
        yield* editor.saveAccount({ ...account, bits: 0, defaultRole: null });
        const creator = resolveGrantee(context, editor.grants, admin);
        if (isRole && findAccount(editor.grants, creator)) yield* editor.saveRole(creator, account.user, true);
      } else if (ifNotExists)
        context.diagnostics.note((isRole ? errors.roleExists : errors.userExists)(quoteAccount(account)));
      else failed.push(quoteAccount(account));
    }
    if (failed.length > 0) throw errors.operationFailed(isRole ? 'CREATE ROLE' : 'CREATE USER', failed.join(','));
  });
}

/** MariaDB: `mysql_drop_user`. */
export function dropAccounts(
  context: Context,
  { isRole, names, ifExists }: StatementOf<'drop-accounts'>,
): Task<Answer> {
  return editGrants(context, function* (editor) {
    const failed: string[] = [];
    for (const account of names.map((name) => accountNamed(context, name, isRole))) {
      if (account === PUBLIC) failed.push(PUBLIC.user);
      else if (yield* editor.knows(account)) yield* editor.removeAccount(account);
      else if (ifExists)
        context.diagnostics.note((isRole ? errors.noRoleToDrop : errors.noUserToDrop)(quoteAccount(account)));
      else failed.push(quoteAccount(account));
    }
    if (failed.length > 0) throw errors.operationFailed(isRole ? 'DROP ROLE' : 'DROP USER', failed.join(','));
  });
}

/** What was done before a failure stands. The first error is the answer, whether or not the list goes on after it. */
export function forEachGrantee(
  context: Context,
  names: GranteeName[],
  stopsAtError: boolean,
  change: (editor: GrantEditor, grantee: Account) => Task,
): Task<Answer> {
  return editGrants(context, function* (editor) {
    let first: SqlError | undefined;
    for (const name of names) {
      try {
        yield* change(editor, resolveGrantee(context, editor.grants, name));
      } catch (error) {
        if (stopsAtError || !(error instanceof SqlError)) throw error;
        first ??= error;
      }
    }
    if (first) throw first;
  });
}

/** GRANT creates no account, except that PUBLIC gets its row when it is first given something. */
export function* requireReceiver(editor: GrantEditor, grantee: Account): Task<AccountGrant> {
  const account = findAccount(editor.grants, grantee);
  if (account) return account;
  if (!isSameAccount(grantee, PUBLIC)) throw errors.noSuchUser();
  const created = { ...PUBLIC, bits: 0, defaultRole: null };
  yield* editor.saveAccount(created);
  return created;
}

export function* flushPrivileges(context: Context): Task<Answer> {
  context.usedTables = true;
  yield* reloadGrants(context);
  const failure = yield* reloadServers(context.server, context.thread);
  if (failure) throw failure;
  return { affectedRows: 0 };
}
