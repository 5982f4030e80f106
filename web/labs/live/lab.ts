/** How stored scenes reach the live server. Real threads do not repeat, so an action is a state to bring it to. */
import type { LabAdapter } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import { crash, pause, run } from './commands';
import { endWorkers, lab } from './server';
import { HAS_SHARED_MEMORY, type LiveView, type Phase, type Settings } from './state';

/** Raised by each opening and by leaving, so that an opening that is still waiting gives up. */
let opening = 0;
let isLeft = true;

const view = (): LiveView => lab.use.getState().view;

/** Resolves to false if another scene is opened, or the lab is left, before the condition holds. */
function until(holds: () => boolean): Promise<boolean> {
  const own = opening;
  return new Promise((resolve, reject) => {
    function look(): void {
      if (view().phase === 'failed') reject(new Error('a worker has failed'));
      else if (own !== opening) resolve(false);
      else if (holds()) resolve(true);
      else return;
      stop();
    }
    const stop = lab.use.subscribe(look);
    look();
  });
}

const isIn = (...phases: Phase[]): boolean => phases.includes(view().phase);

async function bringTo({ kind, statements }: SceneOf<'live'>['actions'][number]): Promise<void> {
  const hasEnough = (): boolean =>
    ((view().sample ?? lab.use.getState().timeline?.present)?.totals.statements ?? 0) >= statements;
  if (!(await until(() => isIn('ready', 'running', 'paused', 'recovered')))) return;
  if (kind === 'crash' ? isIn('recovered') : kind === 'pause' && isIn('paused') && hasEnough()) return;
  const own = opening;
  if (!isIn('running')) await run();
  if (own !== opening || !(await until(() => !isIn('running') || hasEnough()))) return;
  if (kind !== 'run' && isIn('running')) await (kind === 'pause' ? pause() : crash());
}

const serverOf = ({ workload, connections, checksOrder, checkpointsFirst }: Settings): string =>
  [workload, connections, checksOrder, checkpointsFirst].join();

function clear(): void {
  opening++;
  isLeft = false;
  endWorkers('preparing');
}

/** The workers end when the lab is left, and the next visit opens its scene again. */
export function leave(): void {
  clear();
  isLeft = true;
}

/** @public The registry loads this by its path, which knip cannot follow. */
export const adapter: LabAdapter = {
  ...lab.adapter,
  current: () => (isLeft ? null : lab.adapter.current()),
  choose(id) {
    clear();
    return lab.adapter.choose(id);
  },
  async open(scene) {
    if (scene.kind !== 'live') throw new Error('its scene is for another lab');
    const wanted = scene.actions.at(-1);
    if (wanted && !HAS_SHARED_MEMORY) throw new Error('real threads need shared memory, which this page does not have');
    const isSame = !isLeft && serverOf(scene.setup) === serverOf(view().settings);
    const isKept = wanted && isSame && !isIn('preparing', 'stopping', 'stopped', 'failed');
    if (!isKept) clear();
    const own = ++opening;
    lab.setView({ settings: scene.setup });
    if (!isKept) await lab.adapter.open(scene).catch((error: unknown) => own === opening && Promise.reject(error));
    if (wanted && own === opening) await bringTo(wanted);
    if (own !== opening) return;
    if (scene.position === 'end') lab.player.seek(Number.POSITIVE_INFINITY);
    else if (isIn('recovered')) lab.player.seek(scene.position);
  },
};
