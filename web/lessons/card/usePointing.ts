import { useEffect } from 'react';

const AREAS: Readonly<Record<string, string>> = { controls: '.controls', details: '.details', player: '.player' };

/** On a phone the card stands above the picture, and only one of them fits on the screen. */
export const isStacked = (): boolean => window.matchMedia('(max-width: 860px)').matches;

function partNamed(name: string): Element | null {
  if (Object.hasOwn(AREAS, name)) return document.querySelector(`.lab > ${AREAS[name]}`);
  const headings = [...document.querySelectorAll('.lab > :not(.guide) :is(h2, summary)')];
  const heading =
    headings.find(({ textContent }) => textContent.trim() === name) ??
    headings.find(({ textContent }) => textContent.includes(name));
  return heading?.closest('section, details') ?? null;
}

/** Outlines the part of the lab that a step speaks of. Parts come and go as the lab draws, so it keeps looking. */
export function usePointing(name: string | undefined): void {
  useEffect(() => {
    if (!name) return;
    let part: Element | null = null;
    // The card grows with its hints, and takes the room from the controls under it.
    const sizes = new ResizeObserver(() => isStacked() || part?.scrollIntoView({ block: 'nearest' }));
    function look(): void {
      if (part?.isConnected || !name) return;
      part = partNamed(name);
      part?.setAttribute('data-pointed', '');
      if (part instanceof HTMLDetailsElement) part.open = true;
      if (part?.parentElement) sizes.observe(part.parentElement);
    }
    const observer = new MutationObserver(look);
    observer.observe(document.body, { childList: true, subtree: true });
    look();
    return () => {
      observer.disconnect();
      sizes.disconnect();
      part?.removeAttribute('data-pointed');
    };
  }, [name]);
}
