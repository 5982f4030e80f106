// Creating and dropping users and roles. In a list, the good names take effect and the bad ones are reported together.
import type { Account } from '../../../sql/event-tree';
import type { GranteeName } from '../../../sql/privilege-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { PUBLIC, quoteAccount, roleNamed } from '../../accounts';
import type { Answer } from '../../answer';
import { errors } from '../../errors';
import { findAccount } from '../../grants/cache';
import { editGrants } from '../../grants/editor';
import { isNone, isPublic, resolveGrantee, resolveUser } from '../../grants/grantees';
import type { Context } from '../../session/context';

function accountNamed(context: Context, name: GranteeName, isRole: boolean): Account {
  const account = resolveUser(context, name);
  if (!isRole) return account;
  return isPublic(account.user) ? PUBLIC : roleNamed(account.user);
}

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
