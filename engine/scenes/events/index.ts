/** All that the Events lab knows of the engine. */
export type { ClockChange } from '../../time/zone';
export type { EventFinding } from './findings';
export type { LaneView, RunRecord } from './lanes';
export type { RunStroke, Window } from './marks';
export type { Remark } from './remarks';
export type { EventsAction, EventsScene } from './scene';
export type { EventsFrame, EventsQuery, EventsRecord, EventsTimeline, EventView, ZoneHistory } from './session';
export { EventsSession, instantIn, survey, zoneHistory } from './session';
export type { Working } from './working';
