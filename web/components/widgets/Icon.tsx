import type { ReactElement } from 'react';

const PATHS = {
  moon: 'M13.5 9.7A5.8 5.8 0 0 1 6.3 2.5a5.8 5.8 0 1 0 7.2 7.2Z',
  sun: 'M8 5.2a2.8 2.8 0 1 0 0 5.6 2.8 2.8 0 0 0 0-5.6ZM8 1v1.5M8 13.5V15M1 8h1.5M13.5 8H15M3 3l1.1 1.1M11.9 11.9 13 13M3 13l1.1-1.1M11.9 4.1 13 3',
  keys: 'M1.5 4h13v8h-13ZM4 6.7h.1M6.7 6.7h.1M9.3 6.7h.1M12 6.7h.1M5.5 9.5h5',
  screen: 'M1.5 2.5h13v8.5h-13ZM8 11v3M5 14h6M6.8 5v3.6l3-1.8Z',
  folder: 'M1.5 3h4.5l1.5 1.8h7V13h-13Z',
} as const;

export function Icon({ of }: { readonly of: keyof typeof PATHS }): ReactElement {
  return (
    <svg
      width={16}
      height={16}
      aria-hidden="true"
      fill="none"
      stroke="currentColor"
      strokeWidth={1.4}
      strokeLinecap="round"
      strokeLinejoin="round"
    >
      <path d={PATHS[of]} />
    </svg>
  );
}
