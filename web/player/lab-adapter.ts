/** How addresses, links, saved scenes and lessons reach into a lab. They know nothing else of it. */
import type { Player } from './player';
import type { Scene } from './stored/scene-format';

export type FactValue = string | number | boolean | readonly string[];

/** What the engine's state says, by name. Lessons hold these names, so a released one stays. */
export type Facts = Readonly<Record<string, FactValue>>;

/** A ready scene. Its id is its address, `#/<lab>/<id>`, and stored scenes name it, so a released one stays. */
export interface Preset {
  readonly id: string;
  readonly title: string;
}

export interface Captured {
  readonly scene: Scene;
  readonly title: string;
  /** What is on screen and not in the scene, as a sentence. */
  readonly leftOut?: string;
}

export interface LabAdapter {
  /** The lab opens on the first. */
  readonly presets: readonly Preset[];
  /** The kinds of stored scene that it opens. */
  readonly kinds: readonly Scene['kind'][];
  /** Starts the worker, so that it gets ready while the page is being drawn. */
  prepare(): void;
  player(): Player;
  /** The ready scene that the one on screen began as, or else a stand-in that names it. Null until there is one. */
  current(): Preset | null;
  /** Resolves when the scene is open, or the lab has said why it is not. */
  choose(id: string): Promise<void>;
  /** The scene on screen, without any file that the user opened. Null until the lab has one. */
  capture(): Captured | null;
  /** Leaves the playhead at the scene's position. If the engine refuses the scene, this throws and the lab keeps the old one. */
  open(scene: Scene): Promise<void>;
  facts(position: number): Promise<Facts>;
  /** The listener is called whenever the scene or its facts may have changed. */
  subscribe(listener: () => void): () => void;
}

/** The menu's entry for a scene that began as none of the ready ones. */
export const OPENED: Preset = { id: 'opened', title: 'Opened scene' };

export const fileLeftOut = (name: string): string =>
  `${name} is left out, so this is the scene from before you opened it.`;

interface Store {
  subscribe(listener: () => void): () => void;
}

export function subscriberTo(...stores: Store[]): LabAdapter['subscribe'] {
  return (listener) => {
    const stops = stores.map((store) => store.subscribe(listener));
    return () => {
      for (const stop of stops) stop();
    };
  };
}
