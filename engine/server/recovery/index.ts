// Starting a server from what a crash left. docs/recovery.md has the protocol.
import { checkpoint } from '../../storage/redo/checkpoint';
import { type ReplayEvent, replayLog } from '../../storage/redo/replay';
import { startStorage } from '../../storage/start';
import { advance } from '../../storage/table/dictionary';
import { createMemory, type Memory, type MemoryHandle } from '../../threads/memory';
import { runAlone } from '../../threads/run-alone';
import { createThread } from '../../threads/thread';
import { listTables } from '../catalog/catalog';
import { existingSystemTable } from '../catalog/system-table';
import { readEventRows } from '../events/table';
import { grantsOf } from '../privileges/cache';
import { tablesBySpace } from '../rows/purge';
import { type Server, type ServerSettings, serverOn, startServices } from '../server';
import { listEntries } from '../servers/cache';
import { freeOrphans, purgeMarked, type UndoEvent, undoUnfinished } from './clean-up';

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
  const memory = createMemory(durable);
  const tell = (event: RecoveryEvent): void => report?.(event, memory);
  const thread = createThread(memory, 0);
  startStorage(thread);
  const unfinished = replayLog(thread, durable, tell);

  // The catalog says how to read every other table, so it is mended first.
  const catalogTable = existingSystemTable();
  runAlone(thread, undoUnfinished(thread, unfinished, [catalogTable], tell));
  advance(memory, 'catalogVersion');
  const server = serverOn(memory, settings);
  const tables = runAlone(thread, tablesBySpace(server));
  runAlone(thread, freeOrphans(thread, tables));
  const others = [...tables.values()].filter(({ place }) => place.space !== catalogTable.place.space);
  runAlone(thread, undoUnfinished(thread, unfinished, others, tell));
  const records = [...tables.values()].reduce((sum, table) => sum + runAlone(thread, purgeMarked(thread, table)), 0);
  tell({ kind: 'purged', records });
  tell({ kind: 'reloaded', what: 'catalog', count: runAlone(thread, listTables(server)).length });

  startServices(server);
  tell({ kind: 'reloaded', what: 'events', count: runAlone(thread, readEventRows(server)).length });
  tell({ kind: 'reloaded', what: 'grants', count: grantsOf(server).accounts.length });
  tell({ kind: 'reloaded', what: 'servers', count: listEntries(memory).length });
  runAlone(thread, checkpoint(thread));
  return server;
}
