import type { Memory } from '../../threads/memory';
import type { Random } from '../../threads/random';
import type { Thread } from '../../threads/thread';
import type { Zone } from '../../time/zone';
import type { Catalog } from '../catalog/catalog';
import type { RowFormat } from '../catalog/definition';

export type StartUpMode = 'OFF' | 'ON' | 'DISABLED';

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
