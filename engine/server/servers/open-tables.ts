// The tables that name a server and that some thread has open, each with the clone that it was opened with.
import type { Memory, RegionSizes } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { DEFAULT_COLLATION } from '../../types/collations';
import { errors } from '../errors';
import { DOCUMENT_HEADER_WORDS, defineDocument } from '../shared/values';
import { announceChange, isFaulty, lockState, sleepUntil } from './lock';
import type { ServerDefinition } from './table';

const OPEN_TABLES_BYTES = 128 * 1024;

export const OPEN_TABLE_REGIONS: RegionSizes = { openTables: DOCUMENT_HEADER_WORDS + OPEN_TABLES_BYTES / 4 };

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

const registry = defineDocument<OpenTable[]>({
  address: ({ at }) => at.openTables,
  bytesMax: OPEN_TABLES_BYTES,
  initial: [],
  overflow: () => errors.regionFull('open tables', OPEN_TABLES_BYTES),
});

export const listOpenTables = (memory: Memory): OpenTable[] => registry.read(memory).value;

function change(memory: Memory, edit: (tables: OpenTable[]) => OpenTable[]): void {
  registry.update(memory, (tables) => edit(tables).filter(({ inUse, isFlushed }) => inUse || !isFlushed));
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

/** Closes every table that names the server, waiting for other threads that use one. Returns whether that worked. */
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
