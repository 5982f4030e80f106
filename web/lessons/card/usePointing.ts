import { useEffect } from 'react';

import { partNamed } from '../../player/parts';

/** Outlines the part of the lab that a step speaks of. Parts come and go as the lab draws, so it keeps looking. */
export function usePointing(name: string | undefined): void {
  useEffect(() => {
    if (!name) return;
    let part: Element | null = null;
    function look(): void {
      const found = name ? partNamed(name) : null;
      if (found === part) return;
      part?.removeAttribute('data-pointed');
      part = found;
      part?.setAttribute('data-pointed', '');
      if (part instanceof HTMLDetailsElement) part.open = true;
      const details = part?.closest('[data-area="details"]');
      if (part instanceof HTMLElement && details) details.scrollTo({ top: part === details ? 0 : part.offsetTop - 12 });
    }
    const observer = new MutationObserver(look);
    observer.observe(document.body, { childList: true, subtree: true, attributeFilter: ['data-part'] });
    look();
    return () => {
      observer.disconnect();
      part?.removeAttribute('data-pointed');
    };
  }, [name]);
}
