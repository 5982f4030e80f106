/** What every lab's console gets back from its worker. */
export type { LoggedStatement, ShownAnswer } from '../../engine/scenes/script-log';
