// Asking whether a statement would be allowed, without running it.
import { partsOf } from '../../sql/outline/parts';
import { outlineOf } from '../../sql/outline/statements';
import { parseStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import type { Statement } from '../../sql/statement-tree';
import type { Task, Thread } from '../../threads/thread';
import type { Answer } from '../answer';
import { failureOf } from '../answer';
import { checkTables } from '../privileges/objects';
import { Resolution } from '../privileges/resolve-outline';
import type { Connection } from '../session/connection';
import { dialectOf } from '../session/connection';
import { type Context, createContext } from '../session/context';
import type { Server } from '../session/server';
import { authorize } from '../statements/table';

function tryParse<Result>(parse: () => Result): Result | ParseError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

/** What the grammar cannot read is outlined instead. */
function* check(context: Context, sql: string): Task {
  const dialect = dialectOf(context.connection.sqlMode);
  const statement: Statement | ParseError = tryParse(() => parseStatement(sql, dialect));
  if (!(statement instanceof ParseError)) return yield* authorize(context, statement);
  const outline = tryParse(() => outlineOf(partsOf(sql, dialect.ansiQuotes))) ?? statement;
  if (outline instanceof ParseError) throw statement.reason === 'syntax' ? statement : outline;
  const resolution = new Resolution(context);
  yield* resolution.add(outline);
  yield* checkTables(context, resolution.demands);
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
