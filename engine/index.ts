/** What the app's workers may use of the engine. */

export { readReport, type SemaphoreReport } from './files/reports/index';
export { type ByteSource, bytesSource, isGzip } from './files/tablespace';
export { condenseDump, decodeText, RECOGNISED_BYTES, recogniseFile, TEXT_BYTES_MAX } from './files/text/index';
export type { EventFinding } from './scenes/events/findings';
export type { EventsAction, EventsScene } from './scenes/events/scene';
export {
  type EventsFrame,
  type EventsQuery,
  EventsSession,
  type EventsTimeline,
  type EventView,
  instantIn,
  type ZoneHistory,
  zoneHistory,
} from './scenes/events/session';
export type { Working } from './scenes/events/working';
export {
  type Arrival,
  type ArrivalsRun,
  type ArrivalsSide,
  playArrivals,
  seededArrivals,
  type Visit,
} from './scenes/latches/arrivals';
export type { Fault } from './scenes/latches/fault-list';
export type { Outline } from './scenes/latches/outline';
export { runRacer } from './scenes/latches/race';
export { type RaceSample, type RaceTuning, RaceWatch } from './scenes/latches/race-watch';
export type { LatchAction } from './scenes/latches/run';
export { exploreScenario, SEARCH_BYTES_MAX } from './scenes/latches/search';
export {
  type LatchFrame,
  type LatchScene,
  LatchSession,
  type LatchTimeline,
  type LevelCheck,
  type Plan,
  type Verdict,
} from './scenes/latches/session';
export type { LatchSetup } from './scenes/latches/stage';
export type { Status, ThreadView, Wait } from './scenes/latches/thread-view';
export type { LatchView, StageView } from './scenes/latches/view';
export type { LiveVerdict } from './scenes/live/check';
export type { LiveSetup } from './scenes/live/index';
export { FileDesk } from './scenes/pages/file-desk';
export type { FileWitness } from './scenes/pages/file-opening';
export type { FileSummary, PageRows } from './scenes/pages/file-summary';
export type { Choice, FocusView, PagesFrame } from './scenes/pages/frame';
export type { HeaderView, PageView, RecordView } from './scenes/pages/page-view';
export type {
  EngineAction,
  EngineSetup,
  Fold,
  LoadOrder,
  PagesAction,
  PagesScene,
  PagesSettings,
  RowFormat,
} from './scenes/pages/scene';
export { type ActionSpan, PagesSession, type PagesTimeline, type Tally } from './scenes/pages/session';
export type { FoldEvent, HeldLatch, IndexEntry, PagesEvent } from './scenes/pages/steps';
export type { TreePage, TreeView } from './scenes/pages/tree-view';
export type { Login, Move, PrivilegesScene } from './scenes/privileges/scene';
export { type PrivilegesFrame, PrivilegesSession, type PrivilegesTimeline } from './scenes/privileges/session';
export type { ConnectionView, GrantView, PhaseView, StateView } from './scenes/privileges/views';
export type { LoggedStatement, ShownAnswer } from './scenes/script-log';
export type { ActorView } from './scenes/servers/actor';
export type { Job, ServersAction, ServersScene } from './scenes/servers/scene';
export {
  type ServerFault,
  type ServersFrame,
  ServersSession,
  type ServersTimeline,
} from './scenes/servers/session';
export type { RecoveryEvent } from './server/recovery/index';
export type { ServerDefinition } from './server/servers/index';
export type { SearchProgress } from './threads/explorer';
export type { MemoryHandle } from './threads/memory';
export type { ClockChange } from './time/zone';
