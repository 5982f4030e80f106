/** The threads' programs as one listing. Threads that run the same program share its lines. */
import { latchName } from '../stepping/words';
import type { LatchSetup, Outline, ThreadView } from '../worker';

interface Row {
  readonly kind: 'title' | 'line' | 'remark';
  readonly label: string;
  /** The operation that begins at this line, where that has several. */
  readonly tag?: string;
  /** The engine's name for the step. */
  readonly step?: string;
  readonly isRemoved?: boolean;
}

interface Seat {
  /** The row of each line of its outline, and of its end. */
  readonly rows: readonly number[];
  readonly end: number;
  /** Its place among the threads that share the program. */
  readonly column: number;
}

export interface ListingRows {
  readonly rows: readonly Row[];
  /** By thread. */
  readonly seats: readonly Seat[];
  readonly columns: number;
}

/** The engine's labels are the command's too, so those that need plainer words get them here. */
const PLAIN_LABELS: Readonly<Record<string, string>> = {
  'spin, reading the word': 'spin a round',
  'set waiters = 1': 'raise the flag',
  'read waiters': 'look at the flag',
  'clear waiters': 'lower the flag',
  'critical section': 'work inside',
  'release the word': 'release the mutex',
};

export function labelOf({ lines, operations }: Outline, index: number): string {
  const { operation, label, step } = lines[index];
  const isAlone = lines.filter((line) => line.operation === operation).length === 1;
  const isOfMutex = lines.some((line) => line.step === 'tas');
  if (isOfMutex) return PLAIN_LABELS[label] ?? label;
  const [, verb, latch] = /^(s|x|free)-(tree|left|right|log)$/.exec(step) ?? [];
  if (latch)
    return verb === 'free' ? `let go of ${latchName(latch)}` : `take ${latchName(latch)} (${verb.toUpperCase()})`;
  return isAlone && step !== 'critical' ? operations[operation] : label;
}

function addProgram(rows: Row[], outline: Outline, { faults }: LatchSetup): Omit<Seat, 'column'> {
  const { lines, operations } = outline;
  const own = lines.map(({ operation, step, isRemoved }, i) => {
    const siblings = lines.filter((line) => line.operation === operation);
    const tag = siblings.length > 1 && siblings[0] === lines[i] ? operations[operation] : undefined;
    const row = rows.push({ kind: 'line', label: labelOf(outline, i), tag, step, isRemoved }) - 1;
    // Looking for readers again is no step of its own, and is all that tells "while" from "if".
    if (step === 'relock' && siblings.some((line) => line.step === 'check-readers')) {
      const isIf = faults.includes('if-instead-of-while');
      rows.push({ kind: 'remark', label: '↑ check again', tag: isIf ? 'if' : 'while', isRemoved: isIf });
    }
    return row;
  });
  // The monitor never ends.
  return { rows: own, end: outline.role === 'monitor' ? own[0] : rows.push({ kind: 'remark', label: 'done' }) - 1 };
}

export function listingOf(outlines: readonly Outline[], setup: LatchSetup): ListingRows {
  const texts = outlines.map((outline) => JSON.stringify(outline));
  const rows: Row[] = [];
  const seats: Seat[] = [];
  for (const text of new Set(texts)) {
    const threads = [...texts.keys()].filter((thread) => texts[thread] === text);
    const outline = outlines[threads[0]];
    if (outline.role !== 'worker') rows.push({ kind: 'title', label: outline.role });
    const program = addProgram(rows, outline, setup);
    for (const [column, thread] of threads.entries()) seats[thread] = { ...program, column };
  }
  return { rows, seats, columns: 1 + Math.max(...seats.map(({ column }) => column)) };
}

/** A real thread that is caught between two steps has no line, and is shown at the first. */
export const rowOf = ({ seats }: ListingRows, { id, line, status }: ThreadView): number =>
  status === 'finished' ? seats[id].end : seats[id].rows[Math.max(0, line)];
