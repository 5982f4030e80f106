import { type RefCallback, useCallback } from 'react';

const places = new Map<string, { readonly own: number; readonly page: number }>();

/** Brings a page back to where it was scrolled when it was left. On a phone it is the window that scrolls. */
export function useKeptScroll(name: string): RefCallback<HTMLElement> {
  return useCallback(
    (element) => {
      if (!element) return undefined;
      const { own, page } = places.get(name) ?? { own: 0, page: 0 };
      element.scrollTop = own;
      window.scrollTo({ top: page });
      return () => void places.set(name, { own: element.scrollTop, page: window.scrollY });
    },
    [name],
  );
}
