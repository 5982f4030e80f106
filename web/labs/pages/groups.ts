/** A page's records as the directory groups them, and the names that they go by. */
import type { PagesFrame, PageView, Pane, RecordView } from './worker';

export const OWNED = { min: 4, max: 8 } as const;

export interface Group {
  /** Null for records that no slot accounts for, which only damage can cause. */
  readonly slot: number | null;
  readonly id: number | string;
  readonly hue: number;
  readonly records: readonly RecordView[];
  readonly owner: RecordView;
}

export function groupsOf({ listed, slots, isListWhole, groups: identities }: Pane): Group[] {
  const slotOf = new Map(slots.map((origin, slot) => [origin, slot]));
  const groups: Group[] = [];
  let start = 0;
  listed.forEach((owner, i) => {
    const slot = slotOf.get(owner.origin) ?? null;
    // A list that breaks off does not reach the supremum, so its last records are not in the supremum's group.
    if (slot === null && i < listed.length - (isListWhole ? 1 : 2)) return;
    const { id, colour } = slot === null ? { id: `stray ${i}`, colour: 0 } : identities[slot];
    groups.push({ slot, id, hue: colour, owner, records: listed.slice(start, i + 1) });
    start = i + 1;
  });
  return groups;
}

export function recordAt(page: PageView, origin: number | null | undefined): RecordView | undefined {
  const isIt = (record: RecordView): boolean => record.origin === origin;
  return page.listed.find(isIt) ?? page.unlisted.find(isIt);
}

export const isMarker = ({ role }: RecordView): boolean => role === 'infimum' || role === 'supremum';

export function recordName({ role, label, deleted, child }: RecordView): string {
  if (role === 'infimum' || role === 'supremum') return label;
  if (role === 'freed') return 'freed record';
  return child === null ? `record ${label}${deleted ? ', delete-marked' : ''}` : `pointer ${label} to page ${child}`;
}

/** A key without the run of one character that fills it up, as in `0161------`. */
export const unpadded = (key: string): string => key.replace(/(?<=.)(\D)\1{3,}…?$/, '…');

/** What is written on a record. */
export function shortName({ role, brief, minimum }: RecordView): string {
  if (role === 'infimum' || role === 'supremum') return role === 'infimum' ? 'start' : 'end';
  return minimum ? 'min' : unpadded(brief);
}

export function paneOf({ panes, focus }: PagesFrame, number: number): Pane | undefined {
  return panes.find(({ id, indexId }) => id.number === number && indexId === focus?.index.id);
}

/** The record at which a search has met its key, though the engine's cursor may rest just before it. */
export function matchOf({ search, step }: PagesFrame): number | undefined {
  const event = step?.event;
  if (event?.kind !== 'search-ended') return undefined;
  if (event.exact) return event.origin;
  if (step?.operation === 'insert') return undefined;
  return search?.comparisons.findLast(({ page, order }) => page === event.page.number && order === 0)?.origin;
}

/** Whether the record of a step has the key that the last search was for, or a key that begins with it. */
export const isSought = ({ step, search }: PagesFrame): boolean =>
  step !== null && search !== null && `${step.labels.record},`.startsWith(`${search.key},`);

/** The record of the focused page that the step is about. */
export function originInQuestion(frame: PagesFrame): number | undefined {
  const { step, focus } = frame;
  if (!step || !focus) return undefined;
  const { event, labels } = step;
  const { listed, id } = focus.page;
  // The record that the statement last sought stays lit, as the trace of its search.
  if (event.kind === 'statement-ended') return listed.find(({ label }) => label === labels.key)?.origin;
  if (!('page' in event) || event.page.number !== id.number || event.page.space !== id.space) return undefined;
  if (event.kind === 'damaged')
    return listed.find(({ first, end }) => first <= event.offset && event.offset < end)?.origin;
  return matchOf(frame) ?? ('origin' in event ? (event.origin ?? undefined) : undefined);
}
