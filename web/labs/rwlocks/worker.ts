/** The worker of the side-by-side scenes. The stepped scenes run in the Latches lab's kind of worker. */
import { expose } from 'comlink';
import { ArrivalsSession } from '../../../engine/scenes/rwlocks/index';

export type * from '../../../engine/scenes/rwlocks/index';

expose(new ArrivalsSession());
