/** What the picture of a semaphore report may use of the engine. */
export type { SemaphoreReport, Wait } from '../../files/reports/index';
export type { Blocker } from './forest';
export { type ReportScene, ReportSession, type ReportTimeline } from './session';
