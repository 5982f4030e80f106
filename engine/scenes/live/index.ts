// The whole server on many threads, as the lab and `latchwork stress` see it.
export { checkLive, type LiveVerdict } from './check';
export { CONNECTIONS_MAX, type Workload } from './choices';
export { openConsole } from './console';
export { type LiveStats, liveClock, liveStats, requestStop, setLiveClock } from './control';
export type { LiveSetup } from './handle';
export { attachLive, type LiveHandle } from './handle';
export { recoverLive } from './recover';
export { type LiveRole, type RoleHooks, rolesOf, runRole } from './roles';
export { setUpLive } from './set-up';
