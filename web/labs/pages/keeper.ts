import { type Captured, fileLeftOut, type Keeper, subscriberTo } from '../../player/lab-adapter';
import { pagesEngine } from '../../workers/pages';
import { choosePreset, openScene, scriptsFromFiles } from './commands';
import { PRESETS } from './presets';
import { player, usePages } from './store';

function capture(): Captured | null {
  const { timeline, scene: shown, open, preset, choice, selected, zoom } = usePages.getState();
  if (!timeline) return null;
  const here = { position: player.use.getState().position, view: { choice, selected, zoom } };
  if (open?.sample) {
    const { actions, opened } = shown;
    const leftOut =
      open.definition === (open.sample.definition ?? null) ? undefined : 'Your table definition is left out.';
    return {
      scene: { kind: 'pages', setup: open.sample, actions, opened, ...here },
      title: 'The sample file',
      leftOut,
    };
  }
  const { setup, actions, opened } = open?.parked ?? shown;
  if (setup.kind !== 'engine') return null;
  const scene = { kind: 'pages', preset: preset.id, setup, actions, opened, ...here } as const;
  const script = actions.findIndex((action) => scriptsFromFiles.has(action));
  const name = open?.file.name ?? scriptsFromFiles.get(actions[script]);
  if (name === undefined) return { scene, title: preset.title };
  const kept = script < 0 ? actions.length : script;
  return {
    scene: {
      ...scene,
      actions: actions.slice(0, kept),
      opened: opened.filter(({ action }) => action < kept),
      position: 'end',
      view: {},
    },
    title: preset.title,
    leftOut: fileLeftOut(name),
  };
}

export const keeper: Keeper = {
  player: () => player,
  capture,
  open: async (scene) => void (scene.kind === 'pages' && (await openScene(scene))),
  reset: () => choosePreset(PRESETS[0]),
  async facts(position) {
    const { factsOf } = await import('./facts');
    const { choice, open } = usePages.getState();
    const frame = await pagesEngine.call((api) => api.frame(position, choice));
    return factsOf(frame, await pagesEngine.call((api) => api.tally(position)), open?.summary);
  },
  subscribe: subscriberTo(usePages, player.use),
};
