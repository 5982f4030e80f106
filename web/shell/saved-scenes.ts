/** Each lab's scene is kept in the tab's own storage, so that it survives a reload and no other tab replaces it. */
import type { LabName } from '../labs/registry';
import type { LabAdapter } from '../player/lab-adapter';
import { savedSceneName } from '../player/stored/addresses';
import { unpack } from '../player/stored/link';
import { sceneWithoutPasswords } from '../player/stored/passwords';
import { readScene, writeScene } from '../player/stored/scene-file';
import type { Scene } from '../player/stored/scene-format';
import { createShelf, type Shelf } from '../player/stored/shelf';

/** A long scene takes a while to write, so that waits for a pause, or for the page or the lab to be left. */
const QUIET_MILLISECONDS = 2000;

const shelfOf = (lab: LabName): Shelf<Scene> =>
  createShelf({ name: savedSceneName(lab), storage: () => sessionStorage, read: readScene, write: writeScene });

export const sceneInLink = async (packed: string): Promise<Scene> => readScene(await unpack(packed));

/** Throws if there is one that cannot be read. */
export function savedScene(lab: LabName): Scene | null {
  const shelf = shelfOf(lab);
  const scene = shelf.load();
  if (shelf.isUnreadable()) throw new Error(shelf.problem() ?? 'it is damaged');
  return scene;
}

export function keepSaving(lab: LabName, adapter: LabAdapter, signal: AbortSignal): void {
  if (signal.aborted) return;
  const shelf = shelfOf(lab);
  shelf.load();
  let timer: ReturnType<typeof setTimeout> | undefined;
  function save(): void {
    clearTimeout(timer);
    const captured = adapter.capture();
    if (captured) shelf.save(sceneWithoutPasswords(captured.scene));
  }
  const stop = adapter.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(save, QUIET_MILLISECONDS);
  });
  save();
  window.addEventListener('pagehide', save, { signal });
  document.addEventListener('visibilitychange', save, { signal });
  signal.addEventListener('abort', () => {
    stop();
    save();
  });
}
