/** A lab that runs one latch scenario: stepped by hand, by a seed or by the explorer, or on real threads. */

import { proxy } from 'comlink';
import { messageOf } from '../../../components/wording';
import type { Captured, Facts } from '../../../player/lab-adapter';
import type { SceneOf } from '../../../player/stored/scene-format';
import { EngineWorker, Stopped } from '../../../workers/engine-worker';
import { createLab } from '../../kit/create-lab';
import type { Lab, Staging } from '../../kit/lab-types';
import type { Narration } from '../../kit/projector';
import type {
  LatchAction,
  LatchesSession,
  LatchFrame,
  LatchScene,
  LatchSetup,
  Plan,
  SearchProgress,
  SearchResult,
  StageView,
  Status,
} from '../worker';
import { courseOf, type Folding, isRepeat, type SteppingStep } from './beats';
import { narrateRace, narrateSearch, narrateStep } from './narration';
import type { SteppingPreset } from './preset';
import { startWorker } from './start-worker';

const nameOf = (thread: number): string => `T${thread}`;

function memoryFacts({ latches, threads, cells, counters, cycle }: StageView): Facts {
  const whose = (status: Status): string[] =>
    threads.filter((each) => each.status === status).map(({ id }) => nameOf(id));
  const holders = threads.filter(({ holds }) => holds.length > 0).map(({ id }) => nameOf(id));
  return {
    holders,
    'threads holding': holders.length,
    asleep: whose('asleep'),
    'threads asleep': whose('asleep').length,
    'threads woken': whose('woken').length,
    'threads finished': whose('finished').length,
    'threads in a cycle': cycle?.length ?? 0,
    'cells in use': cells.length,
    'spin waits': counters.mutexSpinWaits + counters.sharedSpins + counters.exclusiveSpins,
    'OS waits': counters.mutexOsWaits + counters.sharedOsWaits + counters.exclusiveOsWaits,
    'prlock signals': counters.prlockSignals,
    'prlock waits': counters.prlockWaits,
    ...Object.fromEntries([
      ...latches.flatMap(({ name, fields }) => fields.map(([field, value]) => [`${field} of ${name}`, value])),
      ...threads.flatMap(({ id, status, holds }) => [
        [`status of ${nameOf(id)}`, status],
        [`holds of ${nameOf(id)}`, holds.map(({ latch, mode }) => `${mode} ${latch}`)],
        [`cell of ${nameOf(id)}`, cells.find(({ thread }) => thread === id)?.state ?? 'none'],
      ]),
    ]),
  };
}

/** What a lesson can ask about a position of a latch scenario. */
function factsOf(frame: LatchFrame, setup: LatchSetup, search: SearchResult | null): Facts {
  const { view, event, verdict, lastRefusal, errorLog, position } = frame;
  return {
    verdict: verdict?.kind ?? 'none',
    ...memoryFacts(view),
    step: event?.kind === 'step' ? event.name : (event?.kind ?? 'none'),
    steps: position,
    'order kept': lastRefusal === null,
    'long wait reported': /long semaphore wait/i.test(errorLog),
    faults: setup.faults,
    threads: setup.threads,
    search: search?.verdict ?? 'not run',
  };
}

type StoredScene = SceneOf<'latches'>;

function planOf(action: StoredScene['actions'][number]): Plan[] {
  if (action.kind === 'explore') return [];
  if (action.kind === 'finish') return [{ seed: action.seed }];
  return [action.kind === 'run' ? { thread: action.thread, until: action.until } : action];
}

/** A search starts from the beginning, so its schedule replaces all that came before it. */
function plansOf({ actions }: StoredScene): { readonly searches: boolean; readonly plans: readonly Plan[] } {
  const searchAt = actions.findLastIndex((action) => action.kind === 'explore');
  return { searches: searchAt >= 0, plans: actions.slice(searchAt + 1).flatMap(planOf) };
}

function storedSceneOf(
  { actions, scenario, ...cast }: LatchScene,
  rest: Pick<StoredScene, 'kind' | 'preset' | 'position'>,
): Captured['scene'] | null {
  if (scenario === 'prlock-crowd' || scenario === 'rw-latch-crowd') return null;
  return { ...rest, setup: { scenario, ...cast }, actions, view: {} };
}

interface SteppingState {
  /** What the controls show. It changes at once, where the scene waits for the engine. */
  readonly setup: LatchSetup | null;
  /** The threads are real ones, and the picture shows samples of them. */
  readonly isReal: boolean;
  /** The schedule is the one that the ready scene opens with. */
  readonly isAsReady: boolean;
  readonly search: { readonly progress: SearchProgress | null } | { readonly result: SearchResult } | null;
}

export interface SteppingLab extends Lab<LatchesSession, SteppingState, SteppingPreset> {
  /** A different protocol or cast makes the schedule meaningless, so it starts again. */
  change(change: Partial<LatchSetup>): void;
  /** Branches off at the playhead, and plays what the plan adds. */
  follow(plan: Plan): void;
  /** Plays a seeded order from the start. */
  playSeed(seed: number): void;
  /** Puts the ready scene back, and plays it. */
  replay(): void;
  explore(): void;
  cancelSearch(): void;
}

interface SteppingDesign {
  readonly kind: StoredScene['kind'];
  readonly presets: readonly SteppingPreset[];
  /** Without it, only repeats are folded. */
  readonly folds?: Folding;
  /** For stepped threads. Without it, a step is told in the engine's words. */
  readonly narrate?: (step: SteppingStep) => Narration;
}

