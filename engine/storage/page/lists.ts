/** Operations on runs of records, from which splits, merges and reorganizing are made. */
import { assert } from '../../threads/assert';
import { write16 } from '../format/bytes';
import {
  addToHeader,
  DIRECTION,
  firstFree,
  formatOf,
  garbage,
  HEADER,
  heapCount,
  maxTrxId,
  slotOwner,
} from '../format/page-layout';
import { imageOf, type RecordImage, sizeOf } from '../record/fields';
import { setNext } from '../record/header';
import type { IndexShape } from '../record/shape';
import { setSlot, truncateDirectory } from './directory';
import { room } from './heap';
import {
  firstRecord,
  lastRecord,
  ownerSlotOf,
  positionOf,
  previousOf,
  recordAtPosition,
  recordsBetween,
} from './navigate';
import { loggedAs, noteWrite, type Page, quietly, raiseMaxTrxId, raiseModifyClock, recreatePage } from './page';
import { deleteRecord, insertRecord, setInsertHistory } from './records';

function insertRun(target: Page, shape: IndexShape, after: number, source: Uint8Array, origins: number[]): number {
  quietly(target, () => {
    let cursor: number | null = after;
    for (const origin of origins) {
      cursor = insertRecord(target, shape, cursor, imageOf(source, origin, shape));
      assert(cursor !== null, 'a copied record did not fit');
    }
  });
  raiseMaxTrxId(target, shape, maxTrxId(source));
  return origins.length;
}

/**
 * Copies a record and all after it to the front of another page. Returns how many.
 * InnoDB: `page_copy_rec_list_end`.
 */
export function copyEnd(source: Page, from: number, target: Page, shape: IndexShape): number {
  const wasUnused = heapCount(target.bytes) === 2;
  const { infimum } = formatOf(target.bytes);
  const count = insertRun(target, shape, infimum, source.bytes, recordsBetween(source.bytes, from));
  if (wasUnused) {
    setInsertHistory(target.bytes, 0, DIRECTION.none, 0);
    noteWrite(target, HEADER.lastInsert, HEADER.recordCount - HEADER.lastInsert);
  }
  return count;
}

/** Copies all records before one to the end of another page. Returns how many. InnoDB: `page_copy_rec_list_start`. */
export function copyStart(source: Page, to: number, target: Page, shape: IndexShape): number {
  const origins = recordsBetween(source.bytes, firstRecord(source.bytes), to);
  return insertRun(target, shape, lastRecord(target.bytes), source.bytes, origins);
}

/**
 * Cuts off a record and all after it in one piece, and puts that piece at the front of the free list.
 * InnoDB: `page_delete_rec_list_end`.
 */
export function deleteEnd(page: Page, from: number, shape: IndexShape): void {
  const { bytes } = page;
  const { supremum } = formatOf(bytes);
  if (from === supremum) return;
  if (from === firstRecord(bytes)) {
    recreatePage(page, shape);
    return;
  }

  page.redo?.({ type: 'delete-end', shape, origin: from });
  const cut = recordsBetween(bytes, from);
  const slot = ownerSlotOf(bytes, from);
  // The previous slot's owner stands in for the supremum in this count.
  const owned = recordsBetween(bytes, slotOwner(bytes, slot - 1), from).length;
  setNext(bytes, previousOf(bytes, from, slot), supremum);
  setNext(bytes, cut[cut.length - 1], firstFree(bytes));
  write16(bytes, HEADER.firstFree, from);
  for (const origin of cut) addToHeader(bytes, HEADER.garbage, sizeOf(imageOf(bytes, origin, shape)));
  addToHeader(bytes, HEADER.recordCount, -cut.length);
  write16(bytes, HEADER.lastInsert, 0);
  truncateDirectory(bytes, slot + 1);
  setSlot(bytes, slot, supremum, owned);
  raiseModifyClock(page);
}

/** InnoDB: `page_delete_rec_list_start`. */
export function deleteStart(page: Page, to: number, shape: IndexShape): void {
  const origins = recordsBetween(page.bytes, firstRecord(page.bytes), to);
  if (origins.length === 0) return;
  loggedAs(page, { type: 'delete-start', shape, origin: to }, () => {
    for (const origin of origins) quietly(page, () => deleteRecord(page, shape, origin));
  });
}

export function moveEnd(source: Page, from: number, target: Page, shape: IndexShape): number {
  const count = copyEnd(source, from, target, shape);
  deleteEnd(source, from, shape);
  return count;
}

export function moveStart(source: Page, to: number, target: Page, shape: IndexShape): number {
  const count = copyStart(source, to, target, shape);
  deleteStart(source, to, shape);
  return count;
}

/**
 * Rewrites the page with its records packed in key order, which turns all garbage back into room.
 * InnoDB: `btr_page_reorganize_low`.
 */
export function reorganize(page: Page, shape: IndexShape): void {
  const old = page.bytes.slice();
  loggedAs(page, { type: 'reorganize', shape }, () => {
    recreatePage(page, shape);
    insertRun(page, shape, formatOf(old).infimum, old, recordsBetween(old));
  });
  page.trace?.({ kind: 'reorganized', page: page.id, reclaimed: garbage(old) });
}

export interface Attempt {
  /** The new record, or null if it did not fit. */
  readonly origin: number | null;
  /** The cursor, which a reorganize moves. */
  readonly cursor: number;
}

export function insertOrReorganize(page: Page, shape: IndexShape, cursor: number, record: RecordImage): Attempt {
  const { bytes } = page;
  const origin = insertRecord(page, shape, cursor, record);
  if (origin !== null) return { origin, cursor };

  const size = sizeOf(record);
  page.trace?.({ kind: 'reorganize-needed', page: page.id, size, room: room(bytes, 1), garbage: garbage(bytes) });
  const position = positionOf(bytes, cursor);
  reorganize(page, shape);
  const moved = recordAtPosition(bytes, position);
  return { origin: insertRecord(page, shape, moved, record), cursor: moved };
}
