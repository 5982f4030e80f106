import type { Task, Thread } from '../../threads/thread';
import { RowConflict } from '../lock/row-locks';
import { beginStatement, commit, rollBack, type Statement, startOver } from './transaction';

/**
 * Changes rows as one statement: all of the work stands, or none of it does. After a conflict with another statement
 * the work is undone and run again, so it must read its rows itself.
 */
export function* atomically<Result>(thread: Thread, work: (statement: Statement) => Task<Result>): Task<Result> {
  const statement = beginStatement(thread);
  for (;;) {
    let result: Result;
    try {
      result = yield* work(statement);
    } catch (error) {
      if (error instanceof RowConflict) {
        yield* startOver(statement, error);
        continue;
      }
      yield* rollBack(statement);
      throw error;
    }
    yield* commit(statement);
    return result;
  }
}