const END = Number.POSITIVE_INFINITY;
const FRESH: SteppingState = { setup: null, isReal: false, isAsReady: false, search: null };

const stepsOf = ({ schedule }: SearchResult): LatchAction[] => schedule.map((thread) => ({ kind: 'step', thread }));
const resultOf = ({ search }: SteppingState): SearchResult | null =>
  search && 'result' in search ? search.result : null;

export function createSteppingLab(design: SteppingDesign): SteppingLab {
  const { kind, presets, folds = isRepeat, narrate = narrateStep } = design;
  const searcher = new EngineWorker<LatchesSession>(startWorker);
  /** The timeline whose last steps were asked for by hand. */
  let followed: unknown = null;

  /** The worker is ended afterwards, because a finished search may hold hundreds of megabytes. */
  async function search(setup: LatchSetup, report: (progress: SearchProgress) => void): Promise<SearchResult> {
    const result = await searcher.call((api) => api.explore(setup, proxy(report)));
    searcher.stop();
    return result;
  }

  async function fromPreset({ setup, show }: SteppingPreset): Promise<Staging<LatchesSession, SteppingState>> {
    cancelSearch();
    const [actions, plans] = show === 'explore' ? [stepsOf(await search(setup, () => {})), []] : [[], show];
    return { scene: { ...setup, actions, plans }, view: { ...FRESH, setup, isAsReady: true } };
  }

  const lab: Lab<LatchesSession, SteppingState, SteppingPreset> = createLab({
    kinds: [kind],
    presets,
    view: FRESH,
    worker: startWorker,
    courseOf: (timeline) => courseOf(timeline, folds),
    narrate: (step, view) =>
      view.isReal
        ? { sentence: narrateRace(step.after.sample) }
        : (narrateSearch(step, resultOf(view)) ?? narrate(step)),
    fromPreset,
    async fromStored(stored) {
      cancelSearch();
      const { searches, plans } = plansOf(stored);
      // The engine refuses a fault that it does not know.
      const setup = stored.setup as LatchSetup;
      const result = searches ? await search(setup, () => {}) : null;
      const scene = { ...setup, actions: result ? stepsOf(result) : [], plans };
      return { scene, view: { ...FRESH, setup, search: result && { result } } };
    },
    toStored({ timeline, preset, title, view }, position) {
      const scene = timeline && storedSceneOf(timeline.scene, { kind, preset: preset?.id, position });
      const leftOut = view.isReal ? 'Real threads never repeat, so this holds the stepped schedule.' : undefined;
      return scene && { scene, title: title ?? preset?.title ?? '', leftOut };
    },
    async facts(position) {
      const { scene, view } = lab.use.getState();
      return scene ? factsOf(await lab.frameAt(position), scene, resultOf(view)) : {};
    },
    onStop: () => searcher.stop(),
  });

  function cancelSearch(): void {
    searcher.stop();
    const { search: now } = lab.use.getState().view;
    if (now && 'progress' in now) lab.setView({ search: null });
  }

  /** Plays the same threads from the start, in another order. */
  const restart = (actions: LatchAction[], plans: Plan[], view: Partial<SteppingState>): Promise<unknown> =>
    lab.command(async () => {
      const { scene } = lab.use.getState();
      if (scene)
        await lab.show({
          scene: { ...scene, actions, plans },
          playTo: END,
          view: { ...view, isReal: false, isAsReady: false },
        });
    });

  async function explore(): Promise<void> {
    const { setup } = lab.use.getState().view;
    if (!setup) return;
    cancelSearch();
    lab.setView({ search: { progress: null } });
    try {
      const result = await search(setup, (progress) => {
        const { search: now } = lab.use.getState().view;
        if (now && 'progress' in now) lab.setView({ search: { progress } });
      });
      if (result.schedule.length > 0) await restart(stepsOf(result), [], { search: { result } });
      else lab.setView({ search: { result } });
    } catch (error) {
      if (error instanceof Stopped) return;
      cancelSearch();
      lab.complain(`The search failed: ${messageOf(error)}`);
    }
  }

  async function follow(plan: Plan): Promise<void> {
    const { timeline } = lab.use.getState();
    if (!timeline) return;
    // Quick clicks build on each other, even if the last one's steps are still playing.
    if (timeline === followed) lab.player.catchUp();
    const { position } = lab.player.use.getState();
    const scene = { ...timeline.scene, actions: timeline.scene.actions.slice(0, position), plans: [plan] };
    const played = await lab.show({ scene, position, playTo: END, view: { isAsReady: false } });
    followed = 'seed' in plan ? null : played;
  }

  function change(changed: Partial<LatchSetup>): void {
    const { setup: old } = lab.use.getState().view;
    if (!old) return;
    const setup = { ...old, ...changed };
    cancelSearch();
    lab.setView({ setup });
    void lab.command(() =>
      lab.show({ scene: { ...setup, actions: [], plans: [] }, view: { isAsReady: false, search: null } }),
    );
  }

  async function replay(): Promise<void> {
    const { preset } = lab.use.getState();
    if (preset) await lab.show({ ...(await fromPreset(preset)), playTo: END }, preset);
  }

  return {
    ...lab,
    cancelSearch,
    change,
    follow: (plan) => void lab.command(() => follow(plan)),
    playSeed: (seed) => void restart([], [{ seed }], {}),
    replay: () => void lab.command(replay),
    explore: () => void explore(),
  };
}

/** What each picture of a stepping lab is given. */
export interface PictureProps {
  readonly lab: SteppingLab;
  /** The step in the picture. On real threads it goes from one sample to the next. */
  readonly step: SteppingStep;
}
