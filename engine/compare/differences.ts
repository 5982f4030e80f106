/**
 * Where two copies of a table differ. Each page is spelled out as a list of named fields, from the header through the
 * slots and the records' offsets to the raw bytes, and the first field in which two pages disagree is reported.
 *
 * What follows a server's own history is left out: the checksum, the log sequence number, the tablespace id,
 * transaction ids, DB_ROLL_PTR, and bytes that no record uses. Index ids and hidden row ids come from counters of the
 * whole server, so an index is named by its rank, and a row id by its distance from the table's lowest.
 */

import { livePages } from '../files/index-survey';
import { pageJson } from '../files/page-json';
import type { PageSet } from '../files/tablespace';
import { toHex } from '../storage/format/bytes';
import {
  FILE_HEADER,
  FILE_HEADER_BYTES,
  formatOf,
  HEADER,
  indexIdOf,
  levelOf,
  slotAddress,
  slotCount,
  TRAILER_BYTES,
} from '../storage/format/page-layout';
import { recordsBetween } from '../storage/page/navigate';
import { locate } from '../storage/record/fields';
import {
  type FieldShape,
  fieldsOnLevel,
  type IndexShape,
  ROLL_POINTER_FIELD,
  ROW_ID_FIELD,
  TRX_ID_FIELD,
} from '../storage/record/shape';

/** A table's live index pages, by number. */
export type IndexPages = ReadonlyMap<number, Uint8Array>;

export interface Difference {
  readonly page: number;
  readonly field: string;
  readonly server: string;
  readonly latchwork: string;
}

/** Copies each page, since a file's reader reuses its memory. */
export function indexPagesOf(set: PageSet): IndexPages {
  const pages = new Map<number, Uint8Array>();
  for (const [number, page] of livePages(set)) if (set.isIndexPage(page)) pages.set(number, Uint8Array.from(page));
  return pages;
}

type NamedValue = readonly [name: string, value: string | number | boolean | null];

/** One side of the comparison. Its indexes' shapes and ids are both in order of id. */
interface Side {
  readonly pages: IndexPages;
  readonly shapes: readonly IndexShape[];
  readonly indexIds: readonly bigint[];
}

/** A segment header starts with the tablespace id. */
const SPACE_ID_BYTES = 4;

const rankOf = ({ indexIds }: Side, page: Uint8Array): number => indexIds.indexOf(indexIdOf(page));

function* layoutOf(side: Side, number: number, page: Uint8Array): Generator<NamedValue> {
  const { slots, records, ...header } = pageJson(number, page, true).index;
  for (const [name, value] of Object.entries({ ...header, id: rankOf(side, page) })) yield [`header ${name}`, value];
  yield ['number of slots', slots.length];
  for (const [i, { offset, owned }] of slots.entries()) yield [`slot ${i}`, `offset ${offset}, owning ${owned}`];
  yield ['number of linked records', records.length];
  for (const [i, { offset }] of records.entries()) yield [`offset of record ${i}`, offset];
}

/** The bytes of each record's header and then of each of its fields, with the field's shape. */
function* recordParts(side: Side, page: Uint8Array): Generator<[name: string, bytes: Uint8Array, field?: FieldShape]> {
  const shape = side.shapes[rankOf(side, page)];
  for (const origin of recordsBetween(page)) {
    const { first, ends, count } = locate(page, origin, shape, levelOf(page));
    // The other side's records are located in between, in the same shared memory.
    const bounds = [origin, ...ends.subarray(0, count)];
    yield [`header of the record at ${origin}`, page.subarray(first, origin)];
    for (const [i, field] of fieldsOnLevel(shape, levelOf(page)).entries())
      yield [`${field.name} of the record at ${origin}`, page.subarray(bounds[i], bounds[i + 1]), field];
  }
}

const rowIdOf = (bytes: Uint8Array): number => Number(ROW_ID_FIELD.print(bytes));

function lowestRowId(side: Side): number {
  let lowest = Number.POSITIVE_INFINITY;
  for (const page of side.pages.values()) {
    if (rankOf(side, page) > 0 || side.shapes[0].leafFields[0] !== ROW_ID_FIELD) continue;
    for (const [, bytes, field] of recordParts(side, page))
      if (field === ROW_ID_FIELD) lowest = Math.min(lowest, rowIdOf(bytes));
  }
  return lowest;
}

function* bytesOf(side: Side, page: Uint8Array, rowIdFirst: number): Generator<NamedValue> {
  const ranges = [
    [FILE_HEADER.number, FILE_HEADER.lsn],
    [FILE_HEADER.type, FILE_HEADER.space],
    [FILE_HEADER_BYTES, HEADER.maxTrxId],
    [HEADER.level, HEADER.indexId],
    [HEADER.leafSegment + SPACE_ID_BYTES, HEADER.topSegment],
    [HEADER.topSegment + SPACE_ID_BYTES, formatOf(page).heapStart],
    [slotAddress(page, slotCount(page) - 1), page.length - TRAILER_BYTES],
  ];
  for (const [start, end] of ranges) yield [`bytes ${start} to ${end - 1}`, toHex(page.subarray(start, end))];
  for (const [name, bytes, field] of recordParts(side, page)) {
    if (field === ROW_ID_FIELD) yield [name, `lowest + ${rowIdOf(bytes) - rowIdFirst}`];
    else if (field !== TRX_ID_FIELD && field !== ROLL_POINTER_FIELD) yield [name, toHex(bytes)];
  }
}

/** Gives a function that spells out any page of a table. */
function describer(pages: IndexPages, shapes: readonly IndexShape[]): (number: number) => Generator<NamedValue, void> {
  const indexIds = [...new Set([...pages.values()].map(indexIdOf))].sort((a, b) => Number(a - b));
  const side = { pages, shapes, indexIds };
  const rowIdFirst = lowestRowId(side);
  return function* (number) {
    const page = pages.get(number);
    yield ['is a live index page', page !== undefined];
    if (!page) return;
    yield* layoutOf(side, number, page);
    yield* bytesOf(side, page, rowIdFirst);
  };
}

/** At most one for each page. `shapes` are those of the table's indexes, in order of id. */
export function findDifferences(
  server: IndexPages,
  latchwork: IndexPages,
  shapes: readonly IndexShape[],
): Difference[] {
  const [describeServer, describeLatchwork] = [server, latchwork].map((pages) => describer(pages, shapes));
  const numbers = [...new Set([...server.keys(), ...latchwork.keys()])].sort((a, b) => a - b);
  return numbers.flatMap((page) => {
    // Each count comes before what it counts, so the two lists keep in step for as long as they agree.
    const ours = describeLatchwork(page);
    for (const [field, expected] of describeServer(page)) {
      const found = ours.next().value?.[1];
      if (found !== expected) return [{ page, field, server: String(expected), latchwork: String(found) }];
    }
    return [];
  });
}
