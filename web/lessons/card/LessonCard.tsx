/** A lesson's current step, beside the lab that plays it. */

import classes from 'clsx';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { isTask } from '../lesson-format';
import { useProgress } from '../progress';
import { goToStep, playMove, type Run, skipToOutcome } from '../runner';
import styles from './card.module.css';
import { Prose } from './Prose';
import { GoalTask, isSolved, PredictionTask } from './Tasks';

interface LessonCardProps {
  readonly run: Run;
  /** Where the lesson belongs, as a link back. */
  readonly origin: ReactNode;
  /** What to do after the last step. */
  readonly onward: ReactNode;
}

const NONE: readonly number[] = [];

/** One button all through a step, so that Enter or a slide remote can go through a lesson. */
function forwardOf(run: Run): { label: string; isMain: boolean; press: () => unknown } {
  const { lesson, index, phase } = run;
  const step = lesson.steps[index];
  const next = (): unknown => goToStep(index + 1);
  if ((phase === 'playing' || (run.isTrying && phase === 'ready')) && !run.problem)
    return { label: 'Skip ahead', isMain: false, press: skipToOutcome };
  if (step.watch && phase !== 'shown' && !run.problem) return { label: 'Watch', isMain: true, press: playMove };
  if (isTask(step) && !isSolved(run)) return { label: 'Skip this', isMain: false, press: next };
  return { label: index + 1 < lesson.steps.length ? 'Next' : 'Finish', isMain: true, press: next };
}

function Closing({ run: { lesson }, passed }: { readonly run: Run; readonly passed: readonly number[] }): ReactElement {
  const open = lesson.steps.flatMap((step, i) => (isTask(step) && !passed.includes(i) ? [i] : []));
  return (
    <>
      <h3 className={classes(styles.closing, open.length === 0 && styles.finished)}>
        {open.length === 0 ? 'Lesson finished' : 'Nearly finished'}
      </h3>
      <Prose text={lesson.takeaway} />
      {open.map((i) => (
        <button key={i} type="button" className={ui.link} onClick={() => goToStep(i)}>
          Step {i + 1} is still to be solved
        </button>
      ))}
    </>
  );
}

export function LessonCard({ run, origin, onward }: LessonCardProps): ReactElement {
  const { id, lesson, index, isBusy, problem, hintsShown, guesses, phase } = run;
  const passed = useProgress(({ lessons }) => lessons[id]?.passed ?? NONE);
  const card = useRef<HTMLElement>(null);
  const step = lesson.steps.at(index);
  const forward = step && forwardOf(run);
  const solved = isSolved(run);

  // The focus goes to what is to be done next, except that it is never taken from the lab's own controls.
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new step is a reason to move it
  useEffect(() => {
    const { current } = card;
    if (solved && document.activeElement !== document.body && !current?.contains(document.activeElement)) return;
    const task = solved ? null : current?.querySelector<HTMLElement>('[data-task]');
    (task ?? current?.querySelector<HTMLElement>('footer [data-primary]'))?.focus({ preventScroll: true });
  }, [index, solved]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each of these can add text at the card's foot
  useEffect(() => {
    const news = [...(card.current?.querySelectorAll('[data-news]') ?? [])].at(-1);
    (news ?? (phase === 'ready' ? card.current : null))?.scrollIntoView({ block: 'nearest' });
  }, [hintsShown, guesses, phase]);

  return (
    <section ref={card} className={styles.guide} aria-label="Lesson" data-guide>
      <header>
        <div className={ui.row}>
          {origin}
          <ol className={classes(styles.stepDots, ui.push)} aria-label="Steps">
            {lesson.steps.map((each, i) => (
              <li key={i}>
                <button
                  type="button"
                  className={classes(
                    i < index && styles.seen,
                    isTask(each) && styles.asks,
                    passed.includes(i) && styles.solved,
                  )}
                  aria-label={`Step ${i + 1}${passed.includes(i) ? ', solved' : ''}`}
                  aria-current={i === index ? 'step' : undefined}
                  onClick={() => goToStep(i)}
                />
              </li>
            ))}
          </ol>
        </div>
        <h2>{lesson.title}</h2>
      </header>
      <div className={styles.guideText} aria-live="polite">
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
        <div key={index} className={styles.guideStep} tabIndex={0}>
          {step ? <Prose text={step.say} /> : <Closing run={run} passed={passed} />}
          {step?.predict && <PredictionTask run={run} prediction={step.predict} />}
          {step?.goal && <GoalTask run={run} goal={step.goal} />}
          {step && (solved || !(step.watch ?? isTask(step))) && (step.after || isTask(step)) && (
            <div className={classes(styles.outcome, isTask(step) && styles.earned)} data-news>
              {isTask(step) && <b className={classes(ui.verdict, ui.good)}>{step.goal ? 'Goal reached' : 'Right'}</b>}
              <Prose text={step.after} />
            </div>
          )}
          {problem && (
            <p className={ui.problem} role="alert">
              {problem}
            </p>
          )}
        </div>
      </div>
      <footer className={ui.row}>
        <Button disabled={index === 0} onClick={() => goToStep(index - 1)}>
          Previous
        </Button>
        {step && !step.goal && phase === 'shown' && (step.watch || step.predict?.fact) && (
          <Button onClick={() => goToStep(index).then(step.watch && playMove)}>Again</Button>
        )}
        {forward ? (
          <Button
            className={ui.push}
            primary={forward.isMain}
            aria-disabled={isBusy}
            data-skips={forward.press === skipToOutcome || undefined}
            onClick={() => isBusy || forward.press()}
          >
            {forward.label}
          </Button>
        ) : (
          onward
        )}
      </footer>
    </section>
  );
}
