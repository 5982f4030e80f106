/** The order in which things move within a step, and the few words that stand beside what changed. */
import { counted, grouped } from '../../../components/wording';
import { matchOf, OWNED, unpadded } from '../groups';
import type { PagesEvent, PagesFrame } from '../worker';
import type { Timing } from './blend';

import { isWire, pageKey } from './shape';

/** The records make way, the newcomer drops in, its links are drawn, and only then does its owner count it. */
const linking: Timing = ({ look, mark }, change) => {
  if (look === 'record' && mark === 'changed') return [0.2, 0.6];
  if (look === 'link') return change === 'arrives' ? [0.6, 0.8] : change === 'leaves' ? [0, 0.15] : [0, 0.4];
  return [0, 0.4, 0.8];
};

/** The page that takes the records makes way, they cross, and both pages put their directories in order behind them. */
const crossingTo =
  (page: string): Timing =>
  ({ key, look, within }, change) => {
    if (change === 'flies' || look === 'column') return [0.12, 0.82];
    if (look === 'trail') return [0.12, 0.6];
    if (change === 'arrives') return isWire(look) ? [0.9, 1] : [0.75, 0.95];
    if (change === 'leaves') return isWire(look) ? [0, 0.1] : [0.6, 0.8];
    const isTaker = key === page || within === page;
    return isTaker && look !== 'slot' && look !== 'label' ? [0, 0.25, 0.85] : [0.75, 0.95];
  };

const TIMINGS: Partial<Record<PagesEvent['kind'], Timing>> = {
  'record-linked': linking,
  'owner-counted': linking,
  'record-unlinked': ({ look, mark }, change) =>
    look === 'record' && mark
      ? [0, 0.45]
      : change === 'leaves'
        ? [0, 0.2]
        : change === 'arrives'
          ? [0.8, 1]
          : [0.35, 0.8, 0.8],
  'slot-split': ({ look }, change) => {
    if (look === 'cut') return [0, 0.15];
    if (look === 'pointer' && change === 'arrives') return [0.7, 0.95];
    return look === 'label' && change === 'arrives' ? [0.65, 0.8] : [0.15, 0.7];
  },
  'pointer-inserted': ({ look, mark }, change) =>
    change !== 'arrives' ? [0, 0.4] : look === 'record' && mark ? [0.1, 0.7] : look === 'trail' ? [0.1, 0.7] : [0.7, 1],
  'page-allocated': ({ look }, change) => (change !== 'arrives' ? undefined : look === 'page' ? [0, 0.7] : [0.7, 1]),
  'page-freed': ({ look }, change) =>
    change === 'leaves' && look !== 'page' ? [0, 0.2] : look === 'cell' ? [0.8, 1] : [0.1, 0.9],
};

const CROSSINGS = new Set<PagesEvent['kind']>(['root-raised', 'records-moved', 'records-merged', 'page-lifted']);

export function timingOf({ step }: PagesFrame): Timing | undefined {
  const event = step?.event;
  return (
    event &&
    (CROSSINGS.has(event.kind) && 'other' in event
      ? crossingTo(pageKey(event.page.space, event.other))
      : TIMINGS[event.kind])
  );
}

export function captionOf(frame: PagesFrame): string | null {
  const event = frame.step?.event;
  switch (event?.kind) {
    case 'search-ended':
      return matchOf(frame) === undefined && frame.newcomer ? 'it belongs here' : null;
    case 'heap-allocated':
      return 'written after the last arrival';
    case 'free-record-reused':
      return 'written into a hole';
    case 'owner-counted':
      return event.owned > OWNED.max ? `${event.owned} in one group: too many` : null;
    case 'slot-split':
      return 'a new slot takes the first 4';
    case 'slot-borrowed':
      return `slot ${event.slot} borrows one record`;
    case 'slots-merged':
      return 'two groups become one';
    case 'delete-marked':
      return 'marked as deleted';
    case 'record-overwritten':
      return 'overwritten in place';
    case 'record-resizing':
      return 'its size changes';
    case 'record-unlinked':
      return 'out of the chain';
    case 'record-freed':
      return 'it leaves a hole';
    case 'reorganize-needed':
      return `no hole and no room holds ${grouped(event.size)} bytes`;
    case 'reorganized':
      return 'packed together again';
    case 'page-overflowed':
      return `no room in page ${event.page.number}`;
    case 'page-allocated':
      return 'a new page from the file';
    case 'root-raised':
      return `${counted(event.count, 'record')} move down`;
    case 'boundary-chosen':
      return 'cut here';
    case 'pointer-inserted':
      return `keys from ${unpadded(frame.step?.labels.record ?? '')} on ▸ page ${event.child}`;
    case 'pointer-redirected':
      return `now ▸ page ${event.child}`;
    case 'pointer-removed':
      return 'one pointer fewer';
    case 'siblings-linked':
      return 'linked as neighbours';
    case 'records-moved':
    case 'records-merged':
    case 'page-lifted':
      return event.count === 0 ? 'no record has to move' : `${counted(event.count, 'record')} to page ${event.other}`;
    case 'merge-chosen':
      return `under half full, and page ${event.other} has room`;
    case 'merge-declined':
      return 'under half full, but no neighbour has room';
    case 'lift-chosen':
      return 'alone on its level';
    case 'page-freed':
      return `page ${event.freed} is free again`;
    case 'damaged':
      return `byte ${event.offset} changed`;
    default:
      return null;
  }
}
