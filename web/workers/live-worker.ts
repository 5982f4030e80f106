/** A worker of the Live server lab. One copy watches, and each of the others is a thread of the server. */
import { expose } from 'comlink';
import { LiveSession } from '../../engine/index';

expose(new LiveSession(() => performance.timeOrigin + performance.now()));
