/** The state and the commands of the side-by-side scenes. A position is a tick. */
import { create } from 'zustand';
import { createCommandQueue, IDLE_QUEUE, type QueueState } from '../kit/command-queue';
import { createPlayer } from '../../player/player';
import { type Arrival, type ArrivalsRun, latchesEngine } from '../../workers/latches';
import type { Scheduler } from '../latches/stage-lab';
import { ARRIVALS_PRESETS, type ArrivalsPreset } from './presets';

interface ArrivalsState extends QueueState {
  /** Null while the lab shows a scenario on one lock. */
  readonly preset: ArrivalsPreset | null;
  readonly run: ArrivalsRun | null;
  readonly scheduler: Scheduler;
}

export const ARRIVALS_MAX = 16;

const engine = latchesEngine();
export const player = createPlayer();
export const useArrivals = create<ArrivalsState>(() => ({
  ...IDLE_QUEUE,
  preset: ARRIVALS_PRESETS[0],
  run: null,
  scheduler: 'hand',
}));

// A run comes with all its frames, and the worker keeps nothing.
const { command, attempt } = createCommandQueue(useArrivals, {
  fetchFrame: async () => {},
  recover: async () => engine.stop(),
});

async function feed(arrivals: readonly Arrival[], position: number, playing: boolean): Promise<void> {
  const run = await engine.call((api) => api.playArrivals(arrivals));
  useArrivals.setState({ run });
  const landmarks = run.prlock.visits.flatMap(({ mode, at }) => (mode === 'X' ? [at] : []));
  player.load({ length: run.ticks, landmarks: [...new Set(landmarks)], position, playing });
}

export function chooseArrivals(preset: ArrivalsPreset, playing = false): void {
  useArrivals.setState(({ scheduler }) => ({ preset, scheduler: playing ? 'hand' : scheduler }));
  void command(() => feed(preset.arrivals, preset.opensAt + (playing ? 1 : 0), playing));
}

export function openArrivals(preset: ArrivalsPreset, arrivals: readonly Arrival[], position: number): Promise<void> {
  useArrivals.setState({ preset, scheduler: 'hand' });
  return attempt(() => feed(arrivals, position, false));
}

/** The newcomer arrives at the next tick, in place of all who would have come later. */
export function arrive(mode: Arrival['mode'], hold: number): void {
  void command(async () => {
    const { position } = player.use.getState();
    const earlier = useArrivals.getState().run?.prlock.visits.filter(({ at }) => at <= position) ?? [];
    if (earlier.length < ARRIVALS_MAX) await feed([...earlier, { mode, hold, at: position + 1 }], position + 1, false);
  });
}

export function playSeed(seed: number): void {
  void command(async () => feed(await engine.call((api) => api.seededArrivals(seed)), 1, true));
}
