/** Inserting, overwriting and deleting one record in one page. */
import { copyBytes, write16 } from '../format/bytes';
import {
  addToHeader,
  DIRECTION,
  direction,
  directionCount,
  formatOf,
  HEADER,
  lastInsert,
  OWNED_MAX,
  OWNED_MIN,
  recordCount,
  slotOwner,
} from '../format/page-layout';
import type { NewRecord } from '../record/encode';
import { imageOf, locate, type RecordImage, sizeOf } from '../record/fields';
import { INFO, infoOf, nextOf, ownedBy, setInfo, setNext, setOwned } from '../record/header';
import type { IndexShape } from '../record/shape';
import { balanceSlot, setSlot, splitSlot } from './directory';
import { allocateRecord, releaseRecord } from './heap';
import { ownerOf, ownerSlotOf, previousOf } from './navigate';
import { noteWrite, type Page, raiseModifyClock, recreatePage } from './page';

export function setInsertHistory(bytes: Uint8Array, last: number, towards: number, count: number): void {
  write16(bytes, HEADER.lastInsert, last);
  write16(bytes, HEADER.direction, towards);
  write16(bytes, HEADER.directionCount, count);
}

function noteInsert(bytes: Uint8Array, cursor: number, origin: number): void {
  const last = lastInsert(bytes);
  if (last === cursor && direction(bytes) !== DIRECTION.left) {
    setInsertHistory(bytes, origin, DIRECTION.right, directionCount(bytes) + 1);
  } else if (last === nextOf(bytes, origin) && direction(bytes) !== DIRECTION.right) {
    setInsertHistory(bytes, origin, DIRECTION.left, directionCount(bytes) + 1);
  } else {
    setInsertHistory(bytes, origin, DIRECTION.none, 0);
  }
}

/**
 * Inserts a record after the cursor and returns its origin, or null if the page has no room for it as it is.
 * InnoDB: `page_cur_insert_rec_low`.
 */
export function insertRecord(page: Page, shape: IndexShape, cursor: number, record: RecordImage): number | null {
  const { bytes } = page;
  const origin = allocateRecord(page, shape, record);
  if (origin === null) return null;
  page.redo?.({ type: 'insert', shape, cursor, record });

  setNext(bytes, origin, nextOf(bytes, cursor));
  setNext(bytes, cursor, origin);
  addToHeader(bytes, HEADER.recordCount, 1);
  noteInsert(bytes, cursor, origin);
  page.trace?.({ kind: 'record-linked', page: page.id, origin, after: cursor });

  const owner = ownerOf(bytes, origin);
  const owned = ownedBy(bytes, owner) + 1;
  setOwned(bytes, owner, owned);
  page.trace?.({ kind: 'owner-counted', page: page.id, origin, slot: ownerSlotOf(bytes, owner), owned });
  if (owned > OWNED_MAX) splitSlot(page, ownerSlotOf(bytes, owner));
  return origin;
}

/**
 * Removes a record for good. Returns the record before it, which is where a replacement would go.
 * InnoDB: `page_cur_delete_rec`.
 */
export function deleteRecord(page: Page, shape: IndexShape, origin: number): number {
  const { bytes } = page;
  if (recordCount(bytes) === 1) {
    recreatePage(page, shape);
    page.trace?.({ kind: 'page-emptied', page: page.id });
    return formatOf(bytes).infimum;
  }

  page.redo?.({ type: 'delete', shape, origin });
  const slot = ownerSlotOf(bytes, origin);
  const previous = previousOf(bytes, origin, slot);
  const wasOwner = slotOwner(bytes, slot) === origin;
  const owned = ownedBy(bytes, slotOwner(bytes, slot)) - 1;
  setNext(bytes, previous, nextOf(bytes, origin));
  setSlot(bytes, slot, wasOwner ? previous : slotOwner(bytes, slot), owned);
  addToHeader(bytes, HEADER.recordCount, -1);
  write16(bytes, HEADER.lastInsert, 0);
  raiseModifyClock(page);
  page.trace?.({ kind: 'record-unlinked', page: page.id, origin, slot, owned, wasOwner });

  releaseRecord(page, imageOf(bytes, origin, shape));
  if (owned < OWNED_MIN) balanceSlot(page, slot);
  return previous;
}

/** In a compact record NULL takes no bytes and no length, so a change to or from it is a change of size. */
export function keepsFieldSizes(bytes: Uint8Array, shape: IndexShape, origin: number, record: NewRecord): boolean {
  const { ends, nulls } = locate(bytes, origin, shape, 0);
  return record.fields.every((field, i) => {
    const width = ends[i] - (i === 0 ? origin : ends[i - 1]);
    if (shape.compact) return field === null ? nulls[i] === 1 : nulls[i] === 0 && width === field.length;
    return width === (field?.length ?? shape.leafFields[i].fixedBytes);
  });
}

/**
 * Writes a leaf record over one with the same field sizes, leaving its place in the lists as it is.
 * InnoDB: `btr_cur_upd_rec_in_place`.
 */
export function overwriteRecord(page: Page, origin: number, record: NewRecord): void {
  const { bytes } = page;
  const first = origin - (record.origin - record.first);
  copyBytes(record.bytes, record.first, record.origin - formatOf(bytes).fixedHeaderBytes, bytes, first);
  copyBytes(record.bytes, record.origin, record.end, bytes, origin);
  setInfo(bytes, origin, record.info);
  noteWrite(page, first, sizeOf(record));
  page.trace?.({ kind: record.info & INFO.deleted ? 'delete-marked' : 'record-overwritten', page: page.id, origin });
}

/** InnoDB: `btr_set_min_rec_mark`. */
export function setMinimumMark(page: Page, origin: number): void {
  setInfo(page.bytes, origin, infoOf(page.bytes, origin) | INFO.minimum);
  noteWrite(page, origin - formatOf(page.bytes).fixedHeaderBytes, 1);
}
