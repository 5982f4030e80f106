import type { CSSProperties } from 'react';

/** Hue 0 is grey. The others are for things that keep their colour: threads, groups, events. */
const HUES = 8;

/** Gives an element and all within it a `--hue`. */
export function hue(number: number): CSSProperties {
  return { '--hue': `var(--hue-${number === 0 ? 0 : ((number - 1) % HUES) + 1})` } as CSSProperties;
}
