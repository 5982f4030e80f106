/** The Live server lab's door to the engine. */
import type { LiveSession } from '../../engine/index';
import { EngineWorker } from './engine-worker';

export type * from '../../engine/index';
export type LiveEngine = EngineWorker<LiveSession>;

export function liveEngine(): LiveEngine {
  return new EngineWorker(
    () => new Worker(new URL('./live-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork live' }),
  );
}
