/**
 * Checks that a page is sound. It trusts no byte and shares no code with the operations that change pages, so it can
 * be given any bytes at all. A compact record does not say how long it is: without the index's shape, only the fixed
 * headers are checked for overlap, and neither order nor total size is checked.
 */

import {
  FILE_HEADER_BYTES,
  type Format,
  firstFree,
  formatOf,
  HEADER,
  HEADER_END,
  heapCount,
  heapTop,
  levelOf,
  OWNED_MAX,
  OWNED_MIN,
  PAGE_BYTES_MAX,
  PAGE_TYPE,
  pageTypeOf,
  recordCount,
  SLOT_BYTES,
  slotAddress,
  slotCount,
  slotOwner,
  TRAILER_BYTES,
} from '../format/page-layout';
import { compareWithRecord, fieldsOfRecord, type Located, locate, locateRedundant, readKey } from '../record/fields';
import {
  compactStatusOf,
  hasMinimumMark,
  hasMysqlInstantMark,
  heapNumberOf,
  nextOf,
  ownedBy,
  STATUS,
} from '../record/header';
import type { IndexShape } from '../record/shape';
import { dataBytes } from './heap';
import { INFIMUM_TEXT, SUPREMUM_TEXT } from './page';

export const PAGE_CHECKS = [
  'The heap ends before the directory',
  'Each record is well formed',
  'Keys go up',
  'No records overlap',
  'Owners and slots agree',
  'Links stay in the page',
  'The totals add up',
  'Freed records are sound',
  'Every heap number is accounted for',
] as const;

export interface PageFault {
  /** The number of the check, from 1. */
  readonly check: number;
  /** The record or header field at fault. */
  readonly offset: number;
  readonly message: string;
  /** The last check only reports: the page is still taken to be valid. */
  readonly fatal: boolean;
}

/** What the page's header says is read once, and nothing is allocated for a record: a large file has millions. */
interface Walk {
  readonly page: Uint8Array;
  readonly shape: IndexShape | undefined;
  readonly format: Format;
  readonly level: number;
  readonly heapTop: number;
  readonly heapCount: number;
  /** Of the record that was examined last: its extent, and how many it claims to own. */
  first: number;
  end: number;
  owned: number;
}

/** A bit for each byte of the page, which is set once a record has been found to cover it. */
const covered = new Int32Array(PAGE_BYTES_MAX / 32);

function startWalk(page: Uint8Array, shape: IndexShape | undefined): Walk {
  return {
    page,
    shape,
    format: formatOf(page),
    level: levelOf(page),
    heapTop: heapTop(page),
    heapCount: heapCount(page),
    first: 0,
    end: 0,
    owned: 0,
  };
}

function fault(check: number, offset: number, message: string): PageFault {
  return { check, offset, message, fatal: check < PAGE_CHECKS.length };
}

function recordFault(check: number, origin: number, problem: string): PageFault {
  return fault(check, origin, `The record at ${origin} ${problem}.`);
}

/** Where a user record's bytes lie, if that can be known. */
export function locateIfKnown(page: Uint8Array, origin: number, shape: IndexShape | undefined): Located | null {
  if (!formatOf(page).compact) return locateRedundant(page, origin);
  const isOpaque = shape?.originalFields !== undefined && hasMysqlInstantMark(page, origin);
  return shape?.compact && !isOpaque ? locate(page, origin, shape, levelOf(page)) : null;
}

function fieldsProblem({ page, shape, level }: Walk, origin: number, found: Located): string | null {
  const fields = shape && fieldsOfRecord(page, origin, shape, level);
  if (level === 0 && shape?.originalFields !== undefined && hasMysqlInstantMark(page, origin)) return null;
  const fewest = (level === 0 ? shape?.originalFields : undefined) ?? fields?.length ?? 1;
  if (found.count < fewest || (fields && found.count > fields.length)) return `claims to have ${found.count} fields`;
  for (let i = 0; i < found.count; i++) {
    const length = found.ends[i] - (i === 0 ? origin : found.ends[i - 1]);
    const field = fields?.[i];
    if (!(length >= 0)) return `has a field that ends before it starts`;
    if (field && found.nulls[i] && !field.nullable) return `has NULL in ${field.name}`;
    if (field && !found.nulls[i] && (field.fixedBytes ? length !== field.fixedBytes : length > field.maxBytes)) {
      return `gives ${field.name} a length of ${length}`;
    }
  }
  return null;
}

