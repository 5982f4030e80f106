/** The worker in which the Servers lab's server runs. */
import { expose } from 'comlink';
import { ServersSession } from '../../engine/index';

expose(new ServersSession());
