/**
 * What is said of a report: the short name and colour of each thread and latch, their mentions in its text, its
 * verdict, and each step along its trail.
 */

import { inHue, type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import type { ReportTimeline, SemaphoreReport, Wait } from './worker';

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

const HOP_MILLISECONDS = 1800;

export const PURPOSES: Readonly<Record<Wait['wants'], string>> = {
  mutex: '',
  S: 'to read (S)',
  X: 'to write (X)',
  SX: 'for SX',
  'wait-ex': 'for readers',
};

export function narrate({ report, isRead, trail }: ReportTimeline, position: number): Narration {
  if (!isRead)
    return { sentence: ['This is the report as the server printed it. Point at a number to find it again.'] };
  const names = namesOf(report);
  if (position === 0 || position === trail.length) {
    const pieces = piecesOf(report.verdict, names);
    const sentence = pieces.flatMap(({ text, name }) => (name ? inHue(text, name.hue) : text));
    return { sentence, motionMilliseconds: HOP_MILLISECONDS };
  }
  const called = (id: string | null): Sentence => {
    const name = names.get(id ?? '');
    return name ? inHue(name.short, name.hue) : [];
  };
  const { thread, latch, heldBy } = trail[position - 1];
  return {
    sentence: say`Thread ${called(thread)} waits for the ${called(latch)}. Its holder, ${called(heldBy)}, is waiting too, so the trail goes on.`,
    motionMilliseconds: HOP_MILLISECONDS,
  };
}
