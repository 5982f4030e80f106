/** The Servers lab's door to the engine. */
import type { ServersSession } from '../../engine/index';
import { EngineWorker } from './engine-worker';

export type * from '../../engine/index';

export const serversEngine = new EngineWorker<ServersSession>(
  () => new Worker(new URL('./servers-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork servers' }),
);
