/** The worker in which the Privileges lab's server runs. */
import { expose } from 'comlink';
import { PrivilegesSession } from '../../engine/index';

expose(new PrivilegesSession());
