import { type RefObject, useLayoutEffect, useRef } from 'react';

const prefersStillness = window.matchMedia('(prefers-reduced-motion: reduce)');

/** Makes each element with a `data-travels` name glide from where that name last stood, even across parents. */
export function useTravel(): RefObject<HTMLDivElement | null> {
  const container = useRef<HTMLDivElement>(null);
  const places = useRef(new Map<string, { x: number; y: number }>());
  useLayoutEffect(() => {
    const root = container.current;
    if (!root || prefersStillness.matches) return;
    const duration = Number.parseFloat(root.closest<HTMLElement>('.lab')?.style.getPropertyValue('--motion') ?? '');
    if (!duration) return places.current.clear();
    const before = places.current;
    places.current = new Map();
    for (const element of root.querySelectorAll<HTMLElement>('[data-travels]')) {
      // Offsets ignore transforms, so a glide that is under way does not disturb them. The container must be positioned.
      const place = { x: element.offsetLeft, y: element.offsetTop };
      const from = before.get(element.dataset.travels ?? '');
      places.current.set(element.dataset.travels ?? '', place);
      if (!from || (from.x === place.x && from.y === place.y)) continue;
      element.animate(
        { translate: [`${from.x - place.x}px ${from.y - place.y}px`, '0 0'] },
        { duration, easing: 'ease-in-out' },
      );
    }
  });
  return container;
}
