// The event scheduler, as the layers above see it.

export { readQueue } from '../events/queue';
export { type SchedulerState, schedulerState } from '../events/state';
export { errorLog } from '../session/error-log';
export { listEvents, type ScheduledEvent } from './list';
export { fireDue, runDue } from './scheduler';
export { statusDump } from './status-dump';
export { type Firing, type Job, work } from './worker';
