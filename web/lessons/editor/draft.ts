/** The lesson that a teacher is writing. It is saved at every change, and may be unfinished in any way. */
import * as v from 'valibot';
import { create } from 'zustand';
import { adapterOf, type LabName, labOf } from '../../labs/registry';
import { bodyOf, checked, createShelf, writeDocument } from '../../player/stored/documents';
import { sceneWithoutPasswords } from '../../player/stored/passwords';
import { SCENE, type Scene } from '../../player/stored/scene-format';
import { useMode } from '../../player/surroundings';
import { TEST_FIELDS } from '../conditions';
import { type Lesson, stretchesOf } from '../lesson-format';

const text = v.string();

/** A scene at one step, with the facts that the engine gave there, if it has been asked. */
const MOMENT = v.strictObject({
  scene: SCENE,
  facts: v.nullable(v.record(text, v.union([text, v.number(), v.boolean(), v.pipe(v.array(text), v.readonly())]))),
  leftOut: v.optional(text),
});

const DRAFT_STEP = v.strictObject({
  say: text,
  after: text,
  point: v.optional(text),
  start: MOMENT,
  end: v.nullable(MOMENT),
  task: v.picklist(['none', 'question', 'goal']),
  prompt: text,
  fact: v.nullable(text),
  options: v.array(v.strictObject({ label: text, why: text, right: v.boolean(), ...TEST_FIELDS })),
  until: v.array(v.strictObject({ fact: text, ...TEST_FIELDS })),
  hints: text,
});

const DRAFT = v.strictObject({ title: text, takeaway: text, steps: v.array(DRAFT_STEP) });

export type Moment = v.InferOutput<typeof MOMENT>;
export type DraftStep = v.InferOutput<typeof DRAFT_STEP>;
export type Draft = v.InferOutput<typeof DRAFT>;

export const EMPTY_DRAFT: Draft = { title: '', takeaway: '', steps: [] };
export const EMPTY_OPTION: DraftStep['options'][number] = { label: '', why: '', right: false };

export const draftShelf = createShelf<Draft>({
  name: 'latchwork.draft',
  storage: () => localStorage,
  read: (stored) => checked(DRAFT, bodyOf(stored, 'draft')),
  write: (draft) => writeDocument('draft', draft),
});

export const useDraft = create<Draft>(() => draftShelf.load() ?? EMPTY_DRAFT);
useDraft.subscribe(draftShelf.save);

export function newStep(start: Moment): DraftStep {
  const options = [EMPTY_OPTION, EMPTY_OPTION];
  return { say: '', after: '', start, end: null, task: 'none', prompt: '', fact: null, options, until: [], hints: '' };
}

export function changeStep(index: number, change: Partial<DraftStep>): void {
  useDraft.setState(({ steps }) => ({ steps: steps.with(index, { ...steps[index], ...change }) }));
}

export async function momentIn(lab: LabName): Promise<Moment | null> {
  const adapter = await adapterOf(lab);
  adapter.player().pause();
  const captured = adapter.capture();
  if (!captured) return null;
  const { scene, leftOut } = captured;
  // With something left out, the facts on screen are not those of the scene.
  const facts = leftOut ? null : await adapter.facts(adapter.player().use.getState().position);
  return { scene: sceneWithoutPasswords(scene), facts, leftOut };
}

const unasked = (scene: Scene): Moment => ({ scene, facts: null });

/** Returns false if the teacher would rather keep the draft that they have. */
export function editLesson(lesson: Lesson): boolean {
  const { title, steps: held } = useDraft.getState();
  if (held.length > 0 && !window.confirm(`Replace your draft “${title || 'Untitled'}” with this lesson?`)) return false;
  const steps = stretchesOf(lesson).map(({ before, after }, i): DraftStep => {
    const { say = '', after: afterwards = '', point, predict, goal } = lesson.steps[i];
    return {
      ...newStep(unasked(before)),
      say,
      point,
      after: afterwards,
      end: JSON.stringify(before) === JSON.stringify(after) ? null : unasked(after),
      ...(predict && {
        task: 'question',
        prompt: predict.question,
        fact: predict.fact ?? null,
        options: predict.options.map((option) => ({ ...EMPTY_OPTION, ...option })),
      }),
      ...(goal && { task: 'goal', prompt: goal.task, until: goal.until, hints: goal.hints.join('\n') }),
    };
  });
  useDraft.setState({ title: lesson.title, takeaway: lesson.takeaway ?? '', steps });
  useMode.setState({ isWriting: true, isPresenting: false });
  window.location.hash = `#/${labOf(lesson.scene)}`;
  return true;
}
