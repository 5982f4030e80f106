import { startStorage } from '../storage/start';
import { createMemory, type Memory } from '../threads/memory';
import { type Random, seededRandom } from '../threads/random';
import { runAlone } from '../threads/run-alone';
import { createThread, type Thread } from '../threads/thread';
import { findZone, systemZone, type Zone } from '../time/zone';
import { type Catalog, createCatalog } from './catalog/catalog';
import type { RowFormat } from './catalog/definition';
import { errors } from './errors';
import { restartServer } from './events/lifecycle';
import { createEventMutexes, type StartUpMode } from './events/state';
import { createGrantMutex } from './privileges/reload';

export interface ServerSettings {
  pageSize: number;
  poolBytes: number;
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
  /** Thread 0, for use while no other runs. */
  readonly thread: Thread;
  readonly catalog: Catalog;
  readonly random: Random;
  readonly systemZone: Zone;
}

export function createServer(settings: ServerSettings): Server {
  const { systemZone: zoneName = 'UTC', scheduler = 'OFF' } = settings;
  const hostZone = findZone(zoneName);
  if (!hostZone) throw errors.unknownZone(zoneName);
  const memory = createMemory(settings);
  const thread = createThread(memory, 0);
  startStorage(thread);
  const catalog = runAlone(thread, createCatalog(thread));
  const server = {
    settings,
    memory,
    thread,
    catalog,
    random: seededRandom(settings.seed),
    systemZone: systemZone(hostZone),
  };
  createEventMutexes(thread);
  createGrantMutex(thread);
  restartServer(server, { scheduler });
  return server;
}
