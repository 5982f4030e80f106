/** What the Latches and RW locks labs use of the engine. */

export type { SearchProgress } from '../../threads/explorer';
export type { MemoryHandle } from '../../threads/memory';
export * from './arrivals';
export type { Outline } from './outline';
export { runRacer } from './race';
export { type RaceSample, type RaceTuning, RaceWatch } from './race-watch';
export type { LatchAction, LatchEvent } from './run';
export { exploreScenario, SEARCH_BYTES_MAX } from './search';
export {
  type Beat,
  type LatchFrame,
  type LatchScene,
  LatchSession,
  type LatchTimeline,
  type LevelCheck,
  type Plan,
  type StepSummary,
  type Verdict,
} from './session';
export type { LatchSetup } from './stage';
export type { Status, ThreadView, Wait } from './thread-view';
export type { LatchView, StageView } from './view';
