// How events enter and leave the queue: at start-up, when the scheduler is switched on, and when one is created,
// altered or dropped. Loading puts an event at the run that the rule of time/schedule.ts plans for it.

import type { Memory } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { plan } from '../../time/schedule';
import type { CatalogUser } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { deleteSystemRows } from '../catalog/mysql-tables';
import { errors, SqlError } from '../errors';
import { log, type Server, type StartUpMode } from '../session/server';
import { drainQueue, enqueue, type QueueEntry, readQueue, removeDatabaseRuns, removeEventRuns } from './queue';
import { holding, schedulerState, setSchedulerState, writeWord } from './state';
import { deleteEventRow, EVENT_TABLE, type EventRow, nameOf, readEventRows, requireSchedule } from './table';

export const SCHEDULER_THREAD = 1;

export interface StartUpOptions {
  scheduler: StartUpMode;
  /** Makes the check of the system tables fail, for this start only. */
  damaged?: boolean;
  /** Leaves the cache of server definitions empty. */
  skipsServers?: boolean;
}

/** MariaDB: `Events::init`. */
export function startEvents(server: Server, options: StartUpOptions): Task {
  return holding(server.thread, 'metadata', 'startUp', startUp(server, options));
}

function* startUp(server: Server, { scheduler, damaged }: StartUpOptions): Task {
  const { thread, memory } = server;
  drainQueue(memory, server.systemZone);
  for (const word of ['workers', 'executed', 'isWaiting', 'lastActivation'] as const) writeWord(memory, word, 0);
  if (scheduler === 'DISABLED') return setSchedulerState(memory, scheduler);
  if (damaged) {
    log(server, 'ERROR', errors.systemTablesDamaged().message);
    return setSchedulerState(memory, 'DAMAGED');
  }
  setSchedulerState(memory, 'OFF');
  const rows = yield* readEventRows(server);
  yield* holding(thread, 'queue', 'startUp', () => loadRows(server, rows));
  yield* changeState(server, thread, scheduler);
}

/** The first row that cannot be read ends the load. MariaDB: `Events::load_events_from_db`. */
function loadRows(server: Server, rows: EventRow[]): void {
  try {
    for (const row of rows) loadRow(server, row, server.settings.now());
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    const cause = 'The table probably contains bad data or is corrupted';
    log(server, 'ERROR', `Event Scheduler: Error while loading events from mysql.event. ${cause}`);
  }
}

/** MariaDB: `Events::start` and `Events::stop`. */
export function switchScheduler(server: Server, thread: Thread, state: 'ON' | 'OFF'): Task {
  return holding(thread, 'metadata', 'switchScheduler', changeState(server, thread, state));
}

/** Switching on plans every queued event afresh: only an AT event makes up for a run that it missed. */
function* changeState(server: Server, thread: Thread, state: 'ON' | 'OFF'): Task {
  const { memory, systemZone, settings } = server;
  if (schedulerState(server) === state) return;
  yield* holding(thread, 'queue', 'switchScheduler', () => {
    writeWord(memory, 'isWaiting', Number(state === 'ON'));
    if (state === 'OFF') writeWord(memory, 'lastActivation', readQueue(server)[0]?.at ?? 0);
    else for (const entry of drainQueue(memory, systemZone)) load(memory, entry, settings.now());
  });
  yield* holding(thread, 'scheduler', 'switchScheduler', () => setSchedulerState(memory, state));
  log(
    server,
    'Note',
    `Event Scheduler: ${state === 'ON' ? `scheduler thread started with id ${SCHEDULER_THREAD}` : 'Stopped'}`,
  );
}

type Occasion = 'alter' | 'other';

/**
 * An event with no next run is still queued, and so runs once more, if the rule failed at the 2038 limit or if the
 * occasion is an ALTER. Otherwise it is left out, and its row goes on reading ENABLED.
 */
function load(memory: Memory, entry: Omit<QueueEntry, 'at'>, now: number, occasion: Occasion = 'other'): void {
  const { schedule, lastExecuted } = entry;
  const planned = plan(schedule, Math.floor(now), lastExecuted);
  if (planned === 'finished' && occasion !== 'alter') return;
  const atOnce = schedule.kind === 'at' ? schedule.at : Math.floor(now);
  enqueue(memory, { ...entry, at: typeof planned === 'number' ? planned : atOnce });
}

/** Throws if the row cannot be read, whatever its status. */
export function loadRow({ memory, systemZone }: Server, row: EventRow, now: number, occasion?: Occasion): void {
  const schedule = requireSchedule(row, systemZone);
  const entry = {
    ...nameOf(row),
    schedule,
    preserve: row.on_completion === 'PRESERVE',
    lastExecuted: row.last_executed,
  };
  if (row.status === 'ENABLED') load(memory, entry, now, occasion);
}

/** For the holder of the metadata mutex. Without a row, a queue entry of that name is left where it is. */
export function* removeEvent(user: CatalogUser, event: QualifiedName): Task<boolean> {
  const { thread } = user;
  if (!(yield* deleteEventRow(user, event))) return false;
  yield* holding(thread, 'queue', 'dropEvent', () => removeEventRuns(thread.memory, event));
  return true;
}

/** MariaDB: `Events::drop_schema_events`. */
export function dropSchemaEvents(user: CatalogUser, database: string): Task {
  const { thread } = user;
  function* queueFirst(): Task {
    yield* holding(thread, 'queue', 'dropSchemaEvents', () => removeDatabaseRuns(thread.memory, database));
    yield* deleteSystemRows(user, EVENT_TABLE, [database]);
  }
  return holding(thread, 'metadata', 'dropSchemaEvents', queueFirst());
}
