/** The user's own connection to a live server. It tells the other threads when their expectations no longer hold. */
import type { Answer } from '../../server/answer';
import { createClient, runStatement } from '../../server/client';
import type { Place } from '../../sql/script';
import { runParallel } from '../../threads/parallel';
import { type LoggedStatement, logScript } from '../script-log';
import { Actor } from './actor';
import { CONTROL, countStatement } from './control';
import type { LiveHandle } from './handle';
import { type RoleHooks, rolesOf } from './roles';

const HARMLESS = /^(select|show|describe|desc|use|do|check|analyze|optimize)\b/i;
const ACCOUNTS_ONLY = /^(grant|revoke)\b/i;
/** Any way to the rows names the table, its database, the event that writes to it, or the table of events. */
const REACHES_ORDERS = /\b(orders|hourly)\b|\b(database|schema)\b.*\blive\b|\b(update|into)\b.*\bevent\b/is;

/** The counts that a statement raises. It goes by the text, and errs on the side of raising them. */
function countsFor(sql: string): number[] {
  if (HARMLESS.test(sql)) return [];
  const reachesOrders = REACHES_ORDERS.test(sql) && !ACCOUNTS_ONLY.test(sql);
  return reachesOrders ? [CONTROL.consoleWrites, CONTROL.consoleOrderWrites] : [CONTROL.consoleWrites];
}

export function openConsole(handle: LiveHandle, hooks: RoleHooks = {}): { run(script: string): LoggedStatement[] } {
  const { control, setup } = handle;
  const { server, id } = new Actor(handle, rolesOf(setup).findIndex(({ role }) => role === 'console') + 1);
  const client = createClient(server);
  hooks.instrument?.(server.thread);

  function answerOf(sql: string, start: Place): Answer {
    hooks.beforeStatement?.(sql);
    const counts = countsFor(sql);
    for (const word of counts) Atomics.add(control, word, 1);
    const answer = runParallel(server.thread, runStatement(client, sql, start), (step) => hooks.beforeStep?.(step));
    // Of the statements that reach the rows, only a DROP of several tables can fail and still have done so.
    if (answer.error && counts.includes(CONTROL.consoleOrderWrites) && !/\bdrop\b/i.test(sql))
      Atomics.sub(control, CONTROL.consoleOrderWrites, 1);
    countStatement(handle, id);
    return answer;
  }
  return { run: (script) => logScript(script, answerOf) };
}
