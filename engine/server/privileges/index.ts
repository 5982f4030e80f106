// Privileges, as the layers above see them.
export { privilegeNames } from './bits';
export type { CheckEvent, GrantRow } from './events';
export { connectAs } from './login';
export { peekConnection, peekGrants } from './peek';
