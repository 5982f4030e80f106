// Rebuilding the cache from the table: at start-up, at FLUSH PRIVILEGES, and after each ALTER SERVER.
import type { Task, Thread } from '../../threads/thread';
import { errors, SqlError } from '../errors';
import { log } from '../session/error-log';
import type { Server } from '../session/server';
import { allocateEntry, emptyCache, linkEntry } from './cache';
import { resetLock, underServersLock } from './lock';
import { closeAllTables } from './open-tables';
import { isFaulty, pause } from './steps';
import { readServerRows } from './table';

/** Fills an empty cache, and returns the error that stopped it. A failure leaves the cache empty. */
export function* addRows({ memory, catalog }: Server, thread: Thread): Task<SqlError | null> {
  if (isFaulty(thread, 'reloadAddRows')) return errors.outOfResources();
  try {
    for (const row of yield* readServerRows({ thread, catalog })) linkEntry(memory, allocateEntry(memory, row));
    return null;
  } catch (error) {
    emptyCache(memory);
    if (error instanceof SqlError) return error;
    throw error;
  }
}

function* reload(server: Server, thread: Thread): Task<SqlError | null> {
  yield* pause(thread, 'servers-reload-open-table');
  if (isFaulty(thread, 'reloadOpenTable')) {
    const failure = errors.cannotOpen('servers');
    log(server, 'ERROR', `Can't open and lock privilege tables: ${failure.message}`);
    return failure;
  }
  yield* pause(thread, 'servers-reload-empty-cache');
  emptyCache(server.memory);
  yield* pause(thread, 'servers-reload-add-rows');
  const failure = yield* addRows(server, thread);
  yield* pause(thread, 'servers-reload-close-table');
  return failure;
}

/** Returns the error that stopped it, if any. */
export function reloadServers(server: Server, thread: Thread): Task<SqlError | null> {
  return underServersLock(thread, 'reload', reload(server, thread));
}

export function* startServers(server: Server, readsTable: boolean): Task {
  resetLock(server.memory);
  emptyCache(server.memory);
  closeAllTables(server.memory);
  if (readsTable) yield* reloadServers(server, server.thread);
}
