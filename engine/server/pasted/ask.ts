// Asking whether a statement would be allowed, without running it.
import type { Dialect } from '../../sql/grammar/rules';
import { parseAnyStatement } from '../../sql/parse';
import type { ParsedStatement } from '../../sql/statement-tree';
import { isRowStatement } from '../../sql/statement-tree';
import { isRunnable, runnable } from '../../sql/subset';
import type { Task, Thread } from '../../threads/thread';
import type { Answer } from '../answer';
import { failureOf } from '../answer';
import { checkTables } from '../privileges/objects';
import { resolveStatement } from '../privileges/resolution';
import type { Connection } from '../session/connection';
import { dialectOf } from '../session/connection';
import { type Context, createContext } from '../session/context';
import type { Server } from '../session/server';
import { authorize } from '../statements/table';

/** The grants may be MySQL's, so a query or a row change may be spelt as only MySQL allows. */
function parse(sql: string, dialect: Dialect): ParsedStatement {
  const lenient = parseAnyStatement(sql, { ...dialect, isLenient: true });
  return isRowStatement(lenient) ? lenient : parseAnyStatement(sql, dialect);
}

/** A query or a row change can be checked even if the engine cannot run it. */
function* check(context: Context, sql: string): Task {
  const statement = parse(sql, dialectOf(context.connection.sqlMode));
  if (!isRowStatement(statement) || isRunnable(statement)) return yield* authorize(context, runnable(statement));
  const { demands } = yield* resolveStatement(context, statement);
  yield* checkTables(context, demands);
}

/** The answer is empty if it is allowed. A table that was never defined is taken to have the columns that are named. */
export function* ask(server: Server, thread: Thread, connection: Connection, sql: string): Task<Answer> {
  try {
    yield* check({ ...createContext(server, thread, connection), assumesTables: true }, sql);
    return {};
  } catch (thrown) {
    return { error: failureOf(thrown, sql) };
  }
}
