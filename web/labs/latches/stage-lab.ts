/** The state and the commands of a lab that steps a latch scenario. The Latches and RW locks labs each have one. */
import { createContext, useContext } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { createCommandQueue, IDLE_QUEUE, messageOf, type QueueState } from '../kit/command-queue';
import { createPlayer, type Player } from '../../player/player';
import { Stopped } from '../../workers/engine-worker';
import {
  type LatchAction,
  type LatchFrame,
  type LatchScene,
  type LatchSetup,
  type LatchTimeline,
  latchesEngine,
  type Plan,
  type SearchProgress,
  type SearchResult,
  search,
} from '../../workers/latches';
import type { StagePreset } from './presets';

export type Scheduler = 'hand' | 'seed' | 'real';

export interface StageState extends QueueState {
  readonly preset: StagePreset;
  readonly setup: LatchSetup;
  /** The timeline that the frame was taken from, so that the two are always drawn together. */
  readonly shown: { readonly timeline: LatchTimeline; readonly frame: LatchFrame } | null;
  readonly scheduler: Scheduler;
  readonly search: { readonly progress: SearchProgress | null } | { readonly result: SearchResult } | null;
}

interface OpenedStage extends Pick<StageState, 'preset' | 'setup'> {
  /** Whether the explorer's schedule comes before the plans. */
  readonly searches: boolean;
  readonly plans: readonly Plan[];
  readonly position: number;
}

export interface StageLab {
  readonly use: UseBoundStore<StoreApi<StageState>>;
  readonly player: Player;
  start(): void;
  choose(preset: StagePreset): void;
  /** A different protocol or cast makes the schedule meaningless, so it starts again. */
  change(change: Partial<LatchSetup>): void;
  /** These two branch off at the playhead. */
  act(action: LatchAction): void;
  follow(plan: Plan): void;
  /** Plays plans from the start. */
  show(plans: readonly Plan[]): void;
  open(scene: OpenedStage): Promise<void>;
  scene(): LatchScene | null;
  frameAt(position: number): Promise<LatchFrame | null>;
  explore(): void;
  cancelSearch(): void;
}

const stepsOf = ({ schedule }: SearchResult): LatchAction[] => schedule.map((thread) => ({ kind: 'step', thread }));

export function createStageLab(first: StagePreset): StageLab {
  const [engine, searcher] = [latchesEngine(), latchesEngine()];
  const player = createPlayer();
  const use = create<StageState>(() => ({
    ...IDLE_QUEUE,
    preset: first,
    setup: first.setup,
    shown: null,
    scheduler: 'hand',
    search: null,
  }));
  const { getState, setState } = use;
  let timeline: LatchTimeline | null = null;

  const frameAt = (position: number): Promise<LatchFrame | null> => engine.call(async (api) => api.frame(position));
  const { command, attempt, refresh } = createCommandQueue(use, {
    async fetchFrame() {
      const played = timeline;
      const frame = await frameAt(player.use.getState().position);
      if (played && frame) setState({ shown: { timeline: played, frame } });
    },
    async recover() {
      engine.stop();
      timeline = await engine.call((api) => api.play(timeline?.scene ?? { ...getState().setup, actions: [] }, []));
    },
  });
  player.use.subscribe(({ position }, before) => position !== before.position && refresh());

  /** `actions` is asked for when the command's turn comes, so that quick clicks build on each other. */
  function play(
    actions: () => readonly LatchAction[],
    plans: readonly Plan[],
    from: 'end' | 'start' | 'playhead',
  ): void {
    void command(async () => {
      const given = actions();
      timeline = await engine.call((api) => api.play({ ...getState().setup, actions: given }, plans));
      const { steps, landmarks, repeats } = timeline;
      const position = { end: steps.length, start: 1, playhead: given.length + 1 }[from];
      player.load({ length: steps.length, landmarks, repeats, position, playing: from !== 'end' });
    });
  }
  const soFar = (): readonly LatchAction[] => timeline?.scene.actions.slice(0, player.use.getState().position) ?? [];

  function cancelSearch(): void {
    searcher.stop();
    setState({ search: null });
  }

  function change(changed: Partial<LatchSetup>): void {
    cancelSearch();
    setState(({ setup }) => ({ setup: { ...setup, ...changed } }));
    play(() => [], [], 'end');
  }

  async function explore(): Promise<void> {
    cancelSearch();
    setState({ search: { progress: null } });
    try {
      const result = await search(searcher, getState().setup, (progress) => {
        setState(({ search: now }) => (now && 'progress' in now ? { search: { progress } } : {}));
      });
      // A finished search may hold hundreds of megabytes.
      searcher.stop();
      if (result.schedule.length > 0) {
        setState(({ scheduler }) => ({ scheduler: scheduler === 'real' ? 'hand' : scheduler }));
        play(() => stepsOf(result), [], 'start');
      }
      setState({ search: { result } });
    } catch (error) {
      if (!(error instanceof Stopped)) setState({ search: null, problem: `The search failed: ${messageOf(error)}` });
    }
  }

  function open({ preset, setup, searches, plans, position }: OpenedStage): Promise<void> {
    cancelSearch();
    return attempt(async () => {
      const result = searches ? await search(searcher, setup, () => {}).finally(() => searcher.stop()) : null;
      const actions = result ? stepsOf(result) : [];
      timeline = await engine.call((api) => api.play({ ...setup, actions }, plans));
      const { steps, landmarks, repeats } = timeline;
      setState({ preset, setup, scheduler: 'hand', search: result && { result } });
      player.load({ length: steps.length, landmarks, repeats, position, playing: false });
    });
  }

  return {
    use,
    open,
    frameAt,
    scene: () => timeline?.scene ?? null,
    player,
    start: () => timeline === null && getState().commands === 0 && change({}),
    choose(preset) {
      setState({ preset });
      change(preset.setup);
    },
    change,
    act: (action) => play(() => [...soFar(), action], [], 'end'),
    follow: (plan) => play(soFar, [plan], 'seed' in plan ? 'playhead' : 'end'),
    show(plans) {
      setState(({ scheduler }) => ({ scheduler: scheduler === 'real' ? 'hand' : scheduler }));
      play(() => [], plans, 'start');
    },
    explore: () => void explore(),
    cancelSearch,
  };
}

export const StageLabContext = createContext<StageLab | null>(null);

export function useStageLab(): StageLab {
  const lab = useContext(StageLabContext);
  if (!lab) throw new Error('This part belongs inside a stage lab.');
  return lab;
}
