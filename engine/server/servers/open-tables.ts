// The tables that name a server and that some thread has open, each with the clone that it was opened with.

import type { Memory, RegionSizes } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { DEFAULT_COLLATION } from '../../types/collations';
import { errors } from '../errors';
import { encodeJson, readJson, writeJson } from '../shared/values';
import { announceChange, isFaulty, lockState, sleepUntil } from './lock';
import type { ServerDefinition } from './table';

const OPEN_TABLES_BYTES = 128 * 1024;

/** The list is short, so it is written whole at each change. A plain lock guards it, and is never held across a step. */
const REGISTRY = { lock: 0, json: 1 } as const;

export const OPEN_TABLE_REGIONS: RegionSizes = { openTables: REGISTRY.json + 1 + OPEN_TABLES_BYTES / 4 };

declare module '../../threads/memory' {
  interface Regions {
    openTables: number;
  }
}

export interface OpenTable {
  /** `database.name` */
  table: string;
  /** As the connection string spells it. */
  server: string;
  thread: number;
  inUse: boolean;
  /** A flush found it in use, so it closes when it is released. */
  isFlushed: boolean;
  clone: ServerDefinition;
}

function underRegistryLock<Result>({ words, at }: Memory, work: (tables: OpenTable[]) => Result): Result {
  const json = at.openTables + REGISTRY.json;
  // Until the first change the region is all zeros.
  return underPlainLock(words, at.openTables + REGISTRY.lock, () => work(words[json] ? readJson(words, json) : []));
}

export const listOpenTables = (memory: Memory): OpenTable[] => underRegistryLock(memory, (tables) => tables);

function change(memory: Memory, edit: (tables: OpenTable[]) => OpenTable[]): void {
  underRegistryLock(memory, (tables) => {
    const json = encodeJson(edit(tables).filter(({ inUse, isFlushed }) => inUse || !isFlushed));
    if (json.bytes.length > OPEN_TABLES_BYTES) throw errors.regionFull('open tables', OPEN_TABLES_BYTES);
    writeJson(memory.words, memory.at.openTables + REGISTRY.json, json);
  });
  announceChange(memory);
}

export function registerTable({ memory, id }: Thread, opened: Pick<OpenTable, 'table' | 'server' | 'clone'>): void {
  change(memory, (tables) => [
    ...tables.filter(({ table, thread }) => table !== opened.table || thread !== id),
    { ...opened, thread: id, inUse: true, isFlushed: false },
  ]);
}

/** Puts a table that the thread still has open into use again, and gives its clone. */
export function reuseTable({ memory, id }: Thread, table: string, server: string): ServerDefinition | undefined {
  const isMine = (open: OpenTable): boolean => open.table === table && open.server === server && open.thread === id;
  change(memory, (tables) => tables.map((open) => (isMine(open) ? { ...open, inUse: true } : open)));
  return listOpenTables(memory).find(isMine)?.clone;
}

export function releaseTables({ memory, id }: Thread): void {
  change(memory, (tables) => tables.map((open) => (open.thread === id ? { ...open, inUse: false } : open)));
}

export function closeAllTables(memory: Memory): void {
  change(memory, () => []);
}

const awaited = (memory: Memory): OpenTable[] => listOpenTables(memory).filter(({ isFlushed }) => isFlushed);

/** A user that waits for the lock can never let go, since the flusher holds it. A real server would time out. */
function isFlushOver(memory: Memory): boolean {
  const { waiting } = lockState(memory);
  const tables = awaited(memory);
  return tables.length === 0 || tables.some(({ thread }) => waiting.includes(thread));
}

const waitForUsers = defineStep(
  'servers-wait-for-users',
  ({ memory }) => sleepUntil(memory, () => isFlushOver(memory)),
  ({ memory }) => isFlushOver(memory),
);

/**
 * Closes every table that names the server, waiting for other threads that use one. Returns whether that worked.
 * MariaDB: `close_cached_connection_tables`.
 */
export function* flushTables(thread: Thread, name: string): Task<boolean> {
  const { memory, id } = thread;
  if (isFaulty(thread, 'flush')) return false;
  change(memory, (tables) =>
    tables.flatMap((open) => {
      const isFlushed = open.isFlushed || DEFAULT_COLLATION.compare(open.server, name) === 0;
      return isFlushed && open.thread === id ? [] : [{ ...open, isFlushed }];
    }),
  );
  if (awaited(memory).length > 0) yield waitForUsers(memory.at.openTables);
  return awaited(memory).length === 0;
}
