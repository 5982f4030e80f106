/**
 * A lab's page. It gives the lab the scene that its address asks for, and from then on keeps that scene saved and the
 * address true. Scenes are saved in the tab's own storage, so that each survives a reload and no other tab replaces it.
 */

import { type ReactElement, Suspense, useEffect, useMemo, useState } from 'react';
import ui from '../components/styles/ui.module.css';
import { messageOf } from '../components/wording';
import { adapterOf, LABS, type LabName, labOf, sceneOwners, viewOf } from '../labs/registry';
import type { LabAdapter } from '../player/lab-adapter';
import { useFileDrop } from '../player/offered-file';
import { createShelf, type Shelf } from '../player/stored/documents';
import { presetHash, savedSceneName, unpack } from '../player/stored/link';
import { sceneWithoutPasswords } from '../player/stored/passwords';
import { readScene, type Scene, writeScene } from '../player/stored/scene-format';
import { SurroundingsContext } from '../player/surroundings';

/** A long scene takes a while to write, so that waits for a pause, or for the page or the lab to be left. */
const QUIET_MILLISECONDS = 2000;

const shelfOf = (lab: LabName): Shelf<Scene> =>
  createShelf({ name: savedSceneName(lab), storage: () => sessionStorage, read: readScene, write: writeScene });

const sceneInLink = async (packed: string): Promise<Scene> => readScene(await unpack(packed));

/** Throws if there is one that cannot be read. */
function savedScene(lab: LabName): Scene | null {
  const shelf = shelfOf(lab);
  const scene = shelf.load();
  if (shelf.isUnreadable()) throw new Error(shelf.problem() ?? 'it is damaged');
  return scene;
}

function keepSaving(lab: LabName, adapter: LabAdapter, signal: AbortSignal): void {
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

export interface Entrance {
  readonly lab: LabName;
  readonly preset: string | null;
  readonly packed: string | null;
  readonly isEmbedded: boolean;
}

/** The scene that each entry of the browser's history had when it was left, so that Back loses no work. */
const leftScenes = new Map<string, Scene>();

function historyEntry(): string {
  const entry: unknown = window.history.state?.entry;
  if (typeof entry === 'string') return entry;
  window.history.replaceState({ entry: String(Math.random()) }, '');
  return historyEntry();
}

const complain = (problem: string): void => useFileDrop.setState({ problem });

async function giveScene(entrance: Entrance, adapter: LabAdapter, entry: string, left: AbortSignal): Promise<void> {
  const { lab, preset, packed, isEmbedded } = entrance;
  async function opens(what: string, find: () => Scene | null | Promise<Scene>): Promise<boolean> {
    try {
      const scene = await find();
      if (scene && labOf(scene) !== lab) throw new Error('its scene is for another lab');
      if (scene) await adapter.open(scene);
      return scene !== null;
    } catch (error) {
      complain(`${what} cannot be opened: ${messageOf(error)}.`);
      return false;
    }
  }
  const held = sceneOwners.get(lab) === 'user' ? adapter.current() : null;
  sceneOwners.set(lab, 'user');
  if (packed !== null && (await opens('This link', () => sceneInLink(packed)))) {
    // What the user does next is not in the link, and a reload should keep it.
    if (!isEmbedded && !left.aborted) window.location.replace(`#/${lab}`);
    return;
  }
  const wanted = adapter.presets.find(({ id }) => id === preset)?.id;
  if (preset !== null && !wanted) complain(`This lab has no scene called “${preset}”. Pick one from the Scene menu.`);

  const earlier = leftScenes.get(entry);
  if (held && (earlier ? earlier.preset === adapter.capture()?.scene.preset : !wanted || wanted === held.id)) return;
  function own(): Scene | null {
    const saved = earlier ?? (held || isEmbedded ? null : savedScene(lab));
    return !wanted || saved?.preset === wanted ? saved : null;
  }
  if (!(await opens('The scene that you had here', own))) await adapter.choose(wanted ?? adapter.presets[0].id);
}

/** A lab can go to another of its scenes by itself, and a reload should not then go back to the one in the address. */
function followScene(lab: LabName, adapter: LabAdapter, signal: AbortSignal): void {
  let address = window.location.hash;
  const stop = adapter.subscribe(() => {
    const current = adapter.current();
    const hash = current && adapter.presets.includes(current) ? presetHash(lab, current.id) : `#/${lab}`;
    if (window.location.hash !== address || hash === address) return;
    address = hash;
    window.history.replaceState(window.history.state, '', hash);
  });
  signal.addEventListener('abort', stop);
}

/** Returns the way to leave. */
function enterLab(entrance: Entrance, onOpen: () => void): () => void {
  const { lab, preset, packed, isEmbedded } = entrance;
  const [left, entry] = [new AbortController(), historyEntry()];
  async function enter(): Promise<void> {
    const adapter = await adapterOf(lab);
    if (left.signal.aborted) return;
    await giveScene(entrance, adapter, entry, left.signal);
    if (left.signal.aborted) return;
    onOpen();
    if (isEmbedded) return;
    keepSaving(lab, adapter, left.signal);
    if (preset !== null) followScene(lab, adapter, left.signal);
    left.signal.addEventListener('abort', () => {
      const scene = adapter.capture()?.scene;
      if (scene && packed === null) leftScenes.set(entry, scene);
    });
  }
  // If the lab's code cannot be loaded, its view cannot either, and says so.
  enter().catch(onOpen);
  return () => left.abort();
}

export function LabPage({ lab, preset, packed, isEmbedded }: Entrance): ReactElement {
  const entrance = useMemo(() => ({ lab, preset, packed, isEmbedded }), [lab, preset, packed, isEmbedded]);
  const [entered, setEntered] = useState<Entrance | null>(null);
  useEffect(() => enterLab(entrance, () => setEntered(entrance)), [entrance]);
  const surroundings = useMemo(() => {
    const tools = entrance.isEmbedded && (
      <a className={ui.link} href={window.location.hash.replace(/[?&]embed/, '')} target="_blank" rel="noopener">
        Open in Latchwork
      </a>
    );
    return { tools, isBare: entrance.isEmbedded, isOpening: entered !== entrance };
  }, [entrance, entered]);
  const View = viewOf(lab);
  return (
    <SurroundingsContext value={surroundings}>
      <title>{`${LABS[lab].title} · Latchwork`}</title>
      <Suspense fallback={<main className={ui.notice} aria-busy="true" />}>
        <View />
      </Suspense>
    </SurroundingsContext>
  );
}
