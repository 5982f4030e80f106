/** The keeper of a lab's stepped scenarios. */
import { type Keeper, OPENED, positionOf, subscriberTo } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import type { Plan } from '../../workers/latches';
import { factsOf } from './facts';
import type { StagePreset } from './presets';
import type { StageLab } from './stage-lab';

type StageScene = SceneOf<'latches'>;

function plansOf(action: StageScene['actions'][number]): Plan[] {
  if (action.kind === 'explore') return [];
  if (action.kind === 'finish') return [{ seed: action.seed }];
  return [action.kind === 'run' ? { thread: action.thread, until: action.until } : action];
}

export function stageKeeper(kind: StageScene['kind'], lab: StageLab, presets: readonly StagePreset[]): Keeper {
  return {
    player: () => lab.player,
    capture() {
      const [{ preset, scheduler }, played] = [lab.use.getState(), lab.scene()];
      if (!played) return null;
      const { actions, scenario, ...cast } = played;
      if (scenario === 'prlock-crowd' || scenario === 'rw-latch-crowd') return null;
      const { position } = lab.player.use.getState();
      return {
        scene: { kind, preset: preset.id, setup: { scenario, ...cast }, actions, position, view: {} },
        title: preset.title,
        leftOut: scheduler === 'real' ? 'Real threads never repeat, so this holds the stepped schedule.' : undefined,
      };
    },
    async open(scene) {
      if (scene.kind !== 'latches' && scene.kind !== 'rwlocks') return;
      const { setup, actions } = scene;
      // A search starts from the beginning, so its schedule replaces all that came before it.
      const searchAt = actions.findLastIndex((action) => action.kind === 'explore');
      const plans = actions.slice(searchAt + 1).flatMap(plansOf);
      const own = {
        ...OPENED,
        setup,
        button: 'Play it from the start',
        show: searchAt < 0 ? plans : ('explore' as const),
      };
      const preset = presets.find(({ id }) => id === scene.preset) ?? own;
      await lab.open({ preset, setup, plans, searches: searchAt >= 0, position: positionOf(scene) });
    },
    reset: () => lab.choose(presets[0]),
    async facts(position) {
      const { setup, search } = lab.use.getState();
      const frame = await lab.frameAt(position);
      return frame ? factsOf(frame, setup, search && 'result' in search ? search.result : null) : {};
    },
    subscribe: subscriberTo(lab.use, lab.player.use),
  };
}
