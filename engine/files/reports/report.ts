/** What is known of a semaphore report once it has been read. */

export interface Wait {
  thread: string;
  /** As printed; empty if it was lost. */
  file: string;
  line: number;
  seconds: number;
  wants: 'mutex' | 'S' | 'X' | 'SX' | 'wait-ex';
  latch: string;
  heldBy: string | null;
  readers: number | null;
}

export interface Latch {
  address: string;
  /** Of a well-known latch, or else the name that the report prints. */
  name: string | null;
  guards: string | null;
  createdAt: string | null;
}

export interface Root {
  /** Null for holders that the report does not name, such as readers. */
  thread: string | null;
  latch: string;
  /** The threads behind it, directly or not. */
  blocks: number;
}

/** A wait's own lines, without what logs and mail added to them. */
interface Entry {
  text: string;
  hasEnded: boolean;
}

export interface SemaphoreReport {
  waits: Wait[];
  /** One for each wait. */
  entries: Entry[];
  latches: Latch[];
  /** Most blocking first. */
  roots: Root[];
  /** Each thread waits for the next, and the last for the first. */
  cycle: string[] | null;
  verdict: string;
}

/** A wait, with what else its record tells. */
export interface WaitRecord extends Entry {
  wait: Wait;
  printedName: string | null;
  createdAt: string | null;
}
