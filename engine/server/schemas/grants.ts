// The tables of `information_schema` that list grants and roles, and `mysql.user`.
import type { Account } from '../../sql/event-tree';
import { isRole, joinAccount, roleNamed } from '../accounts';
import { MYSQL } from '../catalog/catalog';
import { orNull, text, yesOrNo } from '../catalog/system-columns';
import { BIT, privilegeNames, union } from '../grants/bits';
import { findAccount, grantsOf, ownedBy, type TableGrant } from '../grants/cache';
import { hostMatches, withNestedRoles } from '../grants/levels';
import { bitsOnDatabase } from '../grants/rights';
import { readGrantTables } from '../grants/tables';
import type { Context } from '../session/context';
import { type ComputedTable, defineComputedTable, defineListedTable } from './computed';

/** Whoever may read the grant tables sees every account's rows. */
function visible<Row extends Account>({ thread, connection }: Context, rows: readonly Row[]): Row[] {
  const seesAll = bitsOnDatabase(thread.memory, connection, MYSQL) & BIT.SELECT;
  return rows.filter((row) => seesAll || (row.user === connection.account.user && hostMatches(row, connection.host)));
}

const WHOSE = { GRANTEE: text(), TABLE_CATALOG: text() };
const WHAT = { PRIVILEGE_TYPE: text(), IS_GRANTABLE: text() };
const name = text();

function listed<Place>(
  { user, host }: Account,
  place: Place,
  bits: bigint,
): (Place & Record<keyof typeof WHOSE | keyof typeof WHAT, string>)[] {
  const names = privilegeNames(bits & ~BIT.GRANT);
  return (names.length > 0 ? names : ['USAGE']).map((PRIVILEGE_TYPE) => ({
    GRANTEE: `'${user}'@'${host}'`,
    TABLE_CATALOG: 'def',
    ...place,
    PRIVILEGE_TYPE,
    IS_GRANTABLE: yesOrNo(bits & BIT.GRANT),
  }));
}

/** A role's row for a table shows what its nested roles have there too. */
function inheritedBits(context: Context, grant: TableGrant): bigint {
  const grants = grantsOf(context.thread);
  const owners = isRole(grant) ? [...withNestedRoles(grants, grant)] : [grant];
  return union(owners.map(({ user, host }) => BigInt(grants.tables.get({ ...grant, user, host })?.bits ?? 0)));
}

export const GRANT_VIEWS: ComputedTable[] = [
  defineListedTable('USER_PRIVILEGES', { ...WHOSE, ...WHAT }, (context) =>
    visible(context, grantsOf(context.thread).accounts.all())
      .filter((account) => !isRole(account))
      .flatMap((account) => listed(account, {}, BigInt(account.bits))),
  ),
  defineListedTable('SCHEMA_PRIVILEGES', { ...WHOSE, TABLE_SCHEMA: name, ...WHAT }, (context) =>
    visible(context, grantsOf(context.thread).databases.all()).flatMap((grant) =>
      listed(grant, { TABLE_SCHEMA: grant.database }, BigInt(grant.bits)),
    ),
  ),
  defineListedTable('TABLE_PRIVILEGES', { ...WHOSE, TABLE_SCHEMA: name, TABLE_NAME: name, ...WHAT }, (context) =>
    visible(context, grantsOf(context.thread).tables.all()).flatMap((grant) => {
      const bits = inheritedBits(context, grant);
      const isOnColumnsOnly = !(bits & ~BIT.GRANT) && grant.columns.length > 0;
      return isOnColumnsOnly ? [] : listed(grant, { TABLE_SCHEMA: grant.database, TABLE_NAME: grant.table }, bits);
    }),
  ),
  defineListedTable(
    'COLUMN_PRIVILEGES',
    { ...WHOSE, TABLE_SCHEMA: name, TABLE_NAME: name, COLUMN_NAME: name, ...WHAT },
    (context) =>
      visible(context, grantsOf(context.thread).tables.all()).flatMap((grant) =>
        grant.columns.flatMap((column) => {
          const place = { TABLE_SCHEMA: grant.database, TABLE_NAME: grant.table, COLUMN_NAME: column.name };
          return listed(grant, place, BigInt(column.bits) | (BigInt(grant.bits) & BIT.GRANT));
        }),
      ),
  ),
  defineListedTable('ENABLED_ROLES', { ROLE_NAME: orNull(text()) }, ({ thread, connection: { role } }) => {
    const grants = grantsOf(thread);
    if (role === null || !findAccount(grants, roleNamed(role))) return [{ ROLE_NAME: null }];
    return [...withNestedRoles(grants, roleNamed(role))].map(({ user }) => ({ ROLE_NAME: user }));
  }),
  defineListedTable(
    'APPLICABLE_ROLES',
    { GRANTEE: text(), ROLE_NAME: text(), IS_GRANTABLE: text(), IS_DEFAULT: orNull(text()) },
    ({ thread, connection }) => {
      const grants = grantsOf(thread);
      return [...withNestedRoles(grants, connection.account)]
        .flatMap((holder) => ownedBy(grants.roles, holder))
        .map((grant) => ({
          GRANTEE: joinAccount(grant),
          ROLE_NAME: grant.role,
          IS_GRANTABLE: yesOrNo(grant.admin),
          IS_DEFAULT: isRole(grant) ? null : yesOrNo(findAccount(grants, grant)?.defaultRole === grant.role),
        }));
    },
  ),
];

export const USER_VIEW = defineComputedTable(
  'user',
  { Host: text(255, 'bin'), User: text(128, 'bin'), is_role: text(), default_role: text() },
  function* (context) {
    return (yield* readGrantTables(context)).accounts.map((account) => ({
      Host: account.host,
      User: account.user,
      is_role: isRole(account) ? 'Y' : 'N',
      default_role: account.defaultRole ?? '',
    }));
  },
);
