/** The Privileges lab's door to the engine. */
import type { PrivilegesSession } from '../../engine/index';
import { EngineWorker } from './engine-worker';

export type * from '../../engine/index';

export const privilegesEngine = new EngineWorker<PrivilegesSession>(
  () =>
    new Worker(new URL('./privileges-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork privileges' }),
);
