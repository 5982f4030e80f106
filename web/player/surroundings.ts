/** What the page around a lab asks of its frame. */
import { createContext, type ReactNode } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { settingsStorage } from '../components/settings';

export interface Surroundings {
  /** A lesson's card, which stands beside the stage. */
  readonly guide?: ReactNode;
  /** The name of the part that the lesson speaks of. */
  readonly point?: string;
  readonly hidesControls?: boolean;
  /** Only the stage and the player, for an embed. */
  readonly isBare?: boolean;
  /** A scene is on its way to the lab. */
  readonly isOpening?: boolean;
  /** Beside the transport. */
  readonly tools?: ReactNode;
}

export const SurroundingsContext = createContext<Surroundings>({});

interface Mode {
  readonly isPresenting: boolean;
  /** The dock, while presenting. */
  readonly showsControls: boolean;
  /** The lesson editor is open. */
  readonly isWriting: boolean;
}

export const useMode = create<Mode>(() => ({ isPresenting: false, showsControls: false, isWriting: false }));

/** Details stays open for whoever opens it, in every lab and on the next visit. */
export const useDetails = create<{ isOpen: boolean }>()(
  persist(() => ({ isOpen: false as boolean }), { name: 'latchwork.details', version: 1, storage: settingsStorage() }),
);

export const toggleDetails = (): void => void useDetails.setState(({ isOpen }) => ({ isOpen: !isOpen }));
