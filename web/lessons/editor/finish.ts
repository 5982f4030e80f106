/** From a draft to a lesson, or to what still stands in the way. */
import { allHold, factNamed, factText, isTest, passes } from '../conditions';
import { type Lesson, readLesson, type Step, writeLesson } from '../lesson-format';
import type { Draft, DraftStep } from './draft';

type Option = DraftStep['options'][number];

const isBlank = (text: string): boolean => text.trim() === '';
const unlessBlank = (text: string): string | undefined => (isBlank(text) ? undefined : text);

/** An option that says no more stands for its own label. */
const tested = (option: Option): Option => (isTest(option) ? option : { ...option, is: option.label.trim() });

/** Null if the engine has not been asked. */
export function isRight({ fact, end }: DraftStep, option: Option): boolean | null {
  if (fact === null) return option.right;
  return end?.facts ? passes(factNamed(end.facts, fact), tested(option)) : null;
}

function questionProblem(step: DraftStep): string | null {
  const { options, fact, end } = step;
  if (options.some(({ label }) => isBlank(label))) return 'An answer is empty.';
  if (fact !== null && !end) return 'Set the end, where the engine gives the answer.';
  if (options.some((option) => isRight(step, option) !== false)) return null;
  if (fact === null) return 'Tick the right answer.';
  return `No answer matches the engine’s, which is ${factText(factNamed(end?.facts ?? {}, fact) ?? 'not there')}.`;
}

function goalProblem({ start, end, until }: DraftStep): string | null {
  if (!end) return 'Reach the goal in the lab, and set the end there.';
  if (until.length === 0) return 'Choose what has to be true.';
  if (end.facts && !allHold(until, end.facts)) return 'The goal is not met at the end.';
  return start.facts && allHold(until, start.facts) ? 'The goal is already met at the start.' : null;
}

export function problemOf(step: DraftStep): string | null {
  if (step.task === 'none') return isBlank(step.say) ? 'Write what to say.' : null;
  if (isBlank(step.prompt)) return `Write the ${step.task}.`;
  return step.task === 'question' ? questionProblem(step) : goalProblem(step);
}

function written(step: DraftStep): Step {
  const { say, after, point, start, end, task, prompt, fact, until, hints } = step;
  const move = end ? { scene: end.scene } : undefined;
  const options = step.options.map((option) => {
    const { right, why, ...rest } = tested(option);
    return { ...(fact === null ? { label: option.label, right } : rest), why: unlessBlank(why) };
  });
  return {
    point,
    say: unlessBlank(say),
    start: { scene: start.scene },
    ...{
      none: { watch: move },
      question: { predict: { question: prompt, fact: fact ?? undefined, options, reveal: move ?? {} } },
      goal: {
        goal: { task: prompt, until, hints: hints.split('\n').filter((hint) => !isBlank(hint)), solution: move ?? {} },
      },
    }[task],
    after: unlessBlank(after),
  };
}

/** Throws an error that names the step. */
export function lessonOf({ title, takeaway, steps }: Draft): Lesson {
  if (isBlank(title)) throw new Error('Give the lesson a title.');
  if (steps.length === 0) throw new Error('Add a step.');
  const unfinished = steps.findIndex(problemOf);
  if (unfinished >= 0) throw new Error(`Step ${unfinished + 1}: ${problemOf(steps[unfinished])}`);
  return readLesson(
    writeLesson({ title, scene: steps[0].start.scene, steps: steps.map(written), takeaway: unlessBlank(takeaway) }),
  );
}
