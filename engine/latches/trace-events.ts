/** What the debug checks report to the trace. */
import type { Admission } from './levels';

export type LatchCheckEvent =
  | { kind: 'level-checked'; thread: number; latch: number; level: number; admission: Admission }
  | { kind: 'deadlock-detected'; thread: number; text: string };

declare module '../threads/trace' {
  interface TraceEventRegistry {
    latches: LatchCheckEvent;
  }
}

/** A failed check that would make a debug build of the server stop. The message is what it would print. */
export class FatalLatchError extends Error {}
