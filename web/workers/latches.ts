/** The door to the engine for the Latches and RW locks labs. */
import { proxy } from 'comlink';
import type { LatchSetup, SearchProgress } from '../../engine/index';
import { EngineWorker } from './engine-worker';
import type { LatchesApi } from './latches-worker';

export type * from '../../engine/index';
export type LatchesEngine = EngineWorker<LatchesApi>;
export type SearchResult = ReturnType<LatchesApi['explore']>;

/** Every worker is started from the page, because one started by a blocked worker might never run. */
export function latchesEngine(): LatchesEngine {
  return new EngineWorker(
    () => new Worker(new URL('./latches-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork latches' }),
  );
}

export function search(
  engine: LatchesEngine,
  setup: LatchSetup,
  report: (progress: SearchProgress) => void,
): Promise<SearchResult> {
  return engine.call((api) => api.explore(setup, proxy(report)));
}
