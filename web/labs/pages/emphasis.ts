/** What the current step and the user's pointer light up. All panels read it from here, which is what links them. */
import type { PagesFrame, PageView, RecordView } from '../../workers/pages';
import type { Spot } from './store';

export interface Group {
  /** Null for records that no slot accounts for, which only damage can cause. */
  readonly slot: number | null;
  readonly records: readonly RecordView[];
  readonly owner: RecordView;
}

export interface Emphasis {
  readonly page: number | null;
  readonly origin: number | null;
  readonly slot: number | null;
  /** The slots that a search has not ruled out. */
  readonly range: { readonly low: number; readonly high: number } | null;
}

const HUES = 5;

export function hueOf(slot: number | null): number {
  return slot ? 1 + ((slot - 1) % HUES) : 0;
}

export function groupsOf({ listed, slots, isListWhole }: PageView): Group[] {
  const slotOf = new Map(slots.map((origin, slot) => [origin, slot]));
  const groups: Group[] = [];
  let start = 0;
  listed.forEach((owner, i) => {
    const slot = slotOf.get(owner.origin) ?? null;
    // A list that breaks off does not reach the supremum, so its last records are not in the supremum's group.
    if (slot === null && i < listed.length - (isListWhole ? 1 : 2)) return;
    groups.push({ slot, owner, records: listed.slice(start, i + 1) });
    start = i + 1;
  });
  return groups;
}

export function recordAt(page: PageView, origin: number | null | undefined): RecordView | undefined {
  const isIt = (record: RecordView): boolean => record.origin === origin;
  return page.listed.find(isIt) ?? page.unlisted.find(isIt);
}

export function emphasisOf({ step, focus }: PagesFrame): Emphasis {
  const event = step?.event;
  const id = focus?.page.id;
  if (event?.kind === 'statement-ended' && focus) {
    // The record that the statement last sought stays lit, as the trace of its search.
    const sought = focus.page.listed.find(({ label }) => label === step?.labels.key);
    return { page: focus.page.id.number, origin: sought?.origin ?? null, slot: null, range: null };
  }
  if (!event || !('page' in event) || event.page.number !== id?.number || event.page.space !== id.space) {
    return { page: null, origin: null, slot: null, range: null };
  }
  const isHit = ({ first, end }: RecordView): boolean =>
    event.kind === 'damaged' && first <= event.offset && event.offset < end;
  return {
    page: id.number,
    origin: 'origin' in event ? event.origin : (focus?.page.listed.find(isHit)?.origin ?? null),
    slot: 'slot' in event ? event.slot : null,
    range: 'low' in event ? { low: event.low, high: event.high } : null,
  };
}

/** Pointing at a slot lights its whole group. */
export function isLit(
  spot: Spot | null,
  page: number,
  origin: number | undefined,
  slot: number | null | undefined,
): boolean {
  if (spot?.page !== page) return false;
  return spot.origin === undefined ? spot.slot !== undefined && spot.slot === slot : spot.origin === origin;
}
