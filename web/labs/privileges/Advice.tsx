/** Why a statement was denied, and the smallest step that would let it pass. */
import { type ReactElement, use } from 'react';
import { SurroundingsContext } from '../../player/surroundings';
import { denialIn } from './phases';
import styles from './privileges.module.css';
import { causeOf, moveText } from './words';
import type { PrivilegesFrame } from './worker';

/** In a lesson, finding the cause and the cure is the learner's part. */
export function useHasAdvice(frame: PrivilegesFrame | undefined): boolean {
  const { guide } = use(SurroundingsContext);
  return frame?.advice !== undefined && !guide;
}

interface AdviceProps {
  readonly frame: PrivilegesFrame;
  /** Leaves the cause to the words at the gate. */
  readonly isBrief?: boolean;
}

export function Advice({ frame: { advice, check }, isBrief }: AdviceProps): ReactElement | null {
  const denial = denialIn(check);
  if (!denial) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <section className={styles.advice} aria-label="Why it was denied" tabIndex={0}>
      <p>
        {!isBrief && causeOf(denial).map((each, i) => (typeof each === 'string' ? each : <b key={i}>{each.strong}</b>))}{' '}
        {!advice
          ? 'No grant, role or new login that was tried changes that.'
          : advice.length === 0
            ? 'That has changed since, so it would pass now.'
            : 'This would let it pass:'}
      </p>
      {advice?.map((step, i) => (
        <code key={i}>
          {step.connection}&gt; {moveText(step)}
        </code>
      ))}
    </section>
  );
}
