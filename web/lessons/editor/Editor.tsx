/** Beside any lab: a teacher turns what is on screen into the steps of a lesson. */

import classes from 'clsx';
import { type ReactElement, useEffect, useState } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button } from '../../components/widgets/Button';
import { messageOf } from '../../components/wording';
import type { LabName } from '../../labs/registry';
import { lessonHash, pack } from '../../player/stored/link';
import { useMode } from '../../player/surroundings';
import { type Lesson, writeLesson } from '../lesson-format';
import { ShareLesson } from '../ShareLesson';
import { draftShelf, EMPTY_DRAFT, momentIn, newStep, useDraft } from './draft';
import styles from './editor.module.css';
import { Field } from './Field';
import { lessonOf, problemOf } from './finish';
import { StepFields } from './StepFields';

const STEPS_MAX = 100;

async function preview(lesson: Lesson): Promise<void> {
  window.location.hash = `${lessonHash(await pack(writeLesson(lesson)))}&preview`;
}

export default function Editor({ lab }: { readonly lab: LabName }): ReactElement {
  const draft = useDraft();
  const { title, takeaway, steps } = draft;
  const [chosen, choose] = useState(steps.length - 1);
  const [problem, setProblem] = useState<string | null>(null);
  const [shared, setShared] = useState<Lesson | null>(null);
  useEffect(() => useDraft.subscribe(() => setProblem(null)), []);

  async function addStep(): Promise<void> {
    const moment = await momentIn(lab);
    if (!moment) return;
    useDraft.setState((now) => ({ steps: [...now.steps, newStep(moment)] }));
    choose(useDraft.getState().steps.length - 1);
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new draft begins with the scene on screen
  useEffect(() => void (steps.length === 0 && addStep()), []);

  function finish(use: (lesson: Lesson) => unknown): void {
    try {
      use(lessonOf(draft));
    } catch (error) {
      setProblem(messageOf(error));
      if (steps.some(problemOf)) choose(steps.findIndex(problemOf));
    }
  }
  function moveUp(i: number): void {
    useDraft.setState({ steps: steps.toSpliced(i - 1, 2, steps[i], steps[i - 1]) });
    choose(i - 1);
  }
  const unsaved = draftShelf.problem();

  return (
    <aside className={styles.draft} aria-label="Lesson editor">
      <header className={ui.row}>
        <h2>Your lesson</h2>
        <Button
          small
          className={ui.push}
          onClick={() => window.confirm('Discard this draft?') && useDraft.setState(EMPTY_DRAFT)}
        >
          Discard
        </Button>
        <Button small title="The draft stays in this browser" onClick={() => useMode.setState({ isWriting: false })}>
          Close
        </Button>
      </header>
      <div className={styles.draftBody}>
        {unsaved && (
          <p className={ui.problem} role="alert">
            This draft is not being saved, because {unsaved}.
          </p>
        )}
        <Field label="Title" value={title} onChange={(typed) => useDraft.setState({ title: typed })} />
        {steps.map((step, i) => (
          <section key={i} className={classes(ui.stack, styles.draftStep)} aria-label={`Step ${i + 1}`}>
            <button
              type="button"
              className={styles.draftSummary}
              aria-expanded={i === chosen}
              onClick={() => choose(i === chosen ? -1 : i)}
            >
              <b>Step {i + 1}</b>{' '}
              <span className={ui.soft}>{i !== chosen && (problemOf(step) ?? (step.prompt || step.say))}</span>
            </button>
            {i === chosen && (
              <>
                <StepFields lab={lab} step={step} index={i} />
                <div className={ui.row}>
                  <Button small disabled={i === 0} onClick={() => moveUp(i)}>
                    Move up
                  </Button>
                  <Button
                    small
                    onClick={() =>
                      window.confirm(`Remove step ${i + 1}?`) && useDraft.setState({ steps: steps.toSpliced(i, 1) })
                    }
                  >
                    Remove this step
                  </Button>
                </div>
              </>
            )}
          </section>
        ))}
        <Button disabled={steps.length >= STEPS_MAX} onClick={addStep}>
          Add a step from what the lab shows
        </Button>
        <Field
          label="What to remember"
          rows={2}
          value={takeaway}
          onChange={(typed) => useDraft.setState({ takeaway: typed })}
        />
      </div>
      <footer className={ui.stack}>
        {problem && (
          <p className={ui.problem} role="alert">
            {problem}
          </p>
        )}
        <div className={ui.choices}>
          <Button onClick={() => finish(preview)}>Try it out</Button>
          <Button primary onClick={() => finish(setShared)}>
            Share the lesson
          </Button>
        </div>
      </footer>
      {shared && <ShareLesson lesson={shared} isDraft onClose={() => setShared(null)} />}
    </aside>
  );
}
