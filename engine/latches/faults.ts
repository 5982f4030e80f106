/**
 * Deliberate changes to the protocols, which show why each step is where it is. Each is a switch in the protocol's
 * task, and scenes/latches/fault-list.ts says what it breaks.
 */
import type { Thread } from '../threads/thread';

export type ProtocolFault =
  | 'non-atomic-tas'
  | 'no-spin'
  | 'waiters-before-cell'
  | 'no-recheck'
  | 'one-retry'
  | 'clear-waiters-after-retry'
  | 'reset-event-at-sleep'
  | 'waiters-read-before-release'
  | 'signal-before-clear'
  | 'never-clear-waiters'
  | 'wake-one'
  | 'no-x-recursion'
  | 'x-ignores-readers'
  | 'no-wait-ex'
  | 'register-after-guard'
  | 'last-reader-silent'
  | 'no-writer-handoff'
  | 'if-instead-of-while'
  | 'writer-preference'
  | 'signal-after-release'
  | 'mutex-touched-after-release'
  | 'broadcast';

export function hasFault({ faults }: Thread, fault: ProtocolFault): boolean {
  return faults.size > 0 && faults.has(fault);
}

/** Fast paths know nothing of faults, so with any fault on, real threads run exactly the steps that are explored. */
export function mayTakeFastPath(thread: Thread): boolean {
  return thread.fastPaths && thread.faults.size === 0;
}