function endMarkerProblem(page: Uint8Array, origin: number): string | null {
  const isInfimum = origin === formatOf(page).infimum;
  const text = isInfimum ? INFIMUM_TEXT : SUPREMUM_TEXT;
  if (heapNumberOf(page, origin) !== (isInfimum ? 0 : 1)) return 'has the wrong heap number for an end marker';
  // The root of an instantly altered table keeps other things in place of the two words.
  const isSpelled = pageTypeOf(page) === PAGE_TYPE.instantRoot || text.every((byte, i) => page[origin + i] === byte);
  if (!isSpelled) return `does not spell "${isInfimum ? 'infimum' : 'supremum'}"`;
  return origin > heapTop(page) ? 'reaches outside the heap' : null;
}

function statusProblem({ page, level }: Walk, origin: number): string | null {
  const status = compactStatusOf(page, origin);
  const isRight = level > 0 ? status === STATUS.pointer : status === STATUS.leaf || status === STATUS.instant;
  return isRight ? null : `has status ${status}, which is wrong on level ${level}`;
}

/** Widens the extent from the fixed header to the whole record, if its fields can be found. */
function extentProblem(walk: Walk, origin: number): string | null {
  const found = locateIfKnown(walk.page, origin, walk.shape);
  if (!found) return null;
  const problem = fieldsProblem(walk, origin, found);
  if (problem) return problem;
  walk.first = found.first;
  walk.end = found.ends[found.count - 1];
  return walk.end > walk.heapTop || walk.first < walk.format.heapStart ? 'reaches outside the heap' : null;
}

/** Check 2. Notes the record's extent, or gives what is wrong with it. */
function examine(walk: Walk, origin: number): string | null {
  const { page, format } = walk;
  walk.first = origin - format.fixedHeaderBytes;
  walk.end = origin;
  let problem: string | null = null;
  if (origin === format.infimum || origin === format.supremum) problem = endMarkerProblem(page, origin);
  else if (walk.first < format.heapStart || origin > walk.heapTop) problem = 'lies outside the heap';
  else {
    if (format.compact) problem = statusProblem(walk, origin);
    if (walk.shape || !format.compact) problem ??= extentProblem(walk, origin);
  }
  if (problem !== null) return problem;
  walk.owned = ownedBy(page, origin);
  if (walk.owned > OWNED_MAX) return `owns ${walk.owned} records, more than ${OWNED_MAX}`;
  const heapNumber = heapNumberOf(page, origin);
  return heapNumber < walk.heapCount
    ? null
    : `has heap number ${heapNumber}, but only ${walk.heapCount} were given out`;
}

/** Check 2 by itself: what is wrong with one record, to follow the word "it". InnoDB: `page_rec_validate`. */
export function recordProblem(page: Uint8Array, origin: number, shape: IndexShape | undefined): string | null {
  return examine(startWalk(page, shape), origin);
}

/** Check 4. It also ends any cycle, since a record met twice overlaps itself. */
function overlaps({ first, end }: Walk): boolean {
  for (let at = first; at < end; at = (at | 31) + 1) {
    const bits = (-1 >>> (32 - Math.min(32, end - at))) << (at & 31);
    const before = covered[at >> 5];
    if (before & bits) return true;
    covered[at >> 5] = before | bits;
  }
  return false;
}

function isOutOfOrder({ page, format }: Walk, shape: IndexShape, previous: number, origin: number): boolean {
  const { infimum, supremum, compact } = format;
  if (shape.compact !== compact || previous === infimum || origin === infimum || origin === supremum) return false;
  if (hasMinimumMark(page, origin)) return true;
  if (hasMysqlInstantMark(page, previous) || hasMysqlInstantMark(page, origin)) return false;
  return !hasMinimumMark(page, previous) && compareWithRecord(readKey(page, previous, shape), page, origin, shape) >= 0;
}

/** Check 5, for a record that claims to be an owner. */
function ownerProblem({ page, owned }: Walk, origin: number, slot: number, sinceOwner: number): string | null {
  const last = slotCount(page) - 1;
  if (owned !== sinceOwner) return `claims to own ${owned} records, but its group has ${sinceOwner}`;
  if (slot > last) return 'is an owner, but the directory has no slot left for it';
  if (slotOwner(page, slot) !== origin) return `is the next owner, but slot ${slot} points at ${slotOwner(page, slot)}`;
  if (slot === 0 ? owned !== 1 : slot < last && owned < OWNED_MIN)
    return `owns ${owned}, too few or too many for slot ${slot}`;
  return null;
}

