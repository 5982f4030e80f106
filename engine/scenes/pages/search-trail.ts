/** How far a search has got at a position: where the key has been, and what the search has cost. */

import { recordCount, siblingOf } from '../../storage/format/page-layout';
import { readableRecords } from '../../storage/page/validate';
import type { PageId } from '../../storage/trace-events';
import type { PagesEvent, PagesStep } from './steps';
import type { Subject } from './subject';

export interface Comparison {
  readonly position: number;
  readonly page: number;
  readonly origin: number;
  readonly label: string;
  /** Negative if the sought key is the smaller. */
  readonly order: number;
  /** Null for a record met on the walk through a group. */
  readonly slot: number | null;
  /** The slots between which the key is then known to lie. */
  readonly low: number;
  readonly high: number;
}

export interface SearchTrail {
  readonly key: string;
  readonly comparisons: readonly Comparison[];
  /** The pages entered so far, from the root on. */
  readonly pages: readonly number[];
  /** How many comparisons a walk from the index's first record would take. Null if that is not known. */
  readonly walking: number | null;
}

const SEARCHING = new Set<PagesEvent['kind']>(['slot-probed', 'record-compared', 'pointer-followed']);
const LEAVES_COUNTED_MAX = 5000;

function recordsBefore(subject: Subject, { space }: PageId, leaf: Uint8Array): number | null {
  let [count, number] = [0, siblingOf(leaf, 'left')];
  for (let leaves = 0; number !== null; leaves++) {
    const page = subject.readPage({ space, number });
    if (!page || leaves === LEAVES_COUNTED_MAX) return null;
    count += recordCount(page);
    number = siblingOf(page, 'left');
  }
  return count;
}

function walkingCost(subject: Subject, began: number): number | null {
  const { recording } = subject;
  let end = began + 1;
  while (SEARCHING.has(recording.steps[end]?.event.kind)) end++;
  const event = recording.steps[end]?.event;
  if (event?.kind !== 'search-ended') return null;
  recording.seek(end);
  const leaf = subject.readPage(event.page);
  const before = leaf && recordsBefore(subject, event.page, leaf);
  if (!leaf || typeof before !== 'number') return null;
  const { origins } = readableRecords(leaf);
  const passed = origins.indexOf(event.origin) + 1;
  const hasNext = passed < origins.length || siblingOf(leaf, 'right') !== null;
  return before + passed + (!event.exact && hasNext ? 1 : 0);
}

const costs = new WeakMap<PagesStep, number | null>();

/** The latest search of the statement at a position. This may move the recording's playhead. */
export function searchAt(subject: Subject, position: number): SearchTrail | null {
  const { steps } = subject.recording;
  const last = steps[position - 1];
  let began = position - 1;
  for (; steps[began]?.event.kind !== 'search-began'; began--) {
    const step = steps[began];
    if (step?.action !== last?.action || !step || step.statement !== last.statement) return null;
    if (step.event.kind === 'rows-folded') return null;
  }
  const first = steps[began];
  if (first.action !== last.action || first.statement !== last.statement) return null;
  if (!costs.has(first)) costs.set(first, walkingCost(subject, began));
  const [comparisons, pages]: [Comparison[], number[]] = [[], first.focus ? [first.focus.number] : []];
  for (let at = began + 1; at < position && SEARCHING.has(steps[at].event.kind); at++) {
    const { event, labels } = steps[at];
    if (event.kind === 'pointer-followed') pages.push(event.child);
    if (event.kind !== 'slot-probed' && event.kind !== 'record-compared') continue;
    const { page, origin, order, low, high } = event;
    const slot = event.kind === 'slot-probed' ? event.slot : null;
    comparisons.push({ position: at + 1, page: page.number, origin, order, slot, low, high, label: labels.record });
  }
  return { key: first.labels.key, comparisons, pages, walking: costs.get(first) ?? null };
}
