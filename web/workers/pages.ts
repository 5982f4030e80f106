/** The Pages lab's door to the engine. */
import { proxy } from 'comlink';
import type { FileSummary, FileWitness } from '../../engine/index';
import { EngineWorker } from './engine-worker';
import type { PagesApi } from './pages-worker';

export type * from '../../engine/index';

export const pagesEngine = new EngineWorker<PagesApi>(
  () => new Worker(new URL('./pages-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork engine' }),
);

export function openInEngine(file: Blob, witness: FileWitness): Promise<FileSummary | string> {
  return pagesEngine.call(async (api) => api.openFile(file, proxy(witness)));
}
