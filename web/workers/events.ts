/** The Events lab's door to the engine. */
import { EngineWorker } from './engine-worker';
import type { EventsApi } from './events-worker';

export type * from '../../engine/index';

export const eventsEngine = new EngineWorker<EventsApi>(
  () => new Worker(new URL('./events-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork events' }),
);
