import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { reloadGrants } from '../../grants/reload';
import { reloadServers } from '../../servers/reload';
import type { Context } from '../../session/context';

export function* flushPrivileges(context: Context): Task<Answer> {
  context.usedTables = true;
  yield* reloadGrants(context);
  const failure = yield* reloadServers(context.server, context.thread);
  if (failure) throw failure;
  return { affectedRows: 0 };
}
