// The privilege check of each kind of statement. It runs before the statement, and touches no rows.
import type { Account } from '../../sql/event-tree';
import type { CreateView } from '../../sql/privilege-tree';
import type { Statement, TableName } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import { isSameAccount } from '../accounts';
import { checkDatabaseName, isInformationSchema, resolveDatabase, resolveName } from '../catalog/lookup';
import type { Context } from '../context';
import {
  authorizeAbout,
  authorizeAccountChange,
  authorizePrivilegeChange,
  authorizeRoleChange,
} from './authorize-grants';
import { BIT, MASK, ROW_BITS } from './bits';
import type { Request } from './check';
import { orderedColumns, rowDemands, selectDemands } from './demands';
import { checkTables, MAY_NAME_DEFINER } from './objects';
import { requireEntry, requireGlobal, requireListing, requireOnDatabase } from './requests';

function requireOnTables(context: Context, tables: TableName[], request: Request): Task {
  return checkTables(
    context,
    tables.map((table) => ({ table: resolveName(context, table), columns: [], ...request })),
  );
}

function* authorizeDefiner(context: Context, definer?: Account): Task {
  if (definer && !isSameAccount(definer, context.connection.account)) yield* requireGlobal(context, MAY_NAME_DEFINER);
}

/** A column that the view merely passes on needs any privilege. One that it computes with or filters by needs SELECT. */
function* authorizeView(context: Context, { view, orReplace, definer, select }: CreateView): Task {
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

function* authorizeEvents(context: Context, ...databases: (string | undefined)[]): Task {
  for (const database of databases) yield* requireOnDatabase(context, resolveDatabase(context, database), BIT.EVENT);
}

export function* authorize(context: Context, statement: Statement): Task {
  switch (statement.kind) {
    case 'select':
    case 'insert':
    case 'update':
    case 'delete':
      return yield* checkTables(context, rowDemands(context, statement));
    case 'create-table':
      return yield* requireOnTables(context, [statement.table], { bits: BIT.CREATE });
    case 'alter-table':
      return yield* requireOnTables(context, [statement.table], {
        bits: statement.isIndexStatement ? BIT.INDEX : BIT.ALTER,
      });
    case 'drop-table':
      return yield* requireOnTables(context, statement.tables, { bits: BIT.DROP });
    case 'drop-view':
      return yield* requireOnTables(context, statement.views, { bits: BIT.DROP });
    case 'truncate':
      return yield* requireOnTables(context, [statement.table], { bits: BIT.DROP });
    case 'check':
      return yield* requireOnTables(context, statement.tables, { bits: MASK.table, anyFor: 'CHECK TABLE' });
    case 'optimize':
    case 'analyze':
      return yield* requireOnTables(context, statement.tables, { bits: BIT.SELECT | BIT.INSERT });
    case 'show-columns':
      return yield* requireOnTables(context, [statement.table], { bits: MASK.column, anyFor: 'SELECT' });
    case 'show-create-table':
      return yield* requireOnTables(context, [statement.table], {
        bits: MASK.table,
        anyFor: 'SHOW',
        wholeTableBits: MASK.table,
      });
    case 'create-view':
      return yield* authorizeView(context, statement);
    case 'create-database':
    case 'drop-database':
      checkDatabaseName(statement.name);
      return yield* requireOnDatabase(
        context,
        statement.name,
        statement.kind === 'create-database' ? BIT.CREATE : BIT.DROP,
      );
    case 'use':
      return yield* requireEntry(context, resolveDatabase(context, statement.name));
    case 'show-tables':
      return yield* requireListing(context, resolveDatabase(context, statement.database));
    case 'create-event':
    case 'alter-event': {
      const renamed = statement.kind === 'alter-event' && statement.renameTo ? [statement.renameTo.database] : [];
      yield* authorizeDefiner(context, statement.definer);
      return yield* authorizeEvents(context, statement.event.database, ...renamed);
    }
    case 'drop-event':
    case 'show-create-event':
      return yield* authorizeEvents(context, statement.event.database);
    case 'show-events':
      if (!isInformationSchema(resolveDatabase(context, statement.database)))
        yield* authorizeEvents(context, statement.database);
      return;
    case 'set':
      if (statement.settings.some((setting) => 'variable' in setting && setting.variable.scope === 'global'))
        yield* requireGlobal(context, BIT.SUPER);
      return;
    case 'create-server':
    case 'alter-server':
    case 'drop-server':
      return yield* requireGlobal(context, BIT.SUPER | BIT['FEDERATED ADMIN']);
    case 'flush-privileges':
      return yield* requireGlobal(context, BIT.RELOAD);
    case 'create-accounts':
      return yield* authorizeAccountChange(context, BIT.INSERT | (statement.orReplace ? BIT.DELETE : 0n));
    case 'drop-accounts':
      return yield* authorizeAccountChange(context, BIT.DELETE);
    case 'revoke-all':
      return yield* authorizeAccountChange(context, BIT.UPDATE);
    case 'grant':
    case 'revoke':
      return yield* authorizePrivilegeChange(context, statement);
    case 'grant-role':
    case 'revoke-role':
      return yield* authorizeRoleChange(context, statement);
    case 'show-grants':
      return yield* authorizeAbout(context, statement.grantee, BIT.SELECT);
    case 'set-default-role':
      return yield* authorizeAbout(context, statement.account, BIT.UPDATE);
    case 'do':
    case 'set-role':
    case 'show-databases':
    case 'show-variables':
    case 'show-warnings':
      return;
    default:
      return statement satisfies never;
  }
}
