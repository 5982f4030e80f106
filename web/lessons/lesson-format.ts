/** A lesson is a scene and a list of steps. This is a released format; docs/lesson-format.md describes it. */
import * as v from 'valibot';
import { bodyOf, checked, writeDocument } from '../player/stored/documents';
import { POSITION, SCENE, type Scene } from '../player/stored/scene-format';
import { CONDITION, isTest, TEST_FIELDS } from './conditions';

const words = v.pipe(v.string(), v.regex(/\S/, 'Expected some text'), v.maxLength(5000));
const fields = v.record(v.string(), v.unknown());

/** A change to the scene. What `setup`, `do` and `view` may hold depends on the scene, so `afterMove` checks them. */
const MOVE = v.strictObject({
  scene: v.optional(SCENE),
  setup: v.optional(fields),
  do: v.optional(v.array(v.unknown())),
  view: v.optional(fields),
  to: v.optional(POSITION),
});

const OPTION = v.strictObject({ label: words, why: v.optional(words), right: v.optional(v.boolean()), ...TEST_FIELDS });

const PREDICTION = v.pipe(
  v.strictObject({
    question: words,
    fact: v.optional(v.string()),
    options: v.pipe(v.array(OPTION), v.minLength(2), v.maxLength(6)),
    reveal: v.optional(MOVE, {}),
  }),
  v.check(
    ({ fact, options }) => (fact === undefined ? options.some(({ right }) => right) : options.every(isTest)),
    'Expected a "fact" and a test such as "is" on every option, or else an option marked "right"',
  ),
);

const GOAL = v.strictObject({
  task: words,
  until: v.pipe(v.array(CONDITION), v.minLength(1)),
  hints: v.optional(v.array(words), []),
  solution: MOVE,
});

const STEP = v.pipe(
  v.strictObject({
    say: v.optional(words),
    point: v.optional(v.string()),
    start: v.optional(MOVE),
    watch: v.optional(MOVE),
    predict: v.optional(PREDICTION),
    goal: v.optional(GOAL),
    after: v.optional(words),
    claims: v.optional(v.array(CONDITION)),
  }),
  v.check(
    ({ watch, predict, goal }) => [watch, predict, goal].filter(Boolean).length <= 1,
    'Expected at most one of "watch", "predict" and "goal"',
  ),
  v.check(({ say, predict, goal }) => Boolean(say ?? predict ?? goal), 'Expected "say", "predict" or "goal"'),
);

const LESSON = v.strictObject({
  title: words,
  summary: v.optional(words),
  scene: SCENE,
  steps: v.pipe(v.array(STEP), v.minLength(1), v.maxLength(100)),
  takeaway: v.optional(words),
});

type Move = v.InferOutput<typeof MOVE>;
export type Prediction = v.InferOutput<typeof PREDICTION>;
export type Goal = v.InferOutput<typeof GOAL>;
export type Step = v.InferOutput<typeof STEP>;
export type Lesson = v.InferOutput<typeof LESSON>;

/** Where a step begins, and where its move leads. */
export interface Stretch {
  readonly before: Scene;
  readonly after: Scene;
}

/** Another set-up starts the actions again. New actions take the playhead to their end, unless it is told where to go. */
function afterMove(before: Scene, move: Move | undefined, place: string): Scene {
  if (!move) return before;
  const base = move.scene ?? before;
  const kept: readonly unknown[] = move.setup ? [] : base.actions;
  const moved = {
    ...base,
    setup: { ...base.setup, ...move.setup },
    actions: [...kept, ...(move.do ?? [])],
    view: { ...base.view, ...move.view },
    position: move.to ?? (move.do || move.setup ? 'end' : base.position),
  };
  return checked(SCENE, moved, `${place} leads to a scene that cannot be: scene`);
}

/** Each step begins where the last one's own move ended, whatever the learner did there. */
export function stretchesOf({ scene, steps }: Lesson): Stretch[] {
  let current = scene;
  return steps.map(({ start, watch, predict, goal }, i) => {
    const before = afterMove(current, start, `steps[${i}].start`);
    const name = watch ? 'watch' : predict ? 'predict.reveal' : 'goal.solution';
    current = afterMove(before, watch ?? predict?.reveal ?? goal?.solution, `steps[${i}].${name}`);
    return { before, after: current };
  });
}

export const isTask = ({ predict, goal }: Step): boolean => Boolean(predict ?? goal);

export function readLesson(text: string): Lesson {
  const lesson = checked(LESSON, bodyOf(text, 'lesson'));
  stretchesOf(lesson);
  return lesson;
}

export const writeLesson = (lesson: Lesson, indent?: number): string => writeDocument('lesson', lesson, indent);
