/** All that the Events lab knows of the engine. */
export type { ClockChange } from '../../time/zone';
export type { EventFinding } from './findings';
export type { LaneView, RunRecord, RunStroke, Window } from './lanes';
export type { EventsAction, EventsScene } from './playing';
export type { Remark } from './remarks';
export type { EventsFrame, EventsQuery, EventsRecord, EventsTimeline, EventView, ZoneHistory } from './session';
export { EventsSession, instantIn, survey, zoneHistory } from './session';
export type { Working } from './working';
