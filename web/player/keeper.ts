/** How links, saved scenes and lessons reach into a lab. Each lab has one keeper, and they know nothing else of it. */
import type { Player } from './player';
import type { Scene } from './stored/scene-format';

export type FactValue = string | number | boolean | readonly string[];

/** What the engine's state says, by name. Lessons hold these names, so a released one stays. */
export type Facts = Readonly<Record<string, FactValue>>;

export interface Captured {
  readonly scene: Scene;
  readonly title: string;
  /** What is on screen and not in the scene, as a sentence. */
  readonly leftOut?: string;
}

export interface Keeper {
  player(): Player;
  /** The scene on screen, without any file that the user opened. Null until the lab has one. */
  capture(): Captured | null;
  /** Leaves the playhead at the scene's position. If the engine refuses the scene, this throws and the lab keeps the old one. */
  open(scene: Scene): Promise<void>;
  /** Goes back to the scene that the lab opens on. */
  reset(): void;
  facts(position: number): Promise<Facts>;
  /** The listener is called whenever the scene or its facts may have changed. */
  subscribe(listener: () => void): () => void;
}

/** The menu's entry for a scene that began as none of the ready ones. */
export const OPENED = { id: 'opened', title: 'Opened scene', note: 'This scene came from a link or a file.' } as const;

export const fileLeftOut = (name: string): string =>
  `${name} is left out, so this is the scene from before you opened it.`;

export const positionOf = ({ position }: Scene): number => (position === 'end' ? Number.POSITIVE_INFINITY : position);

interface Store {
  subscribe(listener: () => void): () => void;
}

export function subscriberTo(...stores: Store[]): Keeper['subscribe'] {
  return (listener) => {
    const stops = stores.map((store) => store.subscribe(listener));
    return () => {
      for (const stop of stops) stop();
    };
  };
}
