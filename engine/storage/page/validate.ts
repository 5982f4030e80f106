/**
 * Checks that a page is sound. It trusts no byte and shares no code with the operations that change pages, so it can
 * be given any bytes at all. A compact record does not say how long it is: without the index's shape, only the fixed
 * headers are checked for overlap, and neither order nor total size is checked.
 */
import { compareWithRecord, fieldsOfRecord, type Located, locate, locateRedundant, readKey } from '../records/fields';
import {
  compactStatusOf,
  hasMinimumMark,
  hasMysqlInstantMark,
  heapNumberOf,
  nextOf,
  ownedBy,
  STATUS,
} from '../records/header';
import type { IndexShape } from '../records/shape';
import {
  FILE_HEADER_BYTES,
  firstFree,
  formatOf,
  HEADER,
  HEADER_END,
  heapCount,
  heapTop,
  levelOf,
  OWNED_MAX,
  OWNED_MIN,
  PAGE_TYPE,
  pageTypeOf,
  recordCount,
  slotAddress,
  slotCount,
  slotOwner,
} from './layout';
import { INFIMUM_TEXT, SUPREMUM_TEXT } from './page';
import { dataBytes } from './room';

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

interface Subject {
  readonly page: Uint8Array;
  readonly shape: IndexShape | undefined;
}

interface Walk extends Subject {
  readonly covered: Uint8Array;
}

function fault(check: number, offset: number, message: string): PageFault {
  return { check, offset, message, fatal: check < PAGE_CHECKS.length };
}

/** Where a user record's bytes lie, if that can be known. */
export function locateIfKnown(page: Uint8Array, origin: number, shape: IndexShape | undefined): Located | null {
  if (!formatOf(page).compact) return locateRedundant(page, origin);
  const isOpaque = shape?.originalFields !== undefined && hasMysqlInstantMark(page, origin);
  return shape?.compact && !isOpaque ? locate(page, origin, shape, levelOf(page)) : null;
}

function fieldsProblem({ page, shape }: Subject, origin: number, found: Located | null): string | null {
  const level = levelOf(page);
  const status = compactStatusOf(page, origin);
  const isStatusRight = level > 0 ? status === STATUS.pointer : status === STATUS.leaf || status === STATUS.instant;
  if (formatOf(page).compact && !isStatusRight) return `has status ${status}, which is wrong on level ${level}`;
  if (!found) return null;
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
  return isSpelled ? null : `does not spell "${isInfimum ? 'infimum' : 'supremum'}"`;
}

/** Check 2. Gives the record's extent, or what is wrong with it. */
function examine(walk: Subject, origin: number): { first: number; end: number } | string {
  const { page, shape } = walk;
  const format = formatOf(page);
  const header = origin - format.fixedHeaderBytes;
  const isMarker = origin === format.infimum || origin === format.supremum;
  if (!isMarker && (header < format.heapStart || origin > heapTop(page))) return 'lies outside the heap';
  const found = isMarker ? null : locateIfKnown(page, origin, shape);
  const problem = isMarker ? endMarkerProblem(page, origin) : fieldsProblem(walk, origin, found);
  if (problem) return problem;
  const extent = found ? { first: found.first, end: found.ends[found.count - 1] } : { first: header, end: origin };
  if (extent.end > heapTop(page) || extent.first < (isMarker ? HEADER_END : format.heapStart)) {
    return 'reaches outside the heap';
  }
  if (ownedBy(page, origin) > OWNED_MAX) return `owns ${ownedBy(page, origin)} records, more than ${OWNED_MAX}`;
  const heapNumber = heapNumberOf(page, origin);
  if (heapNumber >= heapCount(page)) return `has heap number ${heapNumber}, but only ${heapCount(page)} were given out`;
  return extent;
}

/** Check 2 by itself: what is wrong with one record, to follow the word "it". */
export function recordProblem(page: Uint8Array, origin: number, shape: IndexShape | undefined): string | null {
  const extent = examine({ page, shape }, origin);
  return typeof extent === 'string' ? extent : null;
}

/** Check 4. It also ends any cycle, since a record met twice overlaps itself. */
function overlaps({ covered }: Walk, { first, end }: { first: number; end: number }): boolean {
  for (let at = first; at < end; at++) if (covered[at]++) return true;
  return false;
}

function isOutOfOrder({ page, shape }: Walk, previous: number, origin: number): boolean {
  const { infimum, supremum, compact } = formatOf(page);
  if (shape?.compact !== compact || previous === infimum || origin === infimum || origin === supremum) return false;
  if (hasMinimumMark(page, origin)) return true;
  if (hasMysqlInstantMark(page, previous) || hasMysqlInstantMark(page, origin)) return false;
  return !hasMinimumMark(page, previous) && compareWithRecord(readKey(page, previous, shape), page, origin, shape) >= 0;
}

/** Check 5, for a record that claims to be an owner. */
function ownerProblem(page: Uint8Array, origin: number, slot: number, sinceOwner: number): string | null {
  const owned = ownedBy(page, origin);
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
  const { infimum, supremum, compact } = formatOf(page);
  let [previous, origin, slot, sinceOwner, listed, bytes] = [infimum, infimum, 0, 0, 0, 0];
  let areSizesKnown = shape?.compact || !compact;
  for (; ; [previous, origin] = [origin, nextOf(page, origin)]) {
    const at = (check: number, problem: string): PageFault =>
      fault(check, origin, `The record at ${origin} ${problem}.`);
    const extent = examine(walk, origin);
    if (typeof extent === 'string') return at(2, extent);
    if (isOutOfOrder(walk, previous, origin)) return at(3, `is not greater than the one before it, at ${previous}`);
    if (overlaps(walk, extent)) return at(4, 'shares bytes with a record met earlier in the list');
    sinceOwner++;
    if (ownedBy(page, origin) !== 0) {
      const problem = ownerProblem(page, origin, slot++, sinceOwner);
      if (problem) return at(5, problem);
      sinceOwner = 0;
    }
    if (origin === supremum) break;
    const next = nextOf(page, origin);
    if (next < FILE_HEADER_BYTES || next >= page.length) return at(6, `links to ${next}, where no record can be`);
    if (origin === infimum) continue;
    listed++;
    if (shape?.originalFields !== undefined && hasMysqlInstantMark(page, origin)) areSizesKnown = false;
    bytes += extent.end - extent.first;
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
    const extent = examine(walk, origin);
    const problem = typeof extent === 'string' ? extent : overlaps(walk, extent) && 'shares bytes with another record';
    if (problem) return fault(8, origin, `The freed record at ${origin} ${problem}.`);
  }
  if (met === heapCount(page)) return null;
  return fault(9, HEADER.heapCount, `${heapCount(page)} heap numbers were given out, but the two lists hold ${met}.`);
}

/** The first check that fails, or null. */
export function validatePage(page: Uint8Array, shape?: IndexShape): PageFault | null {
  const directory = slotAddress(page, slotCount(page) - 1);
  if (heapTop(page) > directory) {
    return fault(
      1,
      HEADER.heapTop,
      `The heap reaches ${heapTop(page)}, which leaves no room for a directory of ${slotCount(page)} slots.`,
    );
  }
  const walk = { page, shape, covered: new Uint8Array(page.length) };
  return checkList(walk) ?? checkFreeList(walk);
}
