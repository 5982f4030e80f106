// Starting a server: a new one, the same one again, or from what a crash left. docs/recovery.md has that protocol.

import type { StorageSizes } from '../storage/handler';
import {
  checkpoint,
  createStorageMemory,
  freeOrphans,
  purgeMarked,
  type ReplayEvent,
  replayLog,
  startStorage,
  type UndoEvent,
  undoUnfinished,
} from '../storage/handler';
import type { Memory, MemoryHandle } from '../threads/memory';
import { seededRandom } from '../threads/random';
import type { Thread } from '../threads/thread';
import { createThread, runAlone } from '../threads/thread';
import { findZone, systemZone } from '../time/zone';
import type { Catalog } from './catalog/catalog';
import { CATALOG_REGIONS, createCatalog, listTables, openCatalog, recoverCatalog } from './catalog/catalog';
import { existingSystemTable } from './catalog/system-table';
import { errors } from './errors';
import type { StartUpOptions } from './events/lifecycle';
import { startEvents } from './events/lifecycle';
import { queueRegions } from './events/queue';
import { createEventMutexes, SCHEDULER_REGIONS } from './events/state';
import { readEventRows } from './events/table';
import { GRANT_REGIONS, grantsOf } from './grants/cache';
import { createGrantMutex, reloadGrants } from './grants/tables';
import { TABLE_LOCK_REGIONS } from './mdl/table-lock';
import { tablesBySpace } from './purge';
import { listEntries, SERVER_CACHE_REGIONS } from './servers/cache';
import { SERVER_LOCK_REGIONS } from './servers/lock';
import { OPEN_TABLE_REGIONS } from './servers/open-tables';
import { startServers } from './servers/servers';
import type { Server, ServerSettings } from './session/server';
import { ERROR_LOG_REGIONS } from './session/server';

function createServerMemory(sizes: StorageSizes): Memory {
  return createStorageMemory(sizes, {
    ...TABLE_LOCK_REGIONS,
    ...CATALOG_REGIONS,
    ...ERROR_LOG_REGIONS,
    ...GRANT_REGIONS,
    ...SERVER_LOCK_REGIONS,
    ...SERVER_CACHE_REGIONS,
    ...OPEN_TABLE_REGIONS,
    ...SCHEDULER_REGIONS,
    ...queueRegions(sizes.poolBytes),
  });
}

function assemble(thread: Thread, catalog: Catalog, settings: ServerSettings): Server {
  const { systemZone: zoneName = 'UTC' } = settings;
  const hostZone = findZone(zoneName);
  if (!hostZone) throw errors.unknownZone(zoneName);
  const random = seededRandom(settings.seed + thread.id);
  return { settings, memory: thread.memory, thread, catalog, random, systemZone: systemZone(hostZone) };
}

/** One thread's way into a server whose memory exists. It touches nothing: the catalog is read on first use. */
export function serverOn(memory: Memory, settings: ServerSettings, threadId = 0): Server {
  return assemble(createThread(memory, threadId), openCatalog(), settings);
}

/** Starts what lies above storage, and loads grants, servers and events from their tables. No other thread may run. */
function startServices(server: Server): void {
  createEventMutexes(server.thread);
  createGrantMutex(server.thread);
  restartServer(server, { scheduler: server.settings.scheduler ?? 'OFF' });
}

export function createServer(settings: ServerSettings): Server {
  const thread = createThread(createServerMemory(settings), 0);
  startStorage(thread);
  const server = assemble(thread, runAlone(thread, createCatalog(thread)), settings);
  startServices(server);
  return server;
}

/**
 * The tables stay, and grants and servers are read from them.
 * The queue is lost and loaded afresh, so the runs that fell due meanwhile are lost too.
 */
export function restartServer(server: Server, options: StartUpOptions): void {
  runAlone(server.thread, reloadGrants(server));
  runAlone(server.thread, startServers(server, !options.skipsServers));
  runAlone(server.thread, startEvents(server, options));
}

/** `reloaded` counts the users' tables, the events, the accounts and roles, and the server definitions. */
export type RecoveryEvent =
  | ReplayEvent
  | UndoEvent
  | { kind: 'purged'; records: number }
  | { kind: 'reloaded'; what: 'catalog' | 'events' | 'grants' | 'servers'; count: number };

/**
 * Every thread of the crashed server must have stopped. Its disk and log are only read, and the new server has its own
 * of the same sizes, so a recovery that is cut short can simply be begun again.
 */
export function recoverServer(
  { durable }: MemoryHandle,
  settings: ServerSettings,
  report?: (event: RecoveryEvent, memory: Memory) => void,
): Server {
  if (!durable) throw new Error('This server kept no redo log, so nothing can be recovered. Start it with logBytes.');
  const memory = createServerMemory(durable);
  const tell = (event: RecoveryEvent): void => report?.(event, memory);
  const thread = createThread(memory, 0);
  startStorage(thread);
  const unfinished = replayLog(thread, durable, tell);

  // The catalog says how to read every other table, so it is mended first.
  const catalogTable = existingSystemTable();
  runAlone(thread, undoUnfinished(thread, unfinished, [catalogTable], tell));
  const server = serverOn(memory, settings);
  runAlone(thread, recoverCatalog(server));
  const tables = runAlone(thread, tablesBySpace(server));
  runAlone(thread, freeOrphans(thread, tables));
  const others = [...tables.values()].filter(({ place }) => place.space !== catalogTable.place.space);
  runAlone(thread, undoUnfinished(thread, unfinished, others, tell));
  const records = [...tables.values()].reduce((sum, table) => sum + runAlone(thread, purgeMarked(thread, table)), 0);
  tell({ kind: 'purged', records });
  tell({ kind: 'reloaded', what: 'catalog', count: runAlone(thread, listTables(server)).length });

  startServices(server);
  tell({ kind: 'reloaded', what: 'events', count: runAlone(thread, readEventRows(server)).length });
  tell({ kind: 'reloaded', what: 'grants', count: grantsOf(server).accounts.all().length });
  tell({ kind: 'reloaded', what: 'servers', count: listEntries(memory).length });
  runAlone(thread, checkpoint(thread));
  return server;
}
