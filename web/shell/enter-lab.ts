/** Gives a lab its scene: the one in the link, or else the one that this tab last had there. From then on it is saved. */
import { whenAnswered } from '../components/answered';
import { keeperOf, type LabName, labOf, sceneOwners } from '../labs/keepers';
import { messageOf } from '../player/command-queue';
import type { Keeper } from '../player/keeper';
import { useFileDrop } from '../player/offered-file';
import { savedSceneName } from '../player/stored/addresses';
import type { Scene } from '../player/stored/scene-format';

interface Entrance {
  readonly lab: LabName;
  readonly packed: string | null;
  readonly isEmbedded: boolean;
  /** The lab has been told which scene to open, and so will not start on its own. */
  onGiven(): void;
  onOpen(): void;
}

/** The formats are no part of a first visit until the lab has answered. */
const formats = (): Promise<typeof import('./saved-scenes')> => import('./saved-scenes');

function hasSavedScene(lab: LabName): boolean {
  try {
    return sessionStorage.getItem(savedSceneName(lab)) !== null;
  } catch {
    return false;
  }
}

async function tryToOpen(what: string, open: () => Promise<void>): Promise<boolean> {
  try {
    await open();
    return true;
  } catch (error) {
    useFileDrop.setState({ problem: `${what} cannot be opened: ${messageOf(error)}.` });
    return false;
  }
}

async function giveScene(
  { lab, packed, isEmbedded, onGiven }: Entrance,
  keeper: Keeper,
  left: AbortSignal,
): Promise<void> {
  function open(scene: Scene): Promise<void> {
    if (labOf(scene) !== lab) throw new Error('its scene is for another lab');
    const opening = keeper.open(scene);
    onGiven();
    return opening;
  }
  const owner = sceneOwners.get(lab);
  sceneOwners.set(lab, 'user');
  if (packed !== null) {
    const isOpen = await tryToOpen('This link', async () => open(await (await formats()).sceneInLink(packed)));
    // What the user does next is not in the link, and a reload should keep it.
    if (isOpen && !isEmbedded && !left.aborted) window.location.replace(`#/${lab}`);
    if (isOpen) return;
  }
  if (owner === 'user') return;
  const isRestored =
    !isEmbedded &&
    hasSavedScene(lab) &&
    (await tryToOpen('The scene that you had here', async () => open((await formats()).savedScene(lab))));
  if (!isRestored && (owner === 'lesson' || packed !== null || hasSavedScene(lab))) keeper.reset();
}

/** Returns the way to leave. */
export function enterLab(entrance: Entrance): () => void {
  const { lab, isEmbedded, onGiven, onOpen } = entrance;
  const left = new AbortController();
  async function enter(): Promise<void> {
    const keeper = await keeperOf(lab);
    if (left.signal.aborted) return;
    await giveScene(entrance, keeper, left.signal);
    if (left.signal.aborted) return;
    onGiven();
    onOpen();
    if (isEmbedded) return;
    await whenAnswered();
    (await formats()).keepSaving(lab, keeper, left.signal);
  }
  // If the lab's code cannot be loaded, showing the lab says so.
  enter().catch(onGiven);
  return () => left.abort();
}
