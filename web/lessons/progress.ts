/** What the learner has done, and the lessons that they were sent. It only ever grows, so two tabs or an import lose nothing. */

import { str as crc32 } from 'crc-32';
import * as v from 'valibot';
import { create } from 'zustand';
import { bodyOf, checked, createShelf, writeDocument } from '../player/stored/documents';

const index = v.pipe(v.number(), v.integer(), v.minValue(0));
const ENTRY = v.strictObject({ step: index, passed: v.array(index), unaided: v.array(index), isDone: v.boolean() });
const PROGRESS = v.strictObject({
  lessons: v.record(v.string(), ENTRY),
  /** Lessons from links and files, each as its link holds it. */
  received: v.record(v.string(), v.strictObject({ title: v.string(), packed: v.string() })),
});

export type Entry = v.InferOutput<typeof ENTRY>;
type Progress = v.InferOutput<typeof PROGRESS>;

const UNBEGUN: Entry = { step: 0, passed: [], unaided: [], isDone: false };

const readProgress = (text: string): Progress => checked(PROGRESS, bodyOf(text, 'progress'));

const shelf = createShelf<Progress>({
  name: 'latchwork.progress',
  storage: () => localStorage,
  read: readProgress,
  write: (progress) => writeDocument('progress', progress),
});

export const useProgress = create<Progress & { readonly problem: string | null }>(() => ({
  ...(shelf.load() ?? { lessons: {}, received: {} }),
  problem: shelf.problem(),
}));

const union = (a: readonly number[], b: readonly number[] = []): number[] => [...new Set([...a, ...b])];

function joined(old: Entry | undefined, added: Partial<Entry>): Entry {
  const { step, passed, unaided, isDone } = old ?? UNBEGUN;
  // A task that was passed with help does not become unaided on a second visit.
  const fresh = added.unaided?.filter((each) => !passed.includes(each));
  return {
    step: added.step ?? step,
    passed: union(passed, added.passed),
    unaided: union(unaided, fresh),
    isDone: isDone || added.isDone === true,
  };
}

/** Another tab may have saved since this one last looked. */
function change(make: (progress: Progress) => Partial<Progress>): void {
  const { lessons, received } = (shelf.problem() === null && shelf.load()) || useProgress.getState();
  const progress = { lessons, received, ...make({ lessons, received }) };
  shelf.save(progress);
  useProgress.setState({ ...progress, problem: shelf.problem() });
}

export const progressOf = (id: string): Entry => useProgress.getState().lessons[id] ?? UNBEGUN;

export function noteProgress(id: string, added: Partial<Entry>): void {
  change(({ lessons }) => ({ lessons: { ...lessons, [id]: joined(lessons[id], added) } }));
}

/** For a draft that is tried out, which starts afresh each time. */
export function forgetProgress(id: string): void {
  change(({ lessons: { [id]: _, ...lessons } }) => ({ lessons }));
}

/** The same for a lesson's link and its file. */
export const idOfReceived = (text: string): string =>
  `own-${(crc32(JSON.stringify(JSON.parse(text))) >>> 0).toString(16)}`;

export function receiveLesson(id: string, title: string, packed: string): void {
  change(({ received }) => ({ received: { ...received, [id]: { title, packed } } }));
}

export function forgetLesson(id: string): void {
  change(({ received: { [id]: _, ...received } }) => ({ received }));
}

export function exportProgress(): string {
  const { lessons, received } = useProgress.getState();
  return writeDocument('progress', { lessons, received }, 2);
}

/** Gives the number of finished lessons in the file. */
export function importProgress(text: string): number {
  const imported = readProgress(text);
  change(({ lessons, received }) => {
    const entries = Object.entries(imported.lessons).map(([id, entry]) => [
      id,
      joined(lessons[id], { ...entry, step: Math.max(entry.step, lessons[id]?.step ?? 0) }),
    ]);
    return { lessons: { ...lessons, ...Object.fromEntries(entries) }, received: { ...received, ...imported.received } };
  });
  return Object.values(imported.lessons).filter(({ isDone }) => isDone).length;
}
