import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import type { Context } from '../context';
import { reloadServers } from '../servers/reload';

export function* flushPrivileges(context: Context): Task<Answer> {
  context.usedTables = true;
  const failure = yield* reloadServers(context.server, context.thread);
  if (failure) throw failure;
  return { affectedRows: 0 };
}