function checkList(walk: Walk): PageFault | null {
  const { page, shape } = walk;
  const { infimum, supremum, compact } = walk.format;
  let [previous, origin, slot, sinceOwner, listed, bytes] = [infimum, infimum, 0, 0, 0, 0];
  let areSizesKnown = shape?.compact || !compact;
  for (;;) {
    const malformed = examine(walk, origin);
    if (malformed !== null) return recordFault(2, origin, malformed);
    if (shape && isOutOfOrder(walk, shape, previous, origin))
      return recordFault(3, origin, `is not greater than the one before it, at ${previous}`);
    if (overlaps(walk)) return recordFault(4, origin, 'shares bytes with a record met earlier in the list');
    sinceOwner++;
    if (walk.owned !== 0) {
      const problem = ownerProblem(walk, origin, slot++, sinceOwner);
      if (problem) return recordFault(5, origin, problem);
      sinceOwner = 0;
    }
    if (origin === supremum) break;
    const next = nextOf(page, origin);
    if (next < FILE_HEADER_BYTES || next >= page.length)
      return recordFault(6, origin, `links to ${next}, where no record can be`);
    if (origin !== infimum) {
      listed++;
      if (shape?.originalFields !== undefined && hasMysqlInstantMark(page, origin)) areSizesKnown = false;
      bytes += walk.end - walk.first;
    }
    previous = origin;
    origin = next;
  }

  if (sinceOwner !== 0) return fault(7, supremum, 'The supremum is not an owner.');
  if (slot !== slotCount(page)) {
    return fault(7, HEADER.slotCount, `The header counts ${slotCount(page)} slots, but the list has ${slot} owners.`);
  }
  if (listed !== recordCount(page)) {
    return fault(7, HEADER.recordCount, `The header counts ${recordCount(page)} records, but the list has ${listed}.`);
  }
  if (areSizesKnown && bytes !== dataBytes(page)) {
    return fault(7, HEADER.garbage, `The records take ${bytes} bytes, but the header implies ${dataBytes(page)}.`);
  }
  return null;
}

function checkFreeList(walk: Walk): PageFault | null {
  const { page } = walk;
  let met = recordCount(page) + 2;
  for (let origin = firstFree(page); origin !== 0; origin = nextOf(page, origin), met++) {
    const problem = examine(walk, origin) ?? (overlaps(walk) && 'shares bytes with another record');
    if (problem) return fault(8, origin, `The freed record at ${origin} ${problem}.`);
  }
  if (met === heapCount(page)) return null;
  return fault(9, HEADER.heapCount, `${heapCount(page)} heap numbers were given out, but the two lists hold ${met}.`);
}

/** The first check that fails, or null. InnoDB: `page_validate`. */
export function validatePage(page: Uint8Array, shape?: IndexShape): PageFault | null {
  const directory = slotAddress(page, slotCount(page) - 1);
  if (heapTop(page) > directory) {
    return fault(
      1,
      HEADER.heapTop,
      `The heap reaches ${heapTop(page)}, which leaves no room for a directory of ${slotCount(page)} slots.`,
    );
  }
  const walk = startWalk(page, shape);
  covered.fill(0, 0, page.length / 32);
  return checkList(walk) ?? checkFreeList(walk);
}

// Reading the lists of a page that may be damaged: each stops at the first record that cannot be there.

export function canBeOrigin(page: Uint8Array, origin: number): boolean {
  const { infimum, supremum, heapStart, fixedHeaderBytes } = formatOf(page);
  const inHeap = origin >= heapStart + fixedHeaderBytes && origin < page.length - TRAILER_BYTES;
  return inHeap || origin === infimum || origin === supremum;
}

function follow(page: Uint8Array, from: number, seen: Set<number>): number[] {
  const origins: number[] = [];
  for (let origin = from; canBeOrigin(page, origin) && !seen.has(origin); origin = nextOf(page, origin)) {
    seen.add(origin);
    origins.push(origin);
  }
  return origins;
}

/** The user records in key order, and whether the list reached the supremum. */
export function readableRecords(page: Uint8Array): { origins: number[]; complete: boolean } {
  const { infimum, supremum } = formatOf(page);
  const origins = follow(page, nextOf(page, infimum), new Set([infimum, supremum]));
  return { origins, complete: nextOf(page, origins.at(-1) ?? infimum) === supremum };
}

export function readableFreeList(page: Uint8Array, listed: readonly number[]): number[] {
  const { infimum, supremum } = formatOf(page);
  return follow(page, firstFree(page), new Set([infimum, supremum, ...listed]));
}

/** What each slot points at, for as many slots as the page could hold. */
export function readableSlots(page: Uint8Array): number[] {
  const count = Math.min(slotCount(page), (page.length - TRAILER_BYTES - HEADER_END) / SLOT_BYTES);
  return Array.from({ length: count }, (_, slot) => slotOwner(page, slot));
}
