// Every kind of statement, with its privilege check, its lock and its execution.

import type { Delete, Insert, Update } from '../../sql/row-tree';
import type { Statement } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { BIT, MASK } from '../grants/bits';
import type { TableLockMode } from '../mdl/table-lock';
import {
  authorizeAbout,
  authorizeAccountChange,
  authorizeDatabase,
  authorizeEventChange,
  authorizeEventList,
  authorizeEvents,
  authorizePrivilegeChange,
  authorizeRoleChange,
  authorizeRows,
  authorizeSettings,
  authorizeView,
  requireOnTables,
} from '../privileges/authorize';
import { requireEntry, requireGlobal, requireListing } from '../privileges/check';
import type { Context } from '../session/context';
import { resolveDatabase } from '../session/names';
import { createAccounts, dropAccounts, flushPrivileges } from './accounts/accounts';
import { grant, revoke, revokeAll } from './accounts/grants';
import { changeRoles, setDefaultRole, setRole } from './accounts/roles';
import { alterEvent, createEvent, dropEvent } from './events';
import { changeRows, evaluate, select, set } from './rows';
import { alterTable } from './schema/alter-table';
import { createDatabase, dropDatabase, switchDatabase } from './schema/databases';
import { maintainTables } from './schema/maintenance';
import { createTable, dropTables, truncate } from './schema/tables';
import { createView, dropViews } from './schema/views';
import { alterRemoteServer, createRemoteServer, dropRemoteServer } from './servers';
import { showCreateEvent, showEvents } from './show/events';
import { showGrants } from './show/grants';
import { showDatabases, showTables, showVariables, showWarnings } from './show/lists';
import { showColumns, showCreateTable } from './show/table';

interface StatementRules<Own> {
  /** Throws if the connection may not run it. It touches no rows. Null if anyone may. */
  readonly authorize: ((context: Context, statement: Own) => Task) | null;
  /** Without one, it touches only system tables, which are never dropped, or only reads the catalog. */
  readonly tableLock?: TableLockMode;
  /** A statement that never waits gives its answer at once. */
  readonly run: (context: Context, statement: Own) => Task<Answer> | Answer;
}

type OfKind<Kind, Each = Statement> = Each extends { kind: infer Own } ? (Kind extends Own ? Each : never) : never;

const ROW_CHANGE: StatementRules<Insert | Update | Delete> = {
  authorize: authorizeRows,
  tableLock: 'shared',
  run: changeRows,
};

const ANALYSIS: StatementRules<OfKind<'analyze'>> = {
  authorize: (context, { tables }) => requireOnTables(context, tables, { bits: BIT.SELECT | BIT.INSERT }),
  run: maintainTables,
};

const authorizeServers = (context: Context): Task => requireGlobal(context, BIT.SUPER | BIT['FEDERATED ADMIN']);

