// The whole server on many threads, as the lab and `latchwork stress` see it.
export { checkLive, type LiveVerdict, recoverLive } from './check';
export type { LiveHandle } from './handle';
export { liveStats, requestStop, setLiveClock } from './handle';
export { type LiveRole, openConsole, rolesOf, runRole } from './roles';
export { setUpLive } from './set-up';
export type { Activity } from './watch/activity';
export type { RecoveryFrame } from './watch/recovery-frame';
export { type LiveRun, LiveSession, type LiveTimeline } from './watch/session';
export type { LivePage, LiveTree, TablePictures } from './watch/trees';
export type { LiveFrame, ThreadFrame } from './watch/watch';
