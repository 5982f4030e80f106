import { type Captured, fileLeftOut, type Keeper, subscriberTo } from '../../player/lab-adapter';
import { factsOf } from './facts';
import { PRESETS } from './presets';
import { choosePreset, frameAt, openScene, player, usePrivileges } from './store';

function capture(): Captured | null {
  const { scene, preset, imported, timeline, connection, asks } = usePrivileges.getState();
  if (!timeline) return null;
  const { setup: script, logins, moves } = imported ? preset.scene : scene;
  return {
    title: preset.title,
    leftOut: imported ? fileLeftOut(imported) : undefined,
    scene: {
      kind: 'privileges',
      preset: preset.id,
      setup: { script, logins },
      actions: moves,
      position: imported ? 1 : player.use.getState().position,
      view: imported ? {} : { connection, asks },
    },
  };
}

export const keeper: Keeper = {
  player: () => player,
  capture,
  open: async (scene) => void (scene.kind === 'privileges' && (await openScene(scene))),
  reset: () => choosePreset(PRESETS[0]),
  facts: async (position) => factsOf(await frameAt(position)),
  subscribe: subscriberTo(usePrivileges, player.use),
};
