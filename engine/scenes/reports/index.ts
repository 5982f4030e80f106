/** What the picture of a semaphore report may use of the engine. */
export type { SemaphoreReport, Wait } from '../../files/reports/read-report';
export type { Blocker } from './session';
export { ReportSession, type ReportTimeline } from './session';
