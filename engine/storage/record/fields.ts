/**
 * Finding a record's fields. Below the fixed header, going down, a compact record has a null bitmap and a length for
 * each variable field that is not NULL; a redundant record has the offset of every field's end.
 */
import { read16, read32 } from '../format/bytes';
import { COMPACT, levelOf, REDUNDANT } from '../format/page-layout';
import {
  compactStatusOf,
  hasMinimumMark,
  hasMysqlInstantMark,
  hasShortOffsets,
  redundantFieldCount,
  STATUS,
} from './header';
import { type Field, type FieldShape, fieldsOnLevel, type IndexShape, nullBytesOf } from './shape';

const FIELDS_MAX = 1024;
export const SHORT_LENGTH_MAX = 127;
export const SHORT_FIELD_BYTES_MAX = 255;
export const LONG_LENGTH_FLAG = 0x80;
export const SHORT_NULL_FLAG = 0x80;
export const LONG_NULL_FLAG = 0x8000;
const OFF_PAGE_FLAG = 0x40;
const LONG_COUNT_FLAG = 0x80;

/** A record's bytes, in a page or by themselves: header from `first`, data from `origin` up to `end`. */
export interface RecordImage {
  readonly bytes: Uint8Array;
  readonly first: number;
  readonly origin: number;
  readonly end: number;
}

/** Where the last located record's fields lie. One shared copy keeps searches free of allocation. */
const located = {
  first: 0,
  count: 0,
  ends: new Int32Array(FIELDS_MAX),
  nulls: new Uint8Array(FIELDS_MAX),
  offPage: new Uint8Array(FIELDS_MAX),
};
export type Located = Readonly<typeof located>;

function locateCompact(
  bytes: Uint8Array,
  origin: number,
  fields: readonly FieldShape[],
  nullBytes: number,
  count = fields.length,
  countBytes = 0,
): Located {
  const bitmap = origin - COMPACT.fixedHeaderBytes - countBytes - 1;
  let lengths = bitmap - nullBytes;
  let nullable = 0;
  let end = origin;
  for (let i = 0; i < count; i++) {
    const field = fields[i];
    let offPage = 0;
    const isNull = field.nullable ? (bytes[bitmap - (nullable >> 3)] >> (nullable++ & 7)) & 1 : 0;
    if (!isNull && field.fixedBytes > 0) end += field.fixedBytes;
    else if (!isNull) {
      const length = bytes[lengths--];
      const isLong = field.maxBytes > SHORT_FIELD_BYTES_MAX && length & LONG_LENGTH_FLAG;
      if (isLong) offPage = length & OFF_PAGE_FLAG;
      end += isLong ? ((length & 0x3f) << 8) | bytes[lengths--] : length;
    }
    located.nulls[i] = isNull;
    located.offPage[i] = offPage;
    located.ends[i] = end;
  }
  located.first = lengths + 1;
  located.count = count;
  return located;
}

export function fieldsOfRecord(
  page: Uint8Array,
  origin: number,
  shape: IndexShape,
  level: number,
): readonly FieldShape[] {
  return shape.defaultsFields && level === 0 && hasMinimumMark(page, origin)
    ? shape.defaultsFields
    : fieldsOnLevel(shape, level);
}

/** A record written after an instant ADD COLUMN says, below its fixed header, how many fields it has gained. */
function locateInstant(bytes: Uint8Array, origin: number, shape: IndexShape, originalFields: number): Located {
  const fields = fieldsOfRecord(bytes, origin, shape, 0);
  // Of MySQL 8's layout only the key is found, past a byte that holds a count or a version.
  if (hasMysqlInstantMark(bytes, origin))
    return locateCompact(bytes, origin, fields, nullBytesOf(fields), shape.keyFields, 1);
  if (compactStatusOf(bytes, origin) !== STATUS.instant)
    return locateCompact(bytes, origin, fields, shape.nullBytes, originalFields);
  const at = origin - COMPACT.fixedHeaderBytes - 1;
  const isLong = bytes[at] & LONG_COUNT_FLAG;
  const claimed = originalFields + 1 + (isLong ? (bytes[at] & ~LONG_COUNT_FLAG) | (bytes[at - 1] << 7) : bytes[at]);
  const count = Math.min(claimed, fields.length);
  return locateCompact(bytes, origin, fields, nullBytesOf(fields, count), count, isLong ? 2 : 1);
}

