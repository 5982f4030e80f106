/** The lab's worker, and its only door to the engine. Its other files import types from here, and nothing else. */
import { expose } from 'comlink';
import { ServersSession } from '../../../engine/scenes/servers/index';

export type * from '../../../engine/scenes/servers/index';

expose(new ServersSession());
