/** The short name and the colour of each thread and latch of a report, and their mentions in its text. */
import type { SemaphoreReport } from './worker';

const DIGITS_MIN = 4;
/** A number as short as this is an id only where the words before it say so. */
const PLAIN_NUMBER_DIGITS = 6;

export interface Name {
  readonly kind: 'thread' | 'latch';
  readonly id: string;
  /** A thread's last few digits, or what a latch is known as. */
  readonly short: string;
  readonly hue: number;
}

export type Names = ReadonlyMap<string, Name>;

const known = new WeakMap<SemaphoreReport, Names>();

/** Colours go by order of mention, so they give nothing away. */
export function namesOf(report: SemaphoreReport): Names {
  const cached = known.get(report);
  if (cached) return cached;
  const threads = [...new Set(report.waits.flatMap(({ thread, heldBy }) => [thread, heldBy ?? thread]))];
  let digits = DIGITS_MIN;
  while (new Set(threads.map((id) => id.slice(-digits))).size < threads.length) digits++;
  const all = [
    ...threads.map((id) => ({ kind: 'thread' as const, id, short: id.slice(-digits) })),
    ...report.latches.map(({ address, name }) => ({ kind: 'latch' as const, id: address, short: name ?? 'latch' })),
  ];
  const names = new Map(all.map((name, i) => [name.id, { ...name, hue: i + 1 }]));
  known.set(report, names);
  return names;
}

export interface Piece {
  readonly text: string;
  readonly name?: Name;
}

/** The text, whole, with each mention as a piece of its own. */
export function piecesOf(text: string, names: Names): Piece[] {
  const parts = text.split(/\b((?:0x)?[\da-f]+)\b/i);
  const pieces: Piece[] = [];
  for (const [i, part] of parts.entries()) {
    const lower = part.toLowerCase();
    const name = i % 2 === 1 ? (names.get(part) ?? names.get(lower) ?? names.get(`0x${lower}`)) : undefined;
    const isMention =
      name && (part.length > PLAIN_NUMBER_DIGITS || /(threads?|id|by|at)\s?$/i.test(parts[i - 1].slice(-9)));
    const last = pieces.at(-1);
    if (isMention) pieces.push({ text: part, name });
    else if (last && !last.name) pieces[pieces.length - 1] = { text: last.text + part };
    else pieces.push({ text: part });
  }
  return pieces;
}
