// Privileges, as the layers above see them.

export { privilegeNames } from '../grants/bits';
export type { CheckEvent } from '../grants/check-events';
export { ask } from '../pasted/ask';
export { loadGrants } from '../pasted/load';
export { connectAs } from '../session/login';
export {
  type ConnectionState,
  GRANT_LEVELS,
  type GrantRow,
  type GrantsState,
  peekConnection,
  peekGrants,
  staleSnapshots,
} from './peek';
