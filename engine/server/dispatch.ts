import { assertNoLevelsHeld } from '../latches/reports';
import { parseStatement } from '../sql/parse';
import type { Place } from '../sql/script';
import type { Statement } from '../sql/statement-tree';
import { attachTransaction } from '../storage/handler';
import type { Task, Thread } from '../threads/thread';
import { type Answer, failureOf } from './answer';
import { errors } from './errors';
import { underTableLock } from './mdl/table-lock';
import { type Connection, dialectOf } from './session/connection';
import { type Context, createContext } from './session/context';
import type { Server } from './session/server';
import { authorize, rulesOf } from './statements/table';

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
    const task = run(context, statement, isWatched);
    const mode = rulesOf(statement).tableLock;
    const answer = yield* mode ? underTableLock(thread, mode, task) : task;
    assertNoLevelsHeld(thread, 'strict');
    if (context.usedTables || warnings.length > 0) connection.warnings = warnings;
    return warnings.length > 0 ? { ...answer, warnings } : answer;
  } catch (thrown) {
    const error = failureOf(thrown, typeof sql === 'string' ? sql : '', start);
    assertNoLevelsHeld(thread, 'strict');
    connection.warnings = [...warnings, { level: 'Error', code: error.code, message: error.message }];
    return { error };
  }
}

function* run(context: Context, statement: Statement, isAuthorized: boolean): Task<Answer> {
  const rules = rulesOf(statement);
  if (!isAuthorized && rules.authorize) yield* rules.authorize(context, statement);
  attachTransaction(context.transaction, context.thread);
  const outcome = rules.run(context, statement);
  return Symbol.iterator in outcome ? yield* outcome : outcome;
}

const PORT_MAX = 2 ** 31 - 1;

/** What MariaDB's parser refuses, and so is refused before any privilege is checked. */
function checkClauses(statement: Statement): void {
  if ('orReplace' in statement && statement.orReplace && statement.ifNotExists)
    throw errors.wrongUsage('OR REPLACE', 'IF NOT EXISTS');
  const options = statement.kind === 'create-server' || statement.kind === 'alter-server' ? statement.options : {};
  if ((options.port ?? 0) > PORT_MAX) throw errors.overflow('port', 'INT');
}
