import { createJSONStorage, type PersistStorage } from 'zustand/middleware';

/** Where small settings are kept. If the browser's storage is full or forbidden, a setting lasts for the visit. */
export function settingsStorage<State>(): PersistStorage<State> | undefined {
  const stored = createJSONStorage<State>(() => window.localStorage);
  return (
    stored && {
      ...stored,
      setItem(name, value) {
        try {
          stored.setItem(name, value);
        } catch {
          // The store itself has the new value already.
        }
      },
    }
  );
}
