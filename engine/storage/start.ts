import { THREAD_AND_LATCH_REGIONS } from '../latches/lifecycle';
import type { Memory, RegionSizes } from '../threads/memory';
import { createMemory } from '../threads/memory';
import type { Thread } from '../threads/thread';
import { TREE_REGIONS } from './btree/tree';
import { poolRegions, startPool } from './buffer/buffer-pool';
import { COUNTER_REGIONS, startDictionary } from './counters';
import { ROW_LOCK_REGIONS } from './lock/row-locks';
import { createDisk } from './log/disk';
import { LOG_REGIONS, startLog } from './log/log';
import { PURGE_REGIONS } from './undo/purge';

export interface StorageSizes {
  readonly poolBytes: number;
  /** Without a redo log, nothing survives a crash. */
  readonly logBytes?: number;
}

/** `above` are the regions of whatever runs on top of storage. */
export function createStorageMemory({ poolBytes, logBytes }: StorageSizes, above: RegionSizes = {}): Memory {
  const own = { ...COUNTER_REGIONS, ...LOG_REGIONS, ...TREE_REGIONS, ...ROW_LOCK_REGIONS, ...PURGE_REGIONS };
  const disk = logBytes === undefined ? undefined : createDisk(poolBytes, logBytes);
  return createMemory({ ...THREAD_AND_LATCH_REGIONS, ...own, ...above, ...poolRegions(poolBytes) }, poolBytes, disk);
}

/** Prepares fresh memory. One thread does this before any other starts. */
export function startStorage(thread: Thread): void {
  startPool(thread);
  startLog(thread);
  startDictionary(thread);
}
