/** The worker that reads a semaphore report, and this folder's only door to the engine. */
import { expose } from 'comlink';
import { ReportSession } from '../../../../engine/scenes/reports/index';

export type * from '../../../../engine/scenes/reports/index';

expose(new ReportSession());
