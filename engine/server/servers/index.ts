// Server definitions, as the layers above see them.
export { lookUpServer, openRemoteTable, releaseRemoteTables, serverNamedBy } from './lookup';
export { peekServers, type ServersState } from './peek';
export { SERVER_FAULTS, SERVER_STEPS } from './steps';
export type { ServerDefinition } from './table';
