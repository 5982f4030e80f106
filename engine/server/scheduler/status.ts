// What the scheduler shows of itself: every event as plain data, for pictures and forecasts, and the text that
// `mariadb-admin debug` prints. The places that the text names are this engine's functions.

import { MUTEX, NOT_YET_RESERVED } from '../../latches/layout';
import type { EventStatus } from '../../sql/event-tree';
import { type Memory, nameOfId } from '../../threads/memory';
import type { Task } from '../../threads/thread';
import type { Schedule } from '../../time/schedule';
import { formatTime, fromWallSeconds } from '../../time/wall-time';
import type { QualifiedName } from '../catalog/definition';
import { yesOrNo } from '../catalog/system-columns';
import { SCHEDULER_THREAD } from '../events/lifecycle';
import { readQueue } from '../events/queue';
import { isAvailable, LOCKS, RELEASE_SITE, readWord, schedulerState } from '../events/state';
import { nameOf, readEventRows, scheduleOf, spellInterval } from '../events/table';
import type { Server } from '../session/server';
import { readBody } from './worker';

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

const LEGEND = [
  'Events status:',
  'LLA = Last Locked At  LUA = Last Unlocked At',
  'WOC = Waiting On Condition  DL = Data Locked',
];

function lockOf(
  { words, at }: Memory,
  lock: keyof typeof LOCKS,
): Record<'taken' | 'released' | 'locked' | 'wanted', string> {
  const word = (offset: number): number => words[at.events + LOCKS[lock] + offset];
  const place = (site: number): string => (site !== NOT_YET_RESERVED && site !== 0 && nameOfId(site)) || 'n/a';
  return {
    taken: place(word(MUTEX.grantSite)),
    released: place(word(RELEASE_SITE)),
    locked: yesOrNo(word(MUTEX.word)),
    wanted: yesOrNo(word(MUTEX.waiters)),
  };
}

/** Takes no mutex, so that it can show one that is held. MariaDB: `Events::dump_internal_status`. */
export function statusDump(server: Server): string {
  if (!isAvailable(server)) return [...LEGEND, 'The Event Scheduler is disabled'].join('\n');
  const { memory } = server;
  const isOn = schedulerState(server) === 'ON';
  const [scheduler, queue] = [lockOf(memory, 'scheduler'), lockOf(memory, 'queue')];
  const runs = readQueue(server);
  const activation = isOn ? runs[0]?.at : readWord(memory, 'lastActivation');
  return [
    ...LEGEND,
    '',
    'Event scheduler status:',
    `State      : ${isOn ? 'RUNNING' : 'INITIALIZED'}`,
    `Thread id  : ${isOn ? SCHEDULER_THREAD : 0}`,
    `LLA        : ${scheduler.taken}`,
    `LUA        : ${scheduler.released}`,
    // MariaDB waits here only for its scheduler thread to stop, which a switch in this engine never has to.
    'WOC        : NO',
    `Workers    : ${readWord(memory, 'workers')}`,
    `Executed   : ${readWord(memory, 'executed')}`,
    `Data locked: ${scheduler.locked}`,
    '',
    'Event queue status:',
    `Element count   : ${runs.length}`,
    `Data locked     : ${queue.locked}`,
    `Attempting lock : ${queue.wanted}`,
    `LLA             : ${queue.taken}`,
    `LUA             : ${queue.released}`,
    `WOC             : ${yesOrNo(readWord(memory, 'isWaiting'))}`,
    `Next activation : ${activation ? formatTime(fromWallSeconds(activation)) : 'never'}`,
  ].join('\n');
}
