/** The worker of the Latches and RW locks labs. One copy steps scenes, another searches, and others race. */
import { expose } from 'comlink';
import {
  exploreScenario,
  type LatchScene,
  LatchSession,
  type LatchSetup,
  type MemoryHandle,
  type Plan,
  playArrivals,
  type RaceTuning,
  RaceWatch,
  runRacer,
  SEARCH_BYTES_MAX,
  type SearchProgress,
  seededArrivals,
} from '../../engine/index';

let session: LatchSession | undefined;
let races: RaceWatch[] = [];

const api = {
  play(scene: LatchScene, plans: readonly Plan[]) {
    session ??= new LatchSession();
    return session.play(scene, plans);
  },
  frame: (position: number) => session?.frame(position) ?? null,
  playArrivals,
  seededArrivals,
  explore: (setup: LatchSetup, report: (progress: SearchProgress) => void) => ({
    ...exploreScenario(setup, (progress) => void report(progress)),
    bytesMax: SEARCH_BYTES_MAX,
  }),

  setUpRaces(setups: readonly LatchSetup[], tuning: RaceTuning): MemoryHandle[] {
    races = setups.map((setup) => new RaceWatch(setup, tuning));
    return races.map(({ handle }) => handle);
  },
  tuneRaces(tuning: RaceTuning) {
    for (const race of races) race.tune(tuning);
  },
  stopRaces() {
    for (const race of races) race.stop();
  },
  sampleRaces: (seconds: number) => races.map((race) => race.sample(seconds)),
  race: (handle: MemoryHandle, setup: LatchSetup, id: number) => runRacer(handle, setup, id, () => performance.now()),
};

export type LatchesApi = typeof api;

expose(api);
