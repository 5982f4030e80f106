import { type Captured, fileLeftOut, type Keeper, subscriberTo } from '../../player/lab-adapter';
import { eventsEngine } from '../../workers/events';
import { openScene, reset } from './commands';
import { factsOf } from './facts';
import { player, useEvents } from './store';

let beforeImport: Captured | null = null;

function capture(): Captured | null {
  const { scene, preset, imported, window, around, selected, showsUtcRule } = useEvents.getState();
  if (imported) {
    const leftOut = fileLeftOut(imported);
    return beforeImport && { ...beforeImport, leftOut };
  }
  if (!scene) return null;
  const { zone, systemZone, start, setup: script, actions, length } = scene;
  return {
    title: preset.title,
    scene: {
      kind: 'events',
      preset: preset.id,
      setup: { zone, systemZone, start, script },
      actions: actions.map(({ position, action }) => ({ position, ...action })),
      length,
      position: player.use.getState().position,
      view: { window, around, selected, showsUtcRule },
    },
  };
}

useEvents.subscribe(({ imported }) => {
  if (!imported) beforeImport = capture();
});

export const keeper: Keeper = {
  player: () => player,
  capture,
  open: async (scene) => void (scene.kind === 'events' && (await openScene(scene))),
  reset,
  async facts(position) {
    const { scene, timeline } = useEvents.getState();
    if (!scene || !timeline) return {};
    const window = { from: scene.start, to: timeline.clocks[position] };
    return factsOf(await eventsEngine.call((api) => api.frame({ position, window, apartSeconds: 0, selected: null })));
  },
  subscribe: subscriberTo(useEvents, player.use),
};
