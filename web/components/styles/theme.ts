import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { settingsStorage } from '../settings';

export type Theme = 'light' | 'dark';

const systemIsDark = window.matchMedia('(prefers-color-scheme: dark)');

/** The user's choice is kept in the browser; until there is one, the system's setting holds. */
const useThemeStore = create<{ chosen: Theme | null; system: Theme }>()(
  persist(() => ({ chosen: null as Theme | null, system: (systemIsDark.matches ? 'dark' : 'light') as Theme }), {
    name: 'latchwork.theme',
    version: 1,
    storage: settingsStorage(),
    partialize: ({ chosen }) => ({ chosen }),
  }),
);

function themeOf({ chosen, system }: ReturnType<typeof useThemeStore.getState>): Theme {
  return chosen === 'light' || chosen === 'dark' ? chosen : system;
}

function applyTheme(): void {
  document.documentElement.dataset.theme = themeOf(useThemeStore.getState());
}

applyTheme();
useThemeStore.subscribe(applyTheme);
systemIsDark.addEventListener('change', ({ matches }) =>
  useThemeStore.setState({ system: matches ? 'dark' : 'light' }),
);

export function useTheme(): Theme {
  return useThemeStore(themeOf);
}

export function chooseTheme(chosen: Theme): void {
  useThemeStore.setState({ chosen });
}
