// Privileges, as the layers above see them.

export { ask } from './ask';
export { privilegeNames } from './bits';
export type { CheckEvent } from './events';
export { connectAs } from './login';
export { loadGrants } from './pasted/load';
export {
  type ConnectionState,
  GRANT_LEVELS,
  type GrantRow,
  type GrantsState,
  peekConnection,
  peekGrants,
  staleSnapshots,
} from './peek';
