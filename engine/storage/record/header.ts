/**
 * The fixed header, just below a record's origin (its first data byte).
 *
 *   compact:   | info 4, owned 4 | heap number 13, status 3                  | next - origin 16 | origin
 *   redundant: | info 4, owned 4 | heap number 13, fields 10, short offsets 1 | next 16         | origin
 */
import { read16, write16 } from '../format/bytes';
import { COMPACT, isCompactPage, REDUNDANT } from '../format/page-layout';

export const INFO = { minimum: 0x10, deleted: 0x20 } as const;
export const STATUS = { leaf: 0, pointer: 1, infimum: 2, supremum: 3, instant: 4 } as const;
const MYSQL_INSTANT_BITS = 0xc0;

const infoByte = (page: Uint8Array, origin: number): number =>
  origin - (isCompactPage(page) ? COMPACT.fixedHeaderBytes : REDUNDANT.fixedHeaderBytes);

/** The next record of the key-order list or the free list, or 0 at its end. InnoDB: `rec_get_next_offs`. */
export function nextOf(page: Uint8Array, origin: number): number {
  const link = read16(page, origin - 2);
  return link !== 0 && isCompactPage(page) ? (origin + link) & 0xffff : link;
}

export function setNext(page: Uint8Array, origin: number, next: number): void {
  write16(page, origin - 2, next !== 0 && isCompactPage(page) ? next - origin : next);
}

/** InnoDB: `rec_get_n_owned_new`. */
export function ownedBy(page: Uint8Array, origin: number): number {
  return page[infoByte(page, origin)] & 0x0f;
}

export function setOwned(page: Uint8Array, origin: number, owned: number): void {
  const at = infoByte(page, origin);
  page[at] = (page[at] & 0xf0) | owned;
}

/** InnoDB: `rec_get_info_bits`. */
export function infoOf(page: Uint8Array, origin: number): number {
  return page[infoByte(page, origin)] & 0xf0;
}

export function setInfo(page: Uint8Array, origin: number, info: number): void {
  page[infoByte(page, origin)] = info | ownedBy(page, origin);
}

/** InnoDB: `rec_get_deleted_flag`. */
export function isDeleteMarked(page: Uint8Array, origin: number): boolean {
  return (infoOf(page, origin) & INFO.deleted) !== 0;
}

/** InnoDB: `REC_INFO_MIN_REC_FLAG`. */
export function hasMinimumMark(page: Uint8Array, origin: number): boolean {
  return (infoOf(page, origin) & INFO.minimum) !== 0;
}

/** MySQL 8 marks the records that it writes after an instant ALTER TABLE, and lays them out in its own way. */
export function hasMysqlInstantMark(page: Uint8Array, origin: number): boolean {
  return (infoOf(page, origin) & MYSQL_INSTANT_BITS) !== 0;
}

/** InnoDB: `page_rec_get_heap_no`. */
export function heapNumberOf(page: Uint8Array, origin: number): number {
  return read16(page, infoByte(page, origin) + 1) >> 3;
}

export function setHeapNumber(page: Uint8Array, origin: number, heapNumber: number): void {
  const at = infoByte(page, origin) + 1;
  write16(page, at, (heapNumber << 3) | (page[at + 1] & 7));
}

/** InnoDB: `rec_get_status`. */
export function compactStatusOf(page: Uint8Array, origin: number): number {
  return page[origin - 3] & 7;
}

export function redundantFieldCount(page: Uint8Array, origin: number): number {
  return (read16(page, origin - 4) >> 1) & 0x3ff;
}

export function hasShortOffsets(page: Uint8Array, origin: number): boolean {
  return (page[origin - 3] & 1) === 1;
}
