/** The worker in which the Privileges lab's server runs. */
import { expose } from 'comlink';
import { PrivilegesSession } from '../../../engine/scenes/privileges/index';

export type * from '../../../engine/scenes/privileges/index';

expose(new PrivilegesSession());
