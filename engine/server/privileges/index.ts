// Privileges, as the layers above see them.

export { ask } from './ask';
export { privilegeNames } from './bits';
export type { CheckEvent, GrantRow } from './events';
export { connectAs } from './login';
export { loadGrants } from './pasted/load';
export { peekConnection, peekGrants } from './peek';
