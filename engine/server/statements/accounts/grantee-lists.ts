// What granting and revoking have in common, whether of privileges or of roles.
import type { Account } from '../../../sql/event-tree';
import type { GranteeName } from '../../../sql/privilege-tree';
import type { Task } from '../../../threads/thread';
import { isSameAccount, PUBLIC } from '../../accounts';
import type { Answer } from '../../answer';
import { errors, SqlError } from '../../errors';
import { type AccountGrant, findAccount } from '../../grants/cache';
import { editGrants, type GrantEditor } from '../../grants/editor';
import { resolveGrantee } from '../../grants/grantees';
import type { Context } from '../../session/context';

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
