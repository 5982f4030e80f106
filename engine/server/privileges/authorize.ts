// What each kind of statement needs before it may run. The table of statements names these functions; they put their
// requests to check.ts, and touch no rows.

import type { Account } from '../../sql/event-tree';
import type { TableName } from '../../sql/expression-tree';
import type { CreateView, GranteeName, PrivilegeChange, RoleChange } from '../../sql/privilege-tree';
import type { Statement } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { isSameAccount, PUBLIC, quoteAccount, roleNamed } from '../accounts';
import { checkDatabaseName, isInformationSchema, MYSQL } from '../catalog/catalog';
import { errors } from '../errors';
import { BIT, ROW_BITS, union } from '../grants/bits';
import type { Grants } from '../grants/cache';
import { grantsOf } from '../grants/cache';
import { bitsOf, widestName, withNestedRoles } from '../grants/levels';
import { bitsOnDatabase } from '../grants/rights';
import type { Context } from '../session/context';
import { resolveDatabase, resolveName } from '../session/names';
import { type Request, refuseOutright, requireAllGlobal, requireGlobal, requireOnDatabase } from './check';
import { orderedColumns, rowDemands, selectDemands } from './demands';
import { requireRole, resolveGranted, resolveGrantee } from './grantees';
import { checkTables, MAY_NAME_DEFINER } from './objects';

export function requireOnTables(context: Context, tables: TableName[], request: Request): Task {
  return checkTables(
    context,
    tables.map((table) => ({ table: resolveName(context, table), columns: [], ...request })),
  );
}

function* authorizeDefiner(context: Context, definer?: Account): Task {
  if (definer && !isSameAccount(definer, context.connection.account)) yield* requireGlobal(context, MAY_NAME_DEFINER);
}

/** A column that the view merely passes on needs any privilege. One that it computes with or filters by needs SELECT. */
export function* authorizeView(context: Context, { view, orReplace, definer, select }: CreateView): Task {
  yield* requireOnTables(context, [view], { bits: BIT['CREATE VIEW'] });
  if (orReplace) yield* requireOnTables(context, [view], { bits: BIT.DROP });
  const bare = select.items.filter((item) => item.kind === 'all' || item.expression.kind === 'column');
  const passed = selectDemands(context, { ...select, items: bare, where: undefined, orderBy: [] }).map(
    ({ table, columns }) => ({
      table,
      bits: ROW_BITS,
      anyFor: 'ANY',
      columns: columns.map(({ name }) => ({ name, bits: ROW_BITS })),
    }),
  );
  const items = select.items.filter((item) => !bare.includes(item));
  const orderBy = orderedColumns(select).map((expression) => ({ expression, descending: false }));
  const used = selectDemands(context, { ...select, items, orderBy }).filter(({ columns }) => columns.length > 0);
  yield* checkTables(context, [...passed, ...used.map((demand) => ({ ...demand, bits: 0n }))]);
  yield* authorizeDefiner(context, definer);
}

export function* authorizeEvents(context: Context, ...databases: (string | undefined)[]): Task {
  for (const database of databases) yield* requireOnDatabase(context, resolveDatabase(context, database), BIT.EVENT);
}

export const authorizeRows = (context: Context, statement: Parameters<typeof rowDemands>[1]): Task =>
  checkTables(context, rowDemands(context, statement));

export function* authorizeDatabase(context: Context, name: string, bits: bigint): Task {
  checkDatabaseName(name);
  yield* requireOnDatabase(context, name, bits);
}

export function* authorizeEventChange(
  context: Context,
  statement: Extract<Statement, { kind: 'create-event' | 'alter-event' }>,
): Task {
  const renamed = statement.kind === 'alter-event' && statement.renameTo ? [statement.renameTo.database] : [];
  yield* authorizeDefiner(context, statement.definer);
  yield* authorizeEvents(context, statement.event.database, ...renamed);
}

export function* authorizeEventList(context: Context, database: string | undefined): Task {
  if (!isInformationSchema(resolveDatabase(context, database))) yield* authorizeEvents(context, database);
}

export function* authorizeSettings(context: Context, { settings }: Extract<Statement, { kind: 'set' }>): Task {
  if (settings.some((setting) => 'variable' in setting && setting.variable.scope === 'global'))
    yield* requireGlobal(context, BIT.SUPER);
}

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

/** Whoever creates a role holds it directly, so the search seldom goes past the account itself. */
function administers(grants: Grants, account: Account, role: string): boolean {
  for (const { user, host } of withNestedRoles(grants, account))
    if (grants.roles.get({ user, host, role })?.admin) return true;
  return false;
}

/** The admin option counts if the account has it, or any role that the account can reach. */
export function* authorizeRoleChange(context: Context, { roles }: RoleChange): Task {
  const grants = grantsOf(context.thread);
  const { account, role: active } = context.connection;
  const holders = [account, ...(active === null ? [] : [roleNamed(active)])];
  for (const role of roles.map((name) => requireRole(context, grants, name))) {
    if (!holders.some((holder) => administers(grants, holder, role)))
      yield* refuseOutright(context, errors.notRoleAdmin(quoteAccount(account)));
  }
}
