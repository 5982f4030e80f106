/** The worker of stepped latch scenarios. One copy steps scenes, another searches, and others race. */
import { expose } from 'comlink';
import {
  exploreScenario,
  type LatchFrame,
  type LatchScene,
  LatchSession,
  type LatchSetup,
  type LatchTimeline,
  type MemoryHandle,
  type Plan,
  type RaceSample,
  type RaceTuning,
  RaceWatch,
  runRacer,
  SEARCH_BYTES_MAX,
  type SearchProgress,
} from '../../../engine/scenes/latches/index';

export type * from '../../../engine/scenes/latches/index';

/** The plans lengthen the scene's schedule. The timeline's own scene has them turned into steps. */
interface PlannedScene extends LatchScene {
  readonly plans: readonly Plan[];
}

/** A frame of real threads has the sample that it shows, and no beats. */
export interface SteppingFrame extends LatchFrame {
  readonly sample?: RaceSample;
}

export type SearchResult = ReturnType<typeof exploreScenario> & { readonly bytesMax: number };

let session: LatchSession | undefined;
let races: RaceWatch[] = [];

/** A copy that only searches or races never needs a session's memory. */
function ownSession(): LatchSession {
  session ??= new LatchSession();
  return session;
}

const api = {
  play: ({ plans, ...scene }: PlannedScene): LatchTimeline => ownSession().play(scene, plans),
  frame: (position: number): SteppingFrame => ownSession().frame(position),
  explore: (setup: LatchSetup, report: (progress: SearchProgress) => void): SearchResult => ({
    ...exploreScenario(setup, (progress) => void report(progress)),
    bytesMax: SEARCH_BYTES_MAX,
  }),

  setUpRaces(setups: readonly LatchSetup[], tuning: RaceTuning): MemoryHandle[] {
    races = setups.map((setup) => new RaceWatch(setup, tuning));
    return races.map(({ handle }) => handle);
  },
  tuneRaces(tuning: RaceTuning): void {
    for (const race of races) race.tune(tuning);
  },
  stopRaces(): void {
    for (const race of races) race.stop();
  },
  sampleRaces: (seconds: number): RaceSample[] => races.map((race) => race.sample(seconds)),
  race: (handle: MemoryHandle, setup: LatchSetup, id: number): void =>
    runRacer(handle, setup, id, () => performance.now()),
};

export type LatchesSession = typeof api;

expose(api);