/** A redundant record describes itself, so this needs no definition. */
export function locateRedundant(bytes: Uint8Array, origin: number): Located {
  const short = hasShortOffsets(bytes, origin);
  let at = origin - REDUNDANT.fixedHeaderBytes;
  located.count = redundantFieldCount(bytes, origin);
  for (let i = 0; i < located.count; i++) {
    at -= short ? 1 : 2;
    const entry = short ? bytes[at] : read16(bytes, at);
    located.nulls[i] = entry & (short ? SHORT_NULL_FLAG : LONG_NULL_FLAG) ? 1 : 0;
    located.offPage[i] = (entry >> 8) & OFF_PAGE_FLAG;
    located.ends[i] = origin + (entry & (short ? 0x7f : 0x3fff));
  }
  located.first = at;
  return located;
}

/** The result holds until the next record is located. InnoDB: `rec_get_offsets`. */
export function locate(bytes: Uint8Array, origin: number, shape: IndexShape, level: number): Located {
  if (shape.originalFields !== undefined && shape.compact && level === 0)
    return locateInstant(bytes, origin, shape, shape.originalFields);
  return shape.compact
    ? locateCompact(bytes, origin, fieldsOnLevel(shape, level), shape.nullBytes)
    : locateRedundant(bytes, origin);
}

export function imageOf(page: Uint8Array, origin: number, shape: IndexShape): RecordImage {
  const { first, ends, count } = locate(page, origin, shape, levelOf(page));
  return { bytes: page, first, origin, end: ends[count - 1] };
}

export function sizeOf(record: RecordImage): number {
  return record.end - record.first;
}

/** Copies, because the page may change once its latch is gone. */
export function readFields(page: Uint8Array, origin: number, shape: IndexShape, limit = FIELDS_MAX): Field[] {
  const { ends, nulls, count } = locate(page, origin, shape, levelOf(page));
  const fields: Field[] = [];
  for (let i = 0; i < count && i < limit; i++)
    fields.push(nulls[i] ? null : page.slice(i ? ends[i - 1] : origin, ends[i]));
  return fields;
}

export function readKey(page: Uint8Array, origin: number, shape: IndexShape): Field[] {
  return readFields(page, origin, shape, shape.keyFields);
}

/** InnoDB: `btr_node_ptr_get_child_page_no`. */
export function childOf(page: Uint8Array, origin: number, shape: IndexShape): number {
  return read32(page, imageOf(page, origin, shape).end - 4);
}

/**
 * How a key, or a prefix of one, compares with a user record: negative if the key is smaller.
 * InnoDB: `cmp_dtuple_rec_with_match`.
 */
export function compareWithRecord(key: readonly Field[], page: Uint8Array, origin: number, shape: IndexShape): number {
  const level = levelOf(page);
  if ((level > 0 || shape.originalFields !== undefined) && hasMinimumMark(page, origin)) return 1;
  const count = Math.min(key.length, shape.keyFields);
  let found: Located | null = null;
  let start = origin;
  for (let i = 0; i < count; i++) {
    const { fixedBytes, nullable, order } = shape.leafFields[i];
    // Leading fixed fields can be compared without reading the header at all.
    if (found === null && (nullable || fixedBytes === 0)) found = locate(page, origin, shape, level);
    const end = found ? found.ends[i] : start + fixedBytes;
    const isNull = found ? found.nulls[i] : 0;
    const field = key[i];
    const result = field && !isNull ? order(field, 0, field.length, page, start, end) : isNull - (field ? 0 : 1);
    if (result !== 0) return (isNull || !field) && shape.leafFields[i].nullsLast ? -result : result;
    start = end;
  }
  return 0;
}
