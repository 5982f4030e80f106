import { runAlone } from '../../../threads/thread';
import { readQueue } from '../../events/queue';
import type { ServerSettings } from '../../session/server';
import { startSession } from '../../testing/session';
import { runDue } from '../scheduler';
import { listEvents } from '../status';

export const instant = (iso: string) => Date.parse(iso) / 1000;

/** A server with its scheduler on, and a clock that the test moves. */
export function startClocked(start: number, settings: Partial<ServerSettings> = {}) {
  const clock = { now: start };
  const session = startSession({ scheduler: 'ON', poolBytes: 2 * 2 ** 20, now: () => clock.now, ...settings });
  const { server } = session;

  /** Steps the clock from each activation to the next. */
  function playUntil(end: number) {
    const firings = [];
    for (let [head] = readQueue(server); head && head.at <= end; [head] = readQueue(server)) {
      clock.now = Math.max(clock.now, head.at);
      const due = runDue(server);
      if (due.length === 0) break;
      firings.push(...due);
    }
    clock.now = end;
    return firings;
  }
  return { ...session, clock, playUntil, events: () => runAlone(server.thread, listEvents(server)) };
}
