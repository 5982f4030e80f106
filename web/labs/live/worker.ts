/** The lab's only door to the engine. One copy of it watches, and each of the others is a thread of the server. */
import { expose } from 'comlink';
import { LiveSession } from '../../../engine/scenes/live/index';

export type * from '../../../engine/scenes/live/index';

expose(new LiveSession(() => performance.timeOrigin + performance.now()));
