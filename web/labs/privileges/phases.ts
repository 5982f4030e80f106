/** Reading the phases of a check. */
import type { CheckView, PhaseView } from './worker';

/** From the widest to the narrowest, as a check goes through them. */
export const LEVELS = ['global', 'database', 'table', 'column'] as const;
export type Level = (typeof LEVELS)[number];

export type Verdict = 'allowed' | 'denied' | 'failed';

export const denialIn = (check: CheckView | null): PhaseView | undefined =>
  check?.phases.findLast(({ outcome }) => outcome === 'denied');

/** The wanted privileges that a phase found. */
export const suppliedIn = ({ wanted, supplies }: PhaseView): string[] =>
  wanted.filter((bit) => supplies.some(({ bits }) => bits.includes(bit)));

/** The phases that concern the same object as the last, since its check began. */
export function runOf(phases: readonly PhaseView[]): PhaseView[] {
  const keyOf = ({ depth, object, as }: PhaseView): string => JSON.stringify([depth, object, as]);
  const latest = phases.at(-1);
  const own = latest ? phases.filter((phase) => keyOf(phase) === keyOf(latest)) : [];
  return own.slice(
    Math.max(
      0,
      own.findLastIndex(({ phase }) => phase === 'start'),
    ),
  );
}

/** The level that the last of these phases to look at one has looked at. */
export const levelReached = (run: readonly PhaseView[]): Level | undefined =>
  LEVELS.findLast((level) => run.some(({ phase }) => phase === level));
