// The privilege checks that the table of statements is made of. Each runs before its statement, and touches no rows.
import type { Account } from '../../sql/event-tree';
import type { CreateView } from '../../sql/privilege-tree';
import type { Statement, TableName } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { isSameAccount } from '../accounts';
import { BIT, ROW_BITS } from '../grants/bits';
import type { Context } from '../session/context';
import { checkDatabaseName, isInformationSchema, resolveDatabase, resolveName } from '../session/names';
import type { Request } from './check';
import { orderedColumns, rowDemands, selectDemands } from './demands';
import { checkTables, MAY_NAME_DEFINER } from './objects';
import { requireGlobal, requireOnDatabase } from './requests';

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
