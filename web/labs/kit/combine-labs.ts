/** One lab made of parts that play different kinds of scene, of which one is on screen at a time. */
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { type LabAdapter, subscriberTo } from '../../player/lab-adapter';

export interface CombinedLab {
  readonly adapter: LabAdapter;
  /** The part on screen. Choosing or opening a scene sets it; a part that takes a user's file sets it itself. */
  readonly useActive: UseBoundStore<StoreApi<{ readonly part: LabAdapter }>>;
}

export function combineLabs(...parts: readonly LabAdapter[]): CombinedLab {
  const useActive = create<{ readonly part: LabAdapter }>(() => ({ part: parts[0] }));
  const active = (): LabAdapter => useActive.getState().part;
  function activate(part = parts[0]): LabAdapter {
    useActive.setState({ part });
    return part;
  }
  const adapter: LabAdapter = {
    presets: parts.flatMap(({ presets }) => presets),
    kinds: parts.flatMap(({ kinds }) => kinds),
    prepare: () => active().prepare(),
    player: () => active().player(),
    current: () => active().current(),
    capture: () => active().capture(),
    facts: (position) => active().facts(position),
    choose: (id) => activate(parts.find(({ presets }) => presets.some((each) => each.id === id))).choose(id),
    async open(scene) {
      const before = active();
      const part = activate(parts.find(({ kinds }) => kinds.includes(scene.kind)));
      const choice = useActive.getState();
      try {
        await part.open(scene);
      } catch (error) {
        // Another scene may have been asked for since, and may be the very reason why this one was given up.
        if (useActive.getState() === choice) activate(before);
        throw error;
      }
    },
    subscribe: subscriberTo(useActive, ...parts),
  };
  return { adapter, useActive };
}
