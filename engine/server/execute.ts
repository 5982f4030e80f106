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
import { checkClauses } from './statements/clauses';
import { createDatabase, switchDatabase } from './statements/databases';
import { deleteRows } from './statements/delete';
import { insert } from './statements/insert';
import { type RunRarer, runRarer } from './statements/rarer';
import { select } from './statements/select';
import { createTable } from './statements/tables';
import { update } from './statements/update';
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
export function execute(server: Server, thread: Thread, connection: Connection, sql: string | Statement): Task<Answer> {
  return executeWith(runRarer, server, thread, connection, sql);
}

export function* executeWith(
  rarer: RunRarer,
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
    const task = isWatched ? run(context, statement, rarer) : authorizeAndRun(context, statement, rarer);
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

function* authorizeAndRun(context: Context, statement: Statement, rarer: RunRarer): Task<Answer> {
  yield* authorize(context, statement);
  return yield* run(context, statement, rarer);
}

function changeRows(context: Context, statement: Insert | Update | Delete): Task<Answer> {
  if (statement.kind === 'insert') return insert(context, statement);
  return statement.kind === 'update' ? update(context, statement) : deleteRows(context, statement);
}

function* run(context: Context, statement: Statement, rarer: RunRarer): Task<Answer> {
  switch (statement.kind) {
    case 'select':
      return yield* select(context, statement);
    case 'insert':
    case 'update':
    case 'delete':
      return yield* changeThroughViews(context, statement, changeRows);
    case 'create-table':
      return yield* createTable(context, statement);
    case 'create-database':
      return yield* createDatabase(context, statement);
    case 'use':
      return yield* switchDatabase(context, statement);
    default:
      return yield* rarer(context, statement);
  }
}
