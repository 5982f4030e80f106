/** What the page around a lab asks of its frame, and the parts of a lab that a lesson can point at. */
import { createContext, type ReactNode, use } from 'react';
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

// The parts of a lab that a lesson can point at. A part is found by its heading, or by a name given with `part`. Stored
// lessons hold these names, so a part keeps every name that it had in a release.

const AREAS = ['stage', 'controls', 'details', 'player'];

/** To spread on the element. */
export const part = (...names: readonly string[]): { readonly 'data-part': string } => ({
  'data-part': names.join('\n'),
});

/** Whether the lesson points at one of these names, for a part that has to be brought into view first. */
export function useIsPointedAt(...names: readonly string[]): boolean {
  const { point } = use(SurroundingsContext);
  return point !== undefined && names.some((name) => name.includes(point));
}

function namedParts(): { readonly name: string; readonly element: Element | null }[] {
  const found = document.querySelectorAll('[data-lab] > [data-area] :is([data-part], h2, summary)');
  return [...found].flatMap((element) => {
    const names = element.getAttribute('data-part')?.split('\n');
    if (names) return names.map((name) => ({ name, element }));
    return { name: element.textContent.trim(), element: element.closest('section, details') };
  });
}

const withoutNumbers = (name: string): string => name.replace(/\d[\d,]*/g, '#');

/** The part that has just this name, or else the first that has it within its name, or else within it but for a number. */
export function partNamed(wanted: string): Element | null {
  if (AREAS.includes(wanted)) return document.querySelector(`[data-lab] > [data-area="${wanted}"]`);
  const parts = namedParts();
  const found =
    parts.find(({ name }) => name === wanted) ??
    parts.find(({ name }) => name.includes(wanted)) ??
    parts.find(({ name }) => withoutNumbers(name).includes(withoutNumbers(wanted)));
  return found?.element ?? null;
}
