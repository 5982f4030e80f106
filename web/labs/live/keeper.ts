import { type Facts, type Keeper, subscriberTo } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import type { LiveFrame } from '../../workers/live';
import { crash, hasSharedMemory, isSetUp, pause, reset, resume, start } from './commands';
import { FIRST_SETTINGS, type LiveState, type Phase, player, useLive } from './store';

const { getState, setState } = useLive;

/** Raised by each opening, so that an earlier one that is still waiting gives up. */
let opening = 0;

/** Resolves to false if another scene is opened, or the lab is left, before the condition holds. */
function until(holds: (state: LiveState) => boolean): Promise<boolean> {
  const own = opening;
  return new Promise((resolve, reject) => {
    const look = (state: LiveState): void => {
      if (state.phase === 'failed') reject(new Error(state.problem ?? 'a worker has failed'));
      else if (own !== opening || !isSetUp()) resolve(false);
      else if (holds(state)) resolve(true);
      else return;
      stop();
    };
    const stop = useLive.subscribe(look);
    look(getState());
  });
}

const reaches = (...phases: Phase[]): Promise<boolean> => until(({ phase }) => phases.includes(phase));

async function bringTo({ kind, statements }: SceneOf<'live'>['actions'][number]): Promise<void> {
  const hasEnough = ({ frame }: LiveState): boolean => (frame?.totals.statements ?? 0) >= statements;
  if (!(await reaches('ready', 'running', 'paused', 'recovered'))) return;
  const { phase } = getState();
  if (kind === 'crash' ? phase === 'recovered' : kind === 'pause' && phase === 'paused' && hasEnough(getState()))
    return;
  if (phase === 'paused') resume();
  else if (phase !== 'running') start();
  if (!(await reaches('running')) || !(await until((state) => state.phase !== 'running' || hasEnough(state)))) return;
  if (kind === 'run' || getState().phase !== 'running') return;
  if (kind === 'pause') pause();
  else crash();
  await reaches(kind === 'pause' ? 'paused' : 'recovered');
}

/** Of the leaves in key order, the third whose latches made threads sleep most often. */
function busiestThird({ pictures, sleeps }: LiveFrame): string {
  const leaves = pictures?.tree.levels.at(-1)?.pages ?? [];
  const thirds = [0, 0, 0];
  leaves.forEach(({ number }, i) => {
    thirds[Math.floor((3 * (i + 0.5)) / leaves.length)] += sleeps.get(`page ${number}`) ?? 0;
  });
  return Math.max(...thirds) === 0 ? 'none' : ['left', 'middle', 'right'][thirds.indexOf(Math.max(...thirds))];
}

function factsOf({ phase, settings, frame: latest, verdict: checked }: LiveState, position: number): Facts {
  // The last run's picture stays up while the next is prepared, and a verdict comes at the end of its recovery.
  const frame = phase === 'preparing' ? null : latest;
  const { length } = player.use.getState();
  const verdict = position === length && length > 0 ? checked : null;
  return {
    ...(frame && { 'leaves most slept for': busiestThird(frame) }),
    phase,
    workload: settings.workload,
    connections: settings.connections,
    statements: frame?.totals.statements ?? 0,
    splits: frame?.totals.splits ?? 0,
    'OS waits': frame?.totals.osWaits ?? 0,
    ...(verdict && {
      'failed checks': verdict.violations.length,
      'rows as the clients were told': verdict.violations.length === 0 && !verdict.ledgerSkipped,
    }),
  };
}

export const keeper: Keeper = {
  player: () => player,
  capture() {
    const { settings, restMilliseconds } = getState();
    return {
      title: 'Live server',
      leftOut: 'Real threads never repeat, so this holds the settings and not the run.',
      scene: { kind: 'live', setup: { ...settings, restMilliseconds }, actions: [], position: 0, view: {} },
    };
  },
  async open(scene) {
    if (scene.kind !== 'live') return;
    const { restMilliseconds, ...settings } = scene.setup;
    const wanted = scene.actions.at(-1);
    opening++;
    const isSame = JSON.stringify(settings) === JSON.stringify(getState().settings);
    setState({ restMilliseconds, settings });
    if (!hasSharedMemory) {
      if (wanted) throw new Error('real threads need shared memory, which this page does not have');
      return;
    }
    if (!wanted || !isSame || !isSetUp() || ['stopping', 'stopped', 'failed'].includes(getState().phase)) reset();
    await (wanted ? bringTo(wanted) : reaches('ready'));
    if (scene.position === 'end') player.seek(Number.POSITIVE_INFINITY);
  },
  reset: () => setState(FIRST_SETTINGS),
  facts: async (position) => factsOf(getState(), position),
  subscribe: subscriberTo(useLive, player.use),
};
