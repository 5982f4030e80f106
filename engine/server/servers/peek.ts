// The table, the cache, the lock and the open tables as plain data, for pictures.
import { peek } from '../session/peek';
import type { Server } from '../session/server';
import { listEntries, poolBytesUsed } from './cache';
import { type LockState, lockState } from './lock';
import { listOpenTables, type OpenTable } from './open-tables';
import { readServerRows, type ServerDefinition } from './table';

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