const STATEMENTS: { readonly [Kind in Statement['kind']]: StatementRules<OfKind<Kind>> } = {
  select: { authorize: authorizeRows, tableLock: 'shared', run: select },
  insert: ROW_CHANGE,
  update: ROW_CHANGE,
  delete: ROW_CHANGE,
  do: { authorize: null, run: evaluate },
  set: { authorize: authorizeSettings, run: set },

  'create-database': {
    authorize: (context, { name }) => authorizeDatabase(context, name, BIT.CREATE),
    tableLock: 'exclusive',
    run: createDatabase,
  },
  'drop-database': {
    authorize: (context, { name }) => authorizeDatabase(context, name, BIT.DROP),
    tableLock: 'exclusive',
    run: dropDatabase,
  },
  use: { authorize: (context, { name }) => requireEntry(context, resolveDatabase(context, name)), run: switchDatabase },
  'create-table': {
    authorize: (context, { table }) => requireOnTables(context, [table], { bits: BIT.CREATE }),
    tableLock: 'exclusive',
    run: createTable,
  },
  'alter-table': {
    authorize: (context, { table, isIndexStatement }) =>
      requireOnTables(context, [table], { bits: isIndexStatement ? BIT.INDEX : BIT.ALTER }),
    tableLock: 'exclusive',
    run: alterTable,
  },
  'drop-table': {
    authorize: (context, { tables }) => requireOnTables(context, tables, { bits: BIT.DROP }),
    tableLock: 'exclusive',
    run: dropTables,
  },
  truncate: {
    authorize: (context, { table }) => requireOnTables(context, [table], { bits: BIT.DROP }),
    tableLock: 'exclusive',
    run: truncate,
  },
  check: {
    authorize: (context, { tables }) => requireOnTables(context, tables, { bits: MASK.table, anyFor: 'CHECK TABLE' }),
    tableLock: 'exclusive',
    run: maintainTables,
  },
  optimize: { ...ANALYSIS, tableLock: 'exclusive' },
  analyze: ANALYSIS,
  'create-view': { authorize: authorizeView, tableLock: 'exclusive', run: createView },
  'drop-view': {
    authorize: (context, { views }) => requireOnTables(context, views, { bits: BIT.DROP }),
    tableLock: 'exclusive',
    run: dropViews,
  },

  'create-accounts': {
    authorize: (context, { orReplace }) => authorizeAccountChange(context, BIT.INSERT | (orReplace ? BIT.DELETE : 0n)),
    run: createAccounts,
  },
  'drop-accounts': { authorize: (context) => authorizeAccountChange(context, BIT.DELETE), run: dropAccounts },
  grant: { authorize: authorizePrivilegeChange, run: grant },
  revoke: { authorize: authorizePrivilegeChange, run: revoke },
  'revoke-all': { authorize: (context) => authorizeAccountChange(context, BIT.UPDATE), run: revokeAll },
  'grant-role': { authorize: authorizeRoleChange, run: changeRoles },
  'revoke-role': { authorize: authorizeRoleChange, run: changeRoles },
  'set-role': { authorize: null, run: setRole },
  'set-default-role': {
    authorize: (context, { account }) => authorizeAbout(context, account, BIT.UPDATE),
    run: setDefaultRole,
  },
  'flush-privileges': { authorize: (context) => requireGlobal(context, BIT.RELOAD), run: flushPrivileges },

  'create-event': { authorize: authorizeEventChange, tableLock: 'shared', run: createEvent },
  'alter-event': { authorize: authorizeEventChange, tableLock: 'shared', run: alterEvent },
  'drop-event': { authorize: (context, { event }) => authorizeEvents(context, event.database), run: dropEvent },

  'create-server': { authorize: authorizeServers, run: createRemoteServer },
  'alter-server': { authorize: authorizeServers, run: alterRemoteServer },
  'drop-server': { authorize: authorizeServers, run: dropRemoteServer },

  'show-databases': { authorize: null, run: showDatabases },
  'show-tables': {
    authorize: (context, { database }) => requireListing(context, resolveDatabase(context, database)),
    run: showTables,
  },
  'show-columns': {
    authorize: (context, { table }) => requireOnTables(context, [table], { bits: MASK.column, anyFor: 'SELECT' }),
    tableLock: 'shared',
    run: showColumns,
  },
  'show-create-table': {
    authorize: (context, { table }) =>
      requireOnTables(context, [table], { bits: MASK.table, anyFor: 'SHOW', wholeTableBits: MASK.table }),
    tableLock: 'shared',
    run: showCreateTable,
  },
  'show-grants': { authorize: (context, { grantee }) => authorizeAbout(context, grantee, BIT.SELECT), run: showGrants },
  'show-events': { authorize: (context, { database }) => authorizeEventList(context, database), run: showEvents },
  'show-create-event': {
    authorize: (context, { event }) => authorizeEvents(context, event.database),
    run: showCreateEvent,
  },
  'show-variables': { authorize: null, run: showVariables },
  'show-warnings': { authorize: null, run: showWarnings },
};

/** The compiler cannot see that a statement is of the kind that it was looked up by. */
export const rulesOf = ({ kind }: Statement): StatementRules<Statement> =>
  STATEMENTS[kind] as StatementRules<Statement>;

export function* authorize(context: Context, statement: Statement): Task {
  yield* rulesOf(statement).authorize?.(context, statement) ?? [];
}
