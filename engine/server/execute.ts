import { parseStatement } from '../sql/parse';
import type { Place } from '../sql/script';
import type { Delete, Insert, Statement, Update } from '../sql/statement-tree';
import type { Task, Thread } from '../threads/thread';
import type { Answer } from './answer';
import type { Connection } from './connection';
import { type Context, createContext } from './context';
import { failureOf } from './failure';
import { authorize } from './privileges/authorize';
import type { Server } from './server';
import { dialectOf } from './sql-mode';
import { createAccounts, dropAccounts } from './statements/accounts';
import { alterTable } from './statements/alter-table';
import { checkClauses } from './statements/clauses';
import { createDatabase, dropDatabase, switchDatabase } from './statements/databases';
import { deleteRows } from './statements/delete';
import { alterEvent, createEvent, dropEvent } from './statements/events';
import { flushPrivileges } from './statements/flush';
import { grant, revoke, revokeAll } from './statements/grants';
import { insert } from './statements/insert';
import { maintainTables } from './statements/maintenance';
import { changeRoles, setDefaultRole, setRole } from './statements/roles';
import { evaluate, select } from './statements/select';
import { alterServer, createServer, dropServer } from './statements/servers';
import { set } from './statements/set';
import { showDatabases, showTables, showVariables, showWarnings } from './statements/show';
import { showCreateEvent, showEvents } from './statements/show-events';
import { showGrants } from './statements/show-grants';
import { showColumns, showCreateTable } from './statements/show-table';
import { createTable, dropTables, truncate } from './statements/tables';
import { update } from './statements/update';
import { createView, dropViews } from './statements/views';
import { type TableLockMode, underTableLock } from './table-lock';
import { changeThroughViews } from './views/through';

/** The other statements touch only system tables, which are never dropped, or only read the catalog. */
const TABLE_LOCKS: Partial<Record<Statement['kind'], TableLockMode>> = {
  select: 'shared',
  insert: 'shared',
  update: 'shared',
  delete: 'shared',
  'show-columns': 'shared',
  'show-create-table': 'shared',
  'create-event': 'shared',
  'alter-event': 'shared',
  'create-table': 'exclusive',
  'alter-table': 'exclusive',
  'drop-table': 'exclusive',
  truncate: 'exclusive',
  check: 'exclusive',
  optimize: 'exclusive',
  'create-view': 'exclusive',
  'drop-view': 'exclusive',
  'create-database': 'exclusive',
  'drop-database': 'exclusive',
};

/** Runs one statement for a connection, on a thread. It may come as text or already parsed. */
export function* execute(
  server: Server,
  thread: Thread,
  connection: Connection,
  sql: string | Statement,
  start?: Place,
): Task<Answer> {
  const context = createContext(server, thread, connection);
  const { warnings } = context.diagnostics;
  try {
    const statement = typeof sql === 'string' ? parseStatement(sql, dialectOf(connection.sqlMode)) : sql;
    checkClauses(statement);
    // Checking under the lock keeps a view from being replaced between its check and its use. But a watcher may pause
    // a check for as long as it likes, so a watched one comes first.
    const isWatched = connection.onCheck !== undefined;
    if (isWatched) yield* authorize(context, statement);
    const task = isWatched ? run(context, statement) : authorizeAndRun(context, statement);
    const mode = TABLE_LOCKS[statement.kind];
    const answer = yield* mode ? underTableLock(thread, mode, task) : task;
    if (context.usedTables || warnings.length > 0) connection.warnings = warnings;
    return warnings.length > 0 ? { ...answer, warnings } : answer;
  } catch (thrown) {
    const error = failureOf(thrown, typeof sql === 'string' ? sql : '', start);
    connection.warnings = [...warnings, { level: 'Error', code: error.code, message: error.message }];
    return { error };
  }
}

function* authorizeAndRun(context: Context, statement: Statement): Task<Answer> {
  yield* authorize(context, statement);
  return yield* run(context, statement);
}

function changeRows(context: Context, statement: Insert | Update | Delete): Task<Answer> {
  if (statement.kind === 'insert') return insert(context, statement);
  return statement.kind === 'update' ? update(context, statement) : deleteRows(context, statement);
}

function* run(context: Context, statement: Statement): Task<Answer> {
  switch (statement.kind) {
    case 'select':
      return yield* select(context, statement);
    case 'insert':
    case 'update':
    case 'delete':
      return yield* changeThroughViews(context, statement, changeRows);
    case 'create-view':
      return yield* createView(context, statement);
    case 'drop-view':
      return yield* dropViews(context, statement);
    case 'create-accounts':
      return yield* createAccounts(context, statement);
    case 'drop-accounts':
      return yield* dropAccounts(context, statement);
    case 'grant':
      return yield* grant(context, statement);
    case 'revoke':
      return yield* revoke(context, statement);
    case 'revoke-all':
      return yield* revokeAll(context, statement);
    case 'grant-role':
    case 'revoke-role':
      return yield* changeRoles(context, statement);
    case 'set-role':
      return setRole(context, statement);
    case 'set-default-role':
      return yield* setDefaultRole(context, statement);
    case 'show-grants':
      return showGrants(context, statement);
    case 'create-table':
      return yield* createTable(context, statement);
    case 'alter-table':
      return yield* alterTable(context, statement);
    case 'drop-table':
      return yield* dropTables(context, statement);
    case 'truncate':
      return yield* truncate(context, statement);
    case 'check':
    case 'optimize':
    case 'analyze':
      return yield* maintainTables(context, statement);
    case 'create-database':
      return yield* createDatabase(context, statement);
    case 'drop-database':
      return yield* dropDatabase(context, statement);
    case 'use':
      return yield* switchDatabase(context, statement);
    case 'set':
      return yield* set(context, statement);
    case 'do':
      return evaluate(context, statement);
    case 'create-event':
      return yield* createEvent(context, statement);
    case 'alter-event':
      return yield* alterEvent(context, statement);
    case 'drop-event':
      return yield* dropEvent(context, statement);
    case 'create-server':
      return yield* createServer(context, statement);
    case 'alter-server':
      return yield* alterServer(context, statement);
    case 'drop-server':
      return yield* dropServer(context, statement);
    case 'flush-privileges':
      return yield* flushPrivileges(context);
    case 'show-events':
      return yield* showEvents(context, statement);
    case 'show-create-event':
      return yield* showCreateEvent(context, statement);
    case 'show-databases':
      return yield* showDatabases(context, statement);
    case 'show-tables':
      return yield* showTables(context, statement);
    case 'show-columns':
      return yield* showColumns(context, statement);
    case 'show-create-table':
      return yield* showCreateTable(context, statement);
    case 'show-variables':
      return showVariables(context, statement);
    case 'show-warnings':
      return showWarnings(context);
  }
}
