import { startStorage } from '../storage/start';
import { createMemory, type Memory } from '../threads/memory';
import { type Random, seededRandom } from '../threads/random';
import { runAlone } from '../threads/run-alone';
import { createThread, type Thread } from '../threads/thread';
import { type Catalog, createCatalog } from './catalog/catalog';
import type { RowFormat } from './catalog/definition';

export interface ServerSettings {
  pageSize: number;
  poolBytes: number;
  defaultRowFormat: RowFormat;
  /** Decides what RAND() gives without a seed of its own. */
  seed: number;
  /** Seconds since 1970. */
  now: () => number;
}

export interface Server {
  readonly settings: ServerSettings;
  readonly memory: Memory;
  /** Thread 0, for use while no other runs. */
  readonly thread: Thread;
  readonly catalog: Catalog;
  readonly random: Random;
}

export function createServer(settings: ServerSettings): Server {
  const memory = createMemory(settings);
  const thread = createThread(memory, 0);
  startStorage(thread);
  const catalog = runAlone(thread, createCatalog(thread));
  return { settings, memory, thread, catalog, random: seededRandom(settings.seed) };
}
