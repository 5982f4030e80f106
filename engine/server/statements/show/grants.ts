// SHOW GRANTS reads the cache, so it shows a change before an open connection's snapshots have it.
import type { Account } from '../../../sql/event-tree';
import { quoteName } from '../../../sql/quoting';
import type { StatementOf } from '../../../sql/statement-tree';
import { isRole, isSameAccount, joinAccount, PUBLIC, roleNamed, spellAccount } from '../../accounts';
import type { Answer } from '../../answer';
import { errors } from '../../errors';
import { BIT, MASK, privilegeNames } from '../../grants/bits';
import { type ColumnGrant, findAccount, type Grants, grantsOf, ownedBy } from '../../grants/cache';
import { withNestedRoles } from '../../grants/levels';
import { resolveGrantee } from '../../privileges/grantees';
import type { Context } from '../../session/context';

function listPrivileges(bits: bigint, mask: bigint, columns: readonly ColumnGrant[]): string {
  const all = mask & ~BIT.GRANT;
  if ((bits & all) === all) return 'ALL PRIVILEGES';
  const parts = privilegeNames(all).flatMap((name) => {
    const names = columns.filter((column) => BigInt(column.bits) & BIT[name]).map((column) => quoteName(column.name));
    return [...(bits & BIT[name] ? [name] : []), ...(names.length > 0 ? [`${name} (${names.join(', ')})`] : [])];
  });
  return parts.join(', ') || 'USAGE';
}

function linesOf(grants: Grants, grantee: Account): string[] {
  const account = findAccount(grants, grantee);
  if (!account) return [];
  const to = spellAccount(account);
  const line = (bits: number, mask: bigint, on: string, columns: readonly ColumnGrant[] = []): string =>
    `GRANT ${listPrivileges(BigInt(bits), mask, columns)} ON ${on} TO ${to}${BigInt(bits) & BIT.GRANT ? ' WITH GRANT OPTION' : ''}`;
  return [
    ...ownedBy(grants.roles, account).map(
      ({ role, admin }) => `GRANT ${quoteName(role)} TO ${to}${admin ? ' WITH ADMIN OPTION' : ''}`,
    ),
    ...(account.bits || !isSameAccount(account, PUBLIC) ? [line(account.bits, MASK.global, '*.*')] : []),
    ...ownedBy(grants.databases, account).map(({ bits, database }) =>
      line(bits, MASK.database, `${quoteName(database)}.*`),
    ),
    ...ownedBy(grants.tables, account).map(({ bits, database, table, columns }) =>
      line(bits, MASK.table, `${quoteName(database)}.${quoteName(table)}`, columns),
    ),
    ...(account.defaultRole === null ? [] : [`SET DEFAULT ROLE ${quoteName(account.defaultRole)} FOR ${to}`]),
  ];
}

/** MariaDB: `mysql_show_grants`. */
export function showGrants(context: Context, { grantee }: StatementOf<'show-grants'>): Answer {
  const { account, role } = context.connection;
  const grants = grantsOf(context.thread);
  if (grantee === 'current-role' && role === null) throw errors.noGrant(account.user, account.host);
  const asked = resolveGrantee(context, grants, grantee ?? 'current-user');
  if (asked !== PUBLIC && !findAccount(grants, asked)) throw errors.noGrant(asked.user, asked.host);
  const shown = grantee ? [asked] : [asked, ...(role === null ? [] : [roleNamed(role)]), PUBLIC];
  const lines = shown
    .flatMap((each) => (isRole(each) ? [...withNestedRoles(grants, each)] : [each]))
    .flatMap((each) => linesOf(grants, each));
  return { columns: [`Grants for ${joinAccount(asked)}`], rows: lines.map((text) => [text]) };
}
