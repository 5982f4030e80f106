/** What the Remote servers lab may use of the engine. */
export type { ServerDefinition } from '../../server/servers/table';
export type { ActorView } from './actor';
export type { Job, ServersAction, ServersScene } from './scene';
export { type ServerFault, type ServersFrame, ServersSession, type ServersTimeline } from './session';
