// Reading the server definitions: looking one up by its name or through a table that names it, and rebuilding the cache
// from `mysql.servers`. Nothing is ever connected to. statements/servers.ts has CREATE, ALTER and DROP SERVER.
import type { Task, Thread } from '../../threads/thread';
import type { CatalogTable } from '../catalog/catalog';
import { findTable } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { errors, SqlError } from '../errors';
import { log, peek, type Server } from '../session/server';
import { allocateEntry, cloneEntry, emptyCache, findEntry, linkEntry, listEntries, poolBytesUsed } from './cache';
import { isFaulty, type LockState, lockState, pause, resetLock, underServersLock } from './lock';
import {
  closeAllTables,
  listOpenTables,
  type OpenTable,
  registerTable,
  releaseTables,
  reuseTable,
} from './open-tables';
import { cutName, readServerRows, type ServerDefinition } from './table';

function* search(thread: Thread, name: string): Task<ServerDefinition | null> {
  yield* pause(thread, 'servers-lookup-search');
  const entry = findEntry(thread.memory, name);
  if (entry === 0) return null;
  yield* pause(thread, 'servers-lookup-clone');
  return cloneEntry(thread.memory, entry);
}

/** The clone outlives the entry, and never sees a change to it. MariaDB: `get_server_by_name`. */
export function* lookUpServer(_server: Server, thread: Thread, name: string): Task<ServerDefinition | null> {
  return name === '' ? null : yield* underServersLock(thread, 'lookup', search(thread, name));
}

/** The table is registered before the lock is released, so that no flush can miss it. */
function* searchAndRegister(thread: Thread, table: string, server: string): Task<ServerDefinition | null> {
  const clone = yield* search(thread, server);
  if (clone) registerTable(thread, { table, server, clone });
  return clone;
}

/** Empty if the table's connection string names none. */
export const serverNamedBy = ({ definition }: CatalogTable): string => (definition.connection ?? '').split(/[/\\]/)[0];

/** Leaves the table in use. Its server is looked up unless the thread still has the table open. */
export function* openRemoteTable({ catalog }: Server, thread: Thread, name: QualifiedName): Task<ServerDefinition> {
  const found = yield* findTable({ thread, catalog }, name);
  if (!found) throw errors.noSuchTable(name.database, name.name);
  const table = `${name.database}.${name.name}`;
  const server = serverNamedBy(found);
  if (server === '') throw errors.namesNoServer(table);
  const clone =
    reuseTable(thread, table, server) ??
    (yield* underServersLock(thread, 'lookup', searchAndRegister(thread, table, server)));
  if (!clone) throw errors.unknownServer(cutName(server));
  return { ...clone };
}

/** The thread's tables stay open, unless a flush is waiting for them. */
export function* releaseRemoteTables(thread: Thread): Task {
  yield* pause(thread, 'servers-release-tables');
  releaseTables(thread);
}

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

/**
 * Returns the error that stopped it, if any. It runs at start-up and at FLUSH PRIVILEGES. MariaDB: `servers_reload`.
 */
export function reloadServers(server: Server, thread: Thread): Task<SqlError | null> {
  return underServersLock(thread, 'reload', reload(server, thread));
}

/** MariaDB: `servers_init`. */
export function* startServers(server: Server, readsTable: boolean): Task {
  resetLock(server.memory);
  emptyCache(server.memory);
  closeAllTables(server.memory);
  if (readsTable) yield* reloadServers(server, server.thread);
}

export interface ServersState {
  table: ServerDefinition[];
  cache: ServerDefinition[];
  poolBytes: number;
  lock: LockState;
  openTables: Pick<OpenTable, 'table' | 'server' | 'thread' | 'inUse'>[];
}

/** Does not take THR_LOCK_servers, so it shows an operation half done. */
export function peekServers(server: Server): ServersState {
  const { memory } = server;
  return {
    table: peek(server, readServerRows),
    cache: listEntries(memory),
    poolBytes: poolBytesUsed(memory),
    lock: lockState(memory),
    openTables: listOpenTables(memory).map(({ table, server, thread, inUse }) => ({ table, server, thread, inUse })),
  };
}
