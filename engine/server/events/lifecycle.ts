// Starting the scheduler with the server, and switching it on and off.
import { runAlone } from '../../threads/run-alone';
import type { Task, Thread } from '../../threads/thread';
import { log } from '../error-log';
import { errors, SqlError } from '../errors';
import { reloadGrants } from '../privileges/reload';
import type { Server } from '../server';
import { startServers } from '../servers/reload';
import { load, loadRow } from './load';
import { drainQueue, readQueue } from './queue';
import { holding, type StartUpMode, schedulerState, setSchedulerState, writeWord } from './state';
import { type EventRow, readEventRows } from './table';

export const SCHEDULER_THREAD = 1;

interface StartUpOptions {
  scheduler: StartUpMode;
  /** Makes the check of the system tables fail, for this start only. */
  damaged?: boolean;
  /** Leaves the cache of server definitions empty. */
  skipsServers?: boolean;
}

/**
 * The tables stay, and grants and servers are read from them.
 * The queue is lost and loaded afresh, so the runs that fell due meanwhile are lost too.
 */
export function restartServer(server: Server, options: StartUpOptions): void {
  runAlone(server.thread, reloadGrants(server));
  runAlone(server.thread, startServers(server, !options.skipsServers));
  runAlone(server.thread, holding(server.thread, 'metadata', 'startUp', startUp(server, options)));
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
