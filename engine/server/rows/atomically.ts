import { beginStatement, commit, rollBack, type Statement } from '../../storage/table/statement';
import type { Task, Thread } from '../../threads/thread';

/** Changes rows as one statement: all of the work stands and is purged, or none of it does. */
export function* atomically<Result>(thread: Thread, work: (statement: Statement) => Task<Result>): Task<Result> {
  const statement = beginStatement(thread);
  let result: Result;
  try {
    result = yield* work(statement);
  } catch (error) {
    yield* rollBack(statement);
    throw error;
  }
  yield* commit(statement);
  return result;
}
