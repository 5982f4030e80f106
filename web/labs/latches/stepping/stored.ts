/** Between a stored scene and what the engine plays. */
import type { Captured } from '../../../player/lab-adapter';
import type { SceneOf } from '../../../player/stored/scene-format';
import type { LatchScene, Plan } from '../worker';

export type StoredScene = SceneOf<'latches'>;

function planOf(action: StoredScene['actions'][number]): Plan[] {
  if (action.kind === 'explore') return [];
  if (action.kind === 'finish') return [{ seed: action.seed }];
  return [action.kind === 'run' ? { thread: action.thread, until: action.until } : action];
}

/** A search starts from the beginning, so its schedule replaces all that came before it. */
export function plansOf({ actions }: StoredScene): { readonly searches: boolean; readonly plans: readonly Plan[] } {
  const searchAt = actions.findLastIndex((action) => action.kind === 'explore');
  return { searches: searchAt >= 0, plans: actions.slice(searchAt + 1).flatMap(planOf) };
}

export function storedSceneOf(
  { actions, scenario, ...cast }: LatchScene,
  rest: Pick<StoredScene, 'kind' | 'preset' | 'position'>,
): Captured['scene'] | null {
  if (scenario === 'prlock-crowd' || scenario === 'rw-latch-crowd') return null;
  return { ...rest, setup: { scenario, ...cast }, actions, view: {} };
}
