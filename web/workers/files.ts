/** The door to the readers of users' files. */
import { proxy } from 'comlink';
import { EngineWorker } from './engine-worker';
import type { Content, FilesApi } from './files-worker';

export type { Content };

const filesEngine = new EngineWorker<FilesApi>(
  () => new Worker(new URL('./files-worker.ts', import.meta.url), { type: 'module', name: 'Latchwork files' }),
);

export const stopReading = (): void => filesEngine.stop();

/** One file at a time: a second one stops the first. */
export async function readContent(
  file: Blob,
  wantsDefinition: boolean,
  progress: (share: number) => void,
): Promise<Content> {
  stopReading();
  const content = await filesEngine.call(async (api) => api.read(file, wantsDefinition, proxy(progress)));
  stopReading();
  return content;
}
