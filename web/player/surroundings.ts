/** What the page around a lab asks of its frame. */
import { createContext, type ReactNode } from 'react';
import { create } from 'zustand';

export interface Surroundings {
  /** A lesson's card, which takes the place of the scene menu. */
  readonly guide?: ReactNode;
  readonly hidesControls?: boolean;
  /** Only the picture and the player, for an embed. */
  readonly isBare?: boolean;
  /** A scene is on its way to the lab. */
  readonly isOpening?: boolean;
  /** Beside the transport. */
  readonly tools?: ReactNode;
}

export const SurroundingsContext = createContext<Surroundings>({});

interface Mode {
  readonly isPresenting: boolean;
  /** The side columns, while presenting. */
  readonly showsControls: boolean;
  readonly showsDetails: boolean;
  /** The lesson editor is open. */
  readonly isWriting: boolean;
}

export const useMode = create<Mode>(() => ({
  isPresenting: false,
  showsControls: true,
  showsDetails: false,
  isWriting: false,
}));
