/** What the side-by-side scenes of the RW locks lab may use of the engine. */
export type { Arrival, Visit } from '../latches/arrivals';
export type { ThreadView } from '../latches/thread-view';
export type { LatchView, StageView } from '../latches/view';
export { type ArrivalsFrame, ArrivalsSession, type ArrivalsTimeline } from './session';
