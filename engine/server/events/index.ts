// The event scheduler, as the layers above see it.
export { errorLog } from '../error-log';
export { restartServer } from './lifecycle';
export { listEvents, type ScheduledEvent } from './list';
export { readQueue } from './queue';
export { fireDue, runDue } from './scheduler';
export { type SchedulerState, schedulerState } from './state';
export { statusDump } from './status-dump';
export { type Firing, type Job, work } from './worker';
