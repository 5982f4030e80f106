// Every event as plain data, from its row and its place in the queue, for pictures and forecasts.
import type { EventStatus } from '../../sql/event-tree';
import type { Task } from '../../threads/thread';
import type { Schedule } from '../../time/schedule';
import type { QualifiedName } from '../catalog/catalog';
import { spellInterval } from '../events/intervals';
import { readQueue } from '../events/queue';
import { nameOf, readEventRows, scheduleOf } from '../events/table';
import type { Server } from '../session/server';
import { readBody } from './body';

export interface ScheduledEvent extends QualifiedName {
  readonly definer: string;
  readonly body: string;
  /** False for a body outside the subset, which is scheduled all the same. */
  readonly isRunnable: boolean;
  readonly comment: string;
  readonly status: EventStatus;
  readonly preserve: boolean;
  readonly schedule: Schedule;
  /** As SHOW CREATE EVENT spells them. */
  readonly interval: { readonly value: string; readonly unit: string } | null;
  readonly lastExecuted: number | null;
  /** Its run in the queue. One that is not in the future is due at once. */
  readonly next: number | null;
}

/** Every row of `mysql.event` that can be read, in the order of their databases and names. */
export function* listEvents(server: Server): Task<ScheduledEvent[]> {
  const key = ({ database, name }: QualifiedName): string => `${database}\0${name}`;
  const planned = new Map(
    readQueue(server)
      .toReversed()
      .map((run) => [key(run), run.at]),
  );
  return (yield* readEventRows(server)).flatMap((row) => {
    const schedule = scheduleOf(row, server.systemZone);
    if (!schedule) return [];
    const { definer, body, comment, status, interval_field: unit, interval_value: count } = row;
    return {
      ...nameOf(row),
      definer,
      body,
      isRunnable: 'statements' in readBody(body, row.sql_mode),
      comment,
      status,
      preserve: row.on_completion === 'PRESERVE',
      schedule,
      interval: unit && count ? { value: spellInterval(unit, count), unit } : null,
      lastExecuted: row.last_executed,
      next: planned.get(key(nameOf(row))) ?? null,
    };
  });
}
