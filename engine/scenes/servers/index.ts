/** What the Remote servers lab may use of the engine. */
export type { ServerDefinition } from '../../server/servers/table';
export type { ActorView, Job, ServersAction, ServersScene } from './session';
export { type ServerFault, type ServersFrame, ServersSession, type ServersTimeline } from './session';
