/**
 * A split, merge, lift or discard as a whole, from its first step to the end of its row. A picture that knows all the
 * pages that will take part can stand still while they do.
 */

import { levelOf, recordCount } from '../../storage/format/page-layout';
import type { PageId, Side } from '../../storage/trace-events';
import type { PagesEvent, PagesStep } from './steps';
import type { Subject } from './subject';
import { type TreeView, viewTree } from './tree-view';

interface Plan {
  /** The tree at the start or at the end, whichever has more pages. */
  readonly tree: TreeView;
  /** The pages that take part, the one where it began first, and the most that each holds on the way. */
  readonly cast: readonly { readonly number: number; readonly recordsMax: number; readonly isEverLeaf: boolean }[];
}

export interface Reshape extends Plan {
  /** Where a page is to be cut: `count` records on one side of it will move. */
  readonly cut: { readonly page: number; readonly side: Side; readonly count: number } | null;
  /** Pages whose records have been copied elsewhere, and which are about to be freed. */
  readonly vacated: readonly number[];
}

const BEGINNINGS = new Set<PagesEvent['kind']>(['page-overflowed', 'merge-chosen', 'lift-chosen', 'discard-chosen']);

const isOfRow = (step: PagesStep | undefined, { action, statement, row }: PagesStep): step is PagesStep =>
  step?.action === action && step.statement === statement && step.row === row && step.event.kind !== 'rows-folded';

function pagesNamed(event: PagesEvent): number[] {
  if (!('page' in event)) return [];
  return [event.page.number, ...('other' in event ? [event.other] : []), ...('freed' in event ? [event.freed] : [])];
}

/** A row goes on into the next index with a search of its own. */
const leavesTree = ({ event }: PagesStep): boolean => event.kind === 'search-began' || event.kind === 'record-found';

function planOf(subject: Subject, start: number, end: number, { space, number }: PageId): Plan | null {
  const { recording } = subject;
  const { indexes } = recording.steps[start];
  recording.seek(start + 1);
  const id = subject.survey(space).find(({ pages }) => pages.includes(number))?.id;
  const index = indexes.find((each) => each.id === id);
  const numbers = new Set(recording.steps.slice(start, end).flatMap(({ event }) => pagesNamed(event)));
  const cast = [...numbers].map((each) => ({ number: each, recordsMax: 0, isEverLeaf: false }));
  const trees: TreeView[] = [];
  for (let position = start + 1; position <= end; position++) {
    recording.seek(position);
    for (const member of cast) {
      const page = subject.readPage({ space, number: member.number });
      member.recordsMax = Math.max(member.recordsMax, page ? recordCount(page) : 0);
      member.isEverLeaf ||= page !== undefined && recordCount(page) > 0 && levelOf(page) === 0;
    }
    const survey = (position === start + 1 || position === end) && subject.survey(space).find((each) => each.id === id);
    if (survey && index) trees.push(viewTree(index, survey, (each) => subject.readPage({ space, number: each }), []));
  }
  const [tree] = trees.toSorted((a, b) => b.summary.pageCount - a.summary.pageCount);
  return tree ? { tree, cast } : null;
}

function cutAt(steps: readonly PagesStep[], done: number): Reshape['cut'] {
  const chosen = steps.slice(0, done).findLast(({ event }) => /^(boundary-chosen|records-moved)$/.test(event.kind));
  if (chosen?.event.kind !== 'boundary-chosen') return null;
  const { number } = chosen.event.page;
  for (const { event } of steps.slice(done))
    if (event.kind === 'records-moved' && event.page.number === number)
      return { page: number, side: event.side, count: event.count };
  return null;
}

const plans = new WeakMap<PagesStep, Plan | null>();

/** This may move the recording's playhead. */
export function reshapeAt(subject: Subject, position: number): Reshape | null {
  const { steps } = subject.recording;
  const last = steps[position - 1];
  let start = -1;
  for (let at = position - 1; last && isOfRow(steps[at], last) && !leavesTree(steps[at]); at--)
    if (BEGINNINGS.has(steps[at].event.kind)) start = at;
  const first = steps[start];
  if (!first?.focus) return null;
  let end = position;
  while (isOfRow(steps[end], first) && !leavesTree(steps[end])) end++;
  const plan = plans.get(first) ?? planOf(subject, start, end, first.focus);
  plans.set(first, plan);
  const vacated = steps
    .slice(start, position)
    .flatMap(({ event }) =>
      event.kind === 'records-merged' || event.kind === 'page-lifted' ? [event.page.number] : [],
    );
  return plan && { ...plan, vacated, cut: cutAt(steps.slice(start, end), position - start) };
}
