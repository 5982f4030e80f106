import { type Facts, type Keeper, subscriberTo } from '../../player/keeper';
import type { ServersFrame } from '../../workers/servers';
import { pairUp } from './pairs';
import { PRESETS } from './presets';
import { choosePreset, frameAt, openScene, player, useServers } from './store';
import { CONNECTIONS } from './words';

function factsOf(frame: ServersFrame): Facts {
  const { table, cache, actors } = frame;
  const pairs = pairUp(frame);
  return {
    'servers in the table': table.map(({ name }) => name),
    'servers in the cache': cache.map(({ name }) => name),
    'cache agrees': pairs.every(({ differs }) => !differs),
    blocked: CONNECTIONS.filter((_, i) => actors[i].isBlocked),
    busy: CONNECTIONS.filter((_, i) => actors[i].pending),
    ...Object.fromEntries([
      ...pairs.flatMap(({ key, row, entry }) => [
        [`host of ${key} in the table`, row?.host ?? 'none'],
        [`host of ${key} in the cache`, entry?.host ?? 'none'],
      ]),
      ...actors.flatMap(({ answers, clone }, i) => [
        [`error of ${CONNECTIONS[i]}`, answers.at(-1)?.answer.error?.code ?? 0],
        [`host that ${CONNECTIONS[i]} got`, clone?.host ?? 'none'],
      ]),
    ]),
  };
}

export const keeper: Keeper = {
  player: () => player,
  capture() {
    const { scene, timeline, preset, selected } = useServers.getState();
    const [setup, { position }] = [{ text: scene.setup, faults: scene.faults }, player.use.getState()];
    return (
      timeline && {
        title: preset.title,
        scene: { kind: 'servers', preset: preset.id, setup, actions: scene.actions, position, view: { selected } },
      }
    );
  },
  open: async (scene) => void (scene.kind === 'servers' && (await openScene(scene))),
  reset: () => choosePreset(PRESETS[0]),
  facts: async (position) => factsOf(await frameAt(position)),
  subscribe: subscriberTo(useServers, player.use),
};
