import type { Task, Thread } from '../../threads/thread';
import { errors, SqlError } from '../errors';
import { log } from '../session/error-log';
import type { Server, StartUpMode } from '../session/server';
import { load, loadRow } from './load';
import { drainQueue, readQueue } from './queue';
import { holding, schedulerState, setSchedulerState, writeWord } from './state';
import { type EventRow, readEventRows } from './table';

export const SCHEDULER_THREAD = 1;

export interface StartUpOptions {
  scheduler: StartUpMode;
  /** Makes the check of the system tables fail, for this start only. */
  damaged?: boolean;
  /** Leaves the cache of server definitions empty. */
  skipsServers?: boolean;
}

export function startEvents(server: Server, options: StartUpOptions): Task {
  return holding(server.thread, 'metadata', 'startUp', startUp(server, options));
}

function* startUp(server: Server, { scheduler, damaged }: StartUpOptions): Task {
  const { thread, memory } = server;
  for (const word of ['queueLength', 'workers', 'executed', 'isWaiting', 'lastActivation'] as const)
    writeWord(memory, word, 0);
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

/** The first row that cannot be read ends the load. */
function loadRows(server: Server, rows: EventRow[]): void {
  try {
    for (const row of rows) loadRow(server, row, server.settings.now());
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    const cause = 'The table probably contains bad data or is corrupted';
    log(server, 'ERROR', `Event Scheduler: Error while loading events from mysql.event. ${cause}`);
  }
}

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
