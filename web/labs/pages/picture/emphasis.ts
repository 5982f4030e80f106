/** What a step lights up, and what it has ruled out, in one page. Every level of the picture reads it from here. */
import { isMarker, originInQuestion, recordName } from '../groups';
import type { Spot } from '../view';
import type { PagesEvent, PagesFrame, Pane, RecordView } from '../worker';
import { aliasAt, recordKey, type Shape } from './shape';

export interface Emphasis {
  readonly origin?: number;
  readonly slot?: number;
  /** The slots that a search has not ruled out. */
  readonly range?: { readonly low: number; readonly high: number };
  /** The records with which the key has been compared, and the position of each comparison. */
  readonly seen: ReadonlyMap<number, number>;
  readonly isChanged: boolean;
  /** The record to keep in view, in a page that cannot show all. */
  readonly around?: number;
}

const SEARCHING = new Set<PagesEvent['kind']>([
  'slot-probed',
  'record-compared',
  'pointer-followed',
  'search-ended',
  'record-read',
]);
const WRITING = new Set<PagesEvent['kind']>([
  'heap-allocated',
  'free-record-reused',
  'record-linked',
  'owner-counted',
  'record-overwritten',
  'record-resizing',
  'sibling-took-record',
  'pointer-inserted',
  'pointer-redirected',
  'damaged',
]);

export const isSearching = ({ step, search }: PagesFrame): boolean =>
  search !== null && step !== null && (step.event.kind === 'search-began' || SEARCHING.has(step.event.kind));

export function emphasisOf(frame: PagesFrame, pane: Pane, selected: Spot | null): Emphasis {
  const { step, search, focus, newcomer, reshape } = frame;
  const [event, { number }] = [step?.event, pane.id];
  const isOwnTree = pane.indexId === focus?.index.id;
  const isFocus = pane === focus?.page;
  const compared = isOwnTree && search ? search.comparisons.filter(({ page }) => page === number) : [];
  const shown = isSearching(frame) ? compared : [];
  const origin = isFocus ? originInQuestion(frame) : undefined;
  const isNamed = isFocus && event !== undefined && 'page' in event && event.page.number === number;
  const slot = isNamed && 'slot' in event ? event.slot : undefined;
  const cut = isOwnTree && reshape?.cut?.page === number ? reshape.cut : null;
  const candidates = [
    selected?.page === number ? (selected.origin ?? pane.slots[selected.slot ?? -1]) : undefined,
    cut && pane.listed.at(cut.side === 'left' ? cut.count : -1 - cut.count)?.origin,
    origin,
    isFocus ? newcomer?.after : undefined,
    pane.slots[slot ?? -1],
    compared.at(-1)?.origin,
    reshape?.cast.some((each) => each.number === pane.header.next) ? pane.listed.at(-1)?.origin : undefined,
    reshape ? pane.listed[0].origin : pane.header.lastInsert,
  ];
  return {
    origin: cut ? undefined : origin,
    slot,
    range: shown.at(-1),
    seen: new Map(shown.map((each) => [each.origin, each.position])),
    isChanged: event !== undefined && WRITING.has(event.kind),
    around: candidates.find((each) => pane.listed.some((record) => record.origin === each)) ?? undefined,
  };
}

/** A search has ruled out every group up to the low slot's, except for its owner, from which the walk starts. */
export function isRuledOut({ range }: Emphasis, slot: number | null, isOwner = false): boolean {
  return (
    range !== undefined && slot !== null && (slot < range.low || (slot === range.low && !isOwner) || slot > range.high)
  );
}

export const RULED_OUT_OPACITY = 0.3;

export function markOf({ origin, seen, isChanged }: Emphasis, record: RecordView): Shape['mark'] {
  if (record.origin === origin) return isChanged ? 'changed' : 'active';
  return seen.has(record.origin) ? 'seen' : undefined;
}

/** All that a record's shape has at every level. */
export function recordShape(
  pane: Pane,
  record: RecordView,
  emphasis: Emphasis,
): Omit<Shape, 'x' | 'y' | 'width' | 'height'> {
  const { space, number } = pane.id;
  return {
    key: recordKey(pane, record),
    alias: aliasAt(space, number, record.origin),
    look: 'record',
    name: recordName(record),
    hint: isMarker(record) ? `The ${record.label}: a fixed marker that every page has` : undefined,
    place: { space, page: number, origin: record.origin },
    mark: markOf(emphasis, record),
    isStruck: record.deleted && record.child === null && record.role !== 'freed',
  };
}
