import { startStorage } from '../storage/start';
import { createMemory, type Memory } from '../threads/memory';
import { type Random, seededRandom } from '../threads/random';
import { runAlone } from '../threads/run-alone';
import { createThread, type Thread } from '../threads/thread';
import { findZone, systemZone, type Zone } from '../time/zone';
import { type Catalog, createCatalog, openCatalog } from './catalog/catalog';
import type { RowFormat } from './catalog/definition';
import { errors } from './errors';
import { restartServer } from './events/lifecycle';
import { createEventMutexes, type StartUpMode } from './events/state';
import { createGrantMutex } from './privileges/reload';

export interface ServerSettings {
  pageSize: number;
  poolBytes: number;
  /** The size of the redo log. Without one, nothing survives a crash. */
  logBytes?: number;
  defaultRowFormat: RowFormat;
  /** Decides what RAND() gives without a seed of its own. */
  seed: number;
  /** Seconds since 1970. */
  now: () => number;
  /** The host's zone, which `SYSTEM` stands for. UTC by default. */
  systemZone?: string;
  /** The event scheduler at start-up. OFF by default. */
  scheduler?: StartUpMode;
}

export interface Server {
  readonly settings: ServerSettings;
  readonly memory: Memory;
  /** The thread that start-up and scripts run on. */
  readonly thread: Thread;
  readonly catalog: Catalog;
  readonly random: Random;
  readonly systemZone: Zone;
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
export function startServices(server: Server): void {
  createEventMutexes(server.thread);
  createGrantMutex(server.thread);
  restartServer(server, { scheduler: server.settings.scheduler ?? 'OFF' });
}

export function createServer(settings: ServerSettings): Server {
  const thread = createThread(createMemory(settings), 0);
  startStorage(thread);
  const server = assemble(thread, runAlone(thread, createCatalog(thread)), settings);
  startServices(server);
  return server;
}
