/** The two things that a learner can be asked to do. */

import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import type { Goal, Prediction } from '../lesson-format';
import { goToStep, guess, playMove, type Run, showHint } from '../runner';
import styles from './card.module.css';
import { Phrase, Prose } from './Prose';

export function isSolved({ lesson, index, phase, answer, guesses }: Run): boolean {
  return phase === 'shown' && (!lesson.steps[index]?.predict || guesses.some((each) => answer?.right.includes(each)));
}

export function PredictionTask({
  run,
  prediction,
}: {
  readonly run: Run;
  readonly prediction: Prediction;
}): ReactElement {
  const { guesses, answer, phase, isBusy } = run;
  const isLocked = isBusy || phase === 'playing' || isSolved(run);
  const latest = guesses.at(-1);
  return (
    <fieldset className={styles.task} data-task tabIndex={-1}>
      <legend>
        <span className={styles.taskKind}>{prediction.fact === undefined ? 'Question' : 'Predict'}</span>
        <Phrase text={prediction.question} />
      </legend>
      {prediction.options.map(({ label, why }, i) => {
        const isGuessed = guesses.includes(i);
        const verdict = answer && isGuessed ? (answer.right.includes(i) ? 'right' : 'wrong') : null;
        // Once it is solved, the options that were not tried would only be in the way.
        if (isSolved(run) && i !== latest) return null;
        return (
          <div
            key={i}
            className={classes(
              styles.option,
              verdict === 'right' && styles.right,
              verdict === 'wrong' && styles.wrong,
              isGuessed && styles.guessed,
            )}
          >
            <button type="button" data-option aria-disabled={isLocked} onClick={() => isLocked || guess(i)}>
              <span className={styles.optionMark} aria-hidden="true">
                {verdict ? { right: '✓', wrong: '✕' }[verdict] : 'ABCDEF'[i]}
              </span>
              <span>
                <Phrase text={label} />
                {verdict && <span className={ui.unseen}>, {verdict}</span>}
              </span>
            </button>
            {verdict === 'wrong' && i === latest && (
              <div className={styles.why} data-news>
                <Prose text={why ?? 'That is not it.'} />
                <p>
                  <b>{answer?.fact ? 'Look at what happened, and choose again.' : 'Choose again.'}</b>
                </p>
              </div>
            )}
          </div>
        );
      })}
      {answer?.fact && <p className={ui.note}>{answer.fact}</p>}
    </fieldset>
  );
}

export function GoalTask({ run, goal }: { readonly run: Run; readonly goal: Goal }): ReactElement {
  const { hintsShown, index, isBusy } = run;
  return (
    <section className={styles.task} data-task tabIndex={-1} aria-label="Goal">
      <div className={styles.taskTitle}>
        <span className={styles.taskKind}>Your turn</span>
        <Prose text={goal.task} />
      </div>
      {!isSolved(run) && (
        <>
          {goal.hints.slice(0, hintsShown).map((hint, i) => (
            <div key={i} className={styles.hint}>
              <Prose text={hint} />
            </div>
          ))}
          <div className={ui.row} data-news={hintsShown > 0 || undefined}>
            {goal.hints.length > 0 && (
              <Button small aria-disabled={hintsShown >= goal.hints.length} onClick={showHint}>
                {hintsShown === 0 ? 'Hint' : 'Next hint'}
              </Button>
            )}
            <Button small aria-disabled={isBusy} onClick={playMove}>
              Show me
            </Button>
            <Button small onClick={() => goToStep(index)}>
              Start over
            </Button>
          </div>
        </>
      )}
    </section>
  );
}
