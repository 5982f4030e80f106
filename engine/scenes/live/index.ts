// The whole server on many threads, as the lab and `latchwork stress` see it.
export { checkLive } from './check';
export { openConsole } from './console';
export { liveStats, requestStop, setLiveClock } from './control';
export type { LiveHandle, LiveSetup } from './handle';
export { recoverLive } from './recover';
export { type LiveRole, rolesOf, runRole } from './roles';
export { setUpLive } from './set-up';
