/** What names a live server, and how a thread reaches it. */
import type { Server, ServerSettings } from '../../server/session/server';
import { serverOn } from '../../server/start-up';
import { attachMemory, type MemoryHandle } from '../../threads/memory';
import type { Workload } from './choices';
import { liveClock } from './control';

export interface LiveSetup {
  readonly workload: Workload;
  readonly connections: number;
  readonly seed: number;
  /** The zone of the events. */
  readonly zone: string;
  /** Simulated seconds since 1970. */
  readonly start: number;
  /** Whether a latch taken out of order stops the thread. */
  readonly checksOrder: boolean;
  readonly faults?: readonly string[];
  /** 4096 by default, so that splits are frequent. */
  readonly pageSize?: number;
  /** The most rows that the connections keep in `live.orders`; 3000 by default. */
  readonly rowsMax?: number;
}

/** It can be posted to a worker. */
export interface LiveHandle {
  readonly setup: LiveSetup;
  readonly memory: MemoryHandle;
  /** The world outside the server, which a crash spares: the clock, the stop flag and the clients' ledger. */
  readonly control: Int32Array;
}

const POOL_BYTES = 16 * 2 ** 20;
const LOG_BYTES = 2 ** 20;

export function settingsOf(handle: Omit<LiveHandle, 'memory'>): ServerSettings {
  const { pageSize = 4096, seed } = handle.setup;
  return {
    pageSize,
    poolBytes: POOL_BYTES,
    logBytes: LOG_BYTES,
    defaultRowFormat: 'dynamic',
    seed,
    now: () => liveClock(handle),
    scheduler: 'ON',
  };
}

/** The server as one thread sees it, with a copy of the catalog of its own. */
export function attachLive(handle: LiveHandle, threadId: number): Server {
  return serverOn(attachMemory(handle.memory), settingsOf(handle), threadId);
}
