/** What the Privileges lab may use of the engine. */
export type { Login, Move, PrivilegesScene } from './scene';
export { type CheckView, type PrivilegesFrame, PrivilegesSession, type PrivilegesTimeline } from './session';
export type { ConnectionView, GrantView, PhaseView, StateView } from './views';
