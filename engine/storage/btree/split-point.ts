/** When a page overflows, and where it is then cut. */

import { garbage, lastInsert, levelOf, recordCount } from '../format/page-layout';
import { capacity, dataBytes, directoryBudget, HEAP_COUNT_MAX, room, roomAfterReorganize } from '../page/heap';
import { firstRecord, isUserRecord, middleRecord, positionOf, recordsBetween } from '../page/navigate';
import type { NewRecord } from '../record/encode';
import { compareWithRecord, imageOf, sizeOf } from '../record/fields';
import { nextOf } from '../record/header';
import type { IndexShape } from '../record/shape';
import type { OverflowReason, Side, SplitRule } from '../trace-events';

/** Reorganizing for less than this share of a page would only have to be done again at once. */
export const REORGANIZE_SHARE = 32;
/** Rows that arrive in order leave this share of each leaf free, so that they can grow later. */
const SEQUENTIAL_RESERVE_SHARE = 16;

export function overflowOf(page: Uint8Array, shape: IndexShape, cursor: number, size: number): OverflowReason | null {
  const free = roomAfterReorganize(page, 1);
  const records = recordCount(page);
  if (free < size || records + 2 >= HEAP_COUNT_MAX) return 'no-room';
  if (records < 2) return null;
  if (garbage(page) > 0 && free < page.length / REORGANIZE_SHARE && room(page, 1) < size) {
    return 'not-worth-reorganizing';
  }
  const isInOrder = lastInsert(page) === cursor || lastInsert(page) === nextOf(page, cursor);
  const keepsReserve = shape.clustered && levelOf(page) === 0 && isInOrder;
  return keepsReserve && free < size + page.length / SEQUENTIAL_RESERVE_SHARE ? 'sequential-reserve' : null;
}

export interface SplitPoint {
  readonly rule: SplitRule;
  /** The first record of the upper half, or null if that is the new record. */
  readonly boundary: number | null;
  /** Which half goes to the new page. */
  readonly side: Side;
}

/**
 * Halves the bytes, not the count, with the new record in place: a first cut can leave it no room.
 * InnoDB: `btr_page_get_split_rec`.
 */
function boundaryBySize(page: Uint8Array, shape: IndexShape, cursor: number, record: NewRecord): number | null {
  const records: (number | null)[] = recordsBetween(page);
  records.splice(positionOf(page, cursor), 0, null);
  const half = (dataBytes(page) + sizeOf(record) + directoryBudget(records.length)) >> 1;
  let taken = 0;
  let bytes = 0;
  do {
    const origin = records[taken++];
    bytes += sizeOf(origin === null ? record : imageOf(page, origin, shape));
  } while (bytes + directoryBudget(taken) < half);
  const fits = taken < records.length && bytes + directoryBudget(taken) <= capacity(page);
  return records[fits ? taken : taken - 1];
}

/** InnoDB: `btr_page_get_split_rec_to_right` and `btr_page_get_split_rec_to_left`. */
export function chooseSplitPoint(
  page: Uint8Array,
  shape: IndexShape,
  cursor: number,
  record: NewRecord,
  round: number,
): SplitPoint {
  if (round > 1) return { rule: 'second-round', boundary: boundaryBySize(page, shape, cursor, record), side: 'right' };
  const next = nextOf(page, cursor);
  if (lastInsert(page) === cursor) {
    const second = isUserRecord(page, next) ? nextOf(page, next) : next;
    return { rule: 'ascending', boundary: isUserRecord(page, second) ? second : null, side: 'right' };
  }
  const first = firstRecord(page);
  if (lastInsert(page) === next) {
    return {
      rule: 'descending',
      boundary: isUserRecord(page, cursor) && cursor !== first ? cursor : next,
      side: 'left',
    };
  }
  if (recordCount(page) > 1) return { rule: 'middle', boundary: middleRecord(page), side: 'right' };
  const isSmaller = compareWithRecord(record.fields, page, first, shape) < 0;
  return { rule: 'one-record', boundary: isSmaller ? first : null, side: 'right' };
}
