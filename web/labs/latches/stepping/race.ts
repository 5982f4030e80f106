/** Real threads: a worker for each, and one more that watches their shared memory. One race runs at a time. */
import { create } from 'zustand';
import { messageOf } from '../../../components/wording';
import { EngineWorker, Stopped } from '../../../workers/engine-worker';
import type { LatchesSession, LatchSetup, RaceSample, RaceTuning } from '../worker';
import { startWorker } from './start-worker';

type LatchesEngine = EngineWorker<LatchesSession>;

interface RatePoint {
  readonly seconds: number;
  readonly grants: number;
  readonly spins: number;
  readonly osWaits: number;
}

interface RaceState {
  readonly tuning: RaceTuning;
  readonly isRunning: boolean;
  /** One for each lock in the race; empty before the start. */
  readonly samples: readonly RaceSample[];
  /** Per second, for all locks together. */
  readonly rates: readonly RatePoint[];
  readonly problem: string | null;
}

export const SAMPLE_MILLISECONDS = 100;
export const PLOTTED_SECONDS = 20;
const RATE_SECONDS = 0.4;

export const useRace = create<RaceState>(() => ({
  tuning: { spinRounds: 20, holdMicroseconds: 100 },
  isRunning: false,
  samples: [],
  rates: [],
  problem: null,
}));

let workers: LatchesEngine[] = [];

function totalsOf(samples: readonly RaceSample[], seconds: number): RatePoint {
  const sum = (read: (sample: RaceSample) => number): number =>
    samples.reduce((total, sample) => total + read(sample), 0);
  return {
    seconds,
    grants: sum(({ waits }) => waits.reduce((total, { grants }) => total + grants, 0)),
    spins: sum(({ view: { counters } }) => counters.mutexSpinWaits + counters.sharedSpins + counters.exclusiveSpins),
    osWaits: sum(
      ({ view: { counters } }) =>
        counters.mutexOsWaits + counters.sharedOsWaits + counters.exclusiveOsWaits + counters.prlockWaits,
    ),
  };
}

function rateBetween(before: RatePoint, now: RatePoint): RatePoint {
  const perSecond = (name: keyof RatePoint): number => (now[name] - before[name]) / (now.seconds - before.seconds);
  return {
    seconds: now.seconds,
    grants: perSecond('grants'),
    spins: perSecond('spins'),
    osWaits: perSecond('osWaits'),
  };
}

/** A hung thread cannot be asked to stop, so every race ends with its workers being ended. */
function endWorkers(): void {
  for (const worker of workers) worker.stop();
  workers = [];
  useRace.setState({ isRunning: false });
}

async function watch(watcher: LatchesEngine): Promise<void> {
  const startedAt = performance.now();
  let before = totalsOf([], 0);
  while (workers[0] === watcher) {
    const seconds = (performance.now() - startedAt) / 1000;
    const samples = await watcher.call((api) => api.sampleRaces(seconds));
    const now = totalsOf(samples, seconds);
    const isStarting = samples.some(({ state }) => state === 'starting');
    const hasRate = !isStarting && seconds - before.seconds >= RATE_SECONDS;
    const kept = useRace.getState().rates.filter((point) => point.seconds > seconds - PLOTTED_SECONDS);
    useRace.setState(hasRate ? { samples, rates: [...kept, rateBetween(before, now)] } : { samples });
    if (hasRate || isStarting) before = now;
    if (samples.every(({ state }) => state !== 'starting' && state !== 'running')) return endWorkers();
    await new Promise((resolve) => setTimeout(resolve, SAMPLE_MILLISECONDS));
  }
}

export function resetRace(): void {
  endWorkers();
  useRace.setState({ samples: [], rates: [], problem: null });
}

export async function startRace(setups: readonly LatchSetup[]): Promise<void> {
  resetRace();
  const watcher = new EngineWorker<LatchesSession>(startWorker);
  workers = [watcher];
  useRace.setState({ isRunning: true });
  try {
    const handles = await watcher.call((api) => api.setUpRaces(setups, useRace.getState().tuning));
    const racing = setups.flatMap((setup, i) =>
      Array.from({ length: setup.threads }, (_, id) => {
        const racer = new EngineWorker<LatchesSession>(startWorker);
        workers.push(racer);
        return racer.call((api) => api.race(handles[i], setup, id));
      }),
    );
    await Promise.all([watch(watcher), ...racing]);
  } catch (error) {
    if (error instanceof Stopped) return;
    endWorkers();
    useRace.setState({ problem: `A thread has failed, so the race is over: ${messageOf(error)}` });
  }
}

/** A race that is over by the time that it is told needs no telling. */
const tell = (use: Parameters<LatchesEngine['call']>[0]): void => void workers[0]?.call(use).catch(() => {});

export function stopRace(): void {
  tell((api) => api.stopRaces());
}

export function tuneRace(change: Partial<RaceTuning>): void {
  const tuning = { ...useRace.getState().tuning, ...change };
  useRace.setState({ tuning });
  tell((api) => api.tuneRaces(tuning));
}
