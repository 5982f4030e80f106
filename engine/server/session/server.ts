// One thread's way into the server: its settings, the shared memory and its own copy of the catalog. The error log is a
// ring of the latest lines in that memory, which any thread can write to.
import { type Memory, type RegionSizes, THREADS_MAX } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import type { Random } from '../../threads/random';
import { createThread, runAlone, type Task, type Thread } from '../../threads/thread';
import { formatTime } from '../../time/wall-time';
import { toWallTime, type Zone } from '../../time/zone';
import type { Catalog, CatalogUser } from '../catalog/catalog';
import type { RowFormat } from '../catalog/definition';
import { readText, writeText } from '../shared/values';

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

const LOG_LINES_MAX = 200;
const LOG_LINE_WORDS = 200;

export const ERROR_LOG_REGIONS: RegionSizes = { errorLog: 2 + LOG_LINES_MAX * LOG_LINE_WORDS };

declare module '../../threads/memory' {
  interface Regions {
    errorLog: number;
  }
}

const LOG = { lock: 0, linesWritten: 1, lines: 2 } as const;

function lineAddress({ at }: Memory, line: number): number {
  return at.errorLog + LOG.lines + (line % LOG_LINES_MAX) * LOG_LINE_WORDS;
}

/** MariaDB: `sql_print_information` and `sql_print_error`. */
export function log({ memory, settings, systemZone }: Server, level: 'Note' | 'ERROR', message: string): void {
  const { words, at } = memory;
  const line = `${formatTime(toWallTime(systemZone, Math.floor(settings.now())))} [${level}] ${message}`;
  underPlainLock(words, at.errorLog + LOG.lock, () => {
    writeText(words, lineAddress(memory, words[at.errorLog + LOG.linesWritten]++), LOG_LINE_WORDS, line);
  });
}

/** Oldest first. It outlasts a restart. */
export function errorLog({ memory }: Server): string[] {
  const { words, at } = memory;
  const written = Atomics.load(words, at.errorLog + LOG.linesWritten);
  const length = Math.min(written, LOG_LINES_MAX);
  return Array.from({ length }, (_, i) => readText(words, lineAddress(memory, written - length + i), LOG_LINE_WORDS));
}

/** Reads tables on a spare thread, untraced. Other threads may be paused, as long as they hold no storage latch. */
export function peek<Result>({ memory, catalog }: Server, read: (user: CatalogUser) => Task<Result>): Result {
  const thread = createThread(memory, THREADS_MAX - 1);
  return runAlone(thread, read({ thread, catalog }));
}
