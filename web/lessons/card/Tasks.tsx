/** The two things that a learner can be asked to do. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { Button } from '../../components/widgets/Button';
import type { Goal, Prediction } from '../lesson-format';
import { goToStep, guess, playMove, type Run, showHint } from '../runner';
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
    <fieldset className="task" tabIndex={-1}>
      <legend>
        <span className="task-kind">{prediction.fact === undefined ? 'Question' : 'Predict'}</span>
        <Phrase text={prediction.question} />
      </legend>
      {prediction.options.map(({ label, why }, i) => {
        const isGuessed = guesses.includes(i);
        const verdict = answer && isGuessed ? (answer.right.includes(i) ? 'right' : 'wrong') : null;
        // Once it is solved, the options that were not tried would only be in the way.
        if (isSolved(run) && i !== latest) return null;
        return (
          <div key={i} className={classes('option', verdict, { guessed: isGuessed })}>
            <button type="button" aria-disabled={isLocked} onClick={() => isLocked || guess(i)}>
              <span className="option-mark" aria-hidden="true">
                {verdict ? { right: '✓', wrong: '✕' }[verdict] : 'ABCDEF'[i]}
              </span>
              <span>
                <Phrase text={label} />
                {verdict && <span className="unseen">, {verdict}</span>}
              </span>
            </button>
            {verdict === 'wrong' && i === latest && (
              <div className="why" data-news>
                <Prose text={why ?? 'That is not it.'} />
                <p>
                  <b>{answer?.fact ? 'Look at what happened, and choose again.' : 'Choose again.'}</b>
                </p>
              </div>
            )}
          </div>
        );
      })}
      {answer?.fact && <p className="note">From the engine: {answer.fact}</p>}
    </fieldset>
  );
}

export function GoalTask({ run, goal }: { readonly run: Run; readonly goal: Goal }): ReactElement {
  const { hintsShown, index, isBusy } = run;
  return (
    <section className="task" tabIndex={-1} aria-label="Goal">
      <div className="task-title">
        <span className="task-kind">Your turn</span>
        <Prose text={goal.task} />
      </div>
      {!isSolved(run) && (
        <>
          {goal.hints.slice(0, hintsShown).map((hint, i) => (
            <div key={i} className="hint">
              <Prose text={hint} />
            </div>
          ))}
          <div className="row" data-news={hintsShown > 0 || undefined}>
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
