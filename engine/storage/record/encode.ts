/** Builds a record's bytes from its fields. The layout is described in `fields.ts` and `header.ts`. */
import { briefBytes, copyBytes, write16, write32 } from '../format/bytes';
import { COMPACT, REDUNDANT } from '../format/page-layout';
import {
  LONG_LENGTH_FLAG,
  LONG_NULL_FLAG,
  type RecordImage,
  SHORT_FIELD_BYTES_MAX,
  SHORT_LENGTH_MAX,
  SHORT_NULL_FLAG,
} from './fields';
import { STATUS } from './header';
import { type Field, type FieldShape, fieldsOnLevel, type IndexShape } from './shape';

/** A record that is not in a page yet. */
export interface NewRecord extends RecordImage {
  readonly fields: readonly Field[];
  readonly info: number;
}

function lengthBytes(shape: FieldShape, field: Field): number {
  if (field === null || shape.fixedBytes > 0) return 0;
  return field.length > SHORT_LENGTH_MAX && shape.maxBytes > SHORT_FIELD_BYTES_MAX ? 2 : 1;
}

function encodeCompact(shape: IndexShape, level: number, fields: readonly Field[], info: number): NewRecord {
  const shapes = fieldsOnLevel(shape, level);
  let origin = COMPACT.fixedHeaderBytes + shape.nullBytes;
  let size = 0;
  for (let i = 0; i < fields.length; i++) {
    origin += lengthBytes(shapes[i], fields[i]);
    size += fields[i]?.length ?? 0;
  }
  const bytes = briefBytes(origin + size);
  bytes[origin - COMPACT.fixedHeaderBytes] = info;
  bytes[origin - 3] = level === 0 ? STATUS.leaf : STATUS.pointer;

  const bitmap = origin - COMPACT.fixedHeaderBytes - 1;
  let lengths = bitmap - shape.nullBytes;
  let nullable = 0;
  let end = origin;
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i];
    if (field === null) bytes[bitmap - (nullable >> 3)] |= 1 << (nullable & 7);
    else {
      const width = lengthBytes(shapes[i], field);
      if (width === 2) bytes[lengths--] = LONG_LENGTH_FLAG | (field.length >> 8);
      if (width > 0) bytes[lengths--] = field.length;
      copyBytes(field, 0, field.length, bytes, end);
      end += field.length;
    }
    if (shapes[i].nullable) nullable++;
  }
  return { bytes, first: 0, origin, end, fields, info };
}

function encodeRedundant(shape: IndexShape, level: number, fields: readonly Field[], info: number): NewRecord {
  const shapes = fieldsOnLevel(shape, level);
  const widths = fields.map((field, i) => field?.length ?? shapes[i].fixedBytes);
  const size = widths.reduce((sum, width) => sum + width, 0);
  const short = size <= SHORT_LENGTH_MAX;
  const origin = REDUNDANT.fixedHeaderBytes + fields.length * (short ? 1 : 2);
  const bytes = briefBytes(origin + size);
  const offsets = origin - REDUNDANT.fixedHeaderBytes;
  bytes[offsets] = info;
  write16(bytes, origin - 4, (fields.length << 1) | (short ? 1 : 0));

  let offset = 0;
  fields.forEach((field, i) => {
    if (field) bytes.set(field, origin + offset);
    offset += widths[i];
    if (short) bytes[offsets - 1 - i] = offset | (field ? 0 : SHORT_NULL_FLAG);
    else write16(bytes, offsets - 2 * (i + 1), offset | (field ? 0 : LONG_NULL_FLAG));
  });
  return { bytes, first: 0, origin, end: origin + size, fields, info };
}

function encode(shape: IndexShape, level: number, fields: readonly Field[], info: number): NewRecord {
  return shape.compact ? encodeCompact(shape, level, fields, info) : encodeRedundant(shape, level, fields, info);
}

/** InnoDB: `rec_convert_dtuple_to_rec`. */
export function encodeLeafRecord(shape: IndexShape, fields: readonly Field[], info = 0): NewRecord {
  return encode(shape, 0, fields, info);
}

/**
 * A pointer keeps the info bits of the record that it is built from, even a delete mark, which means nothing there.
 * InnoDB: `dict_index_build_node_ptr`.
 */
export function encodePointer(shape: IndexShape, from: Pick<NewRecord, 'fields' | 'info'>, child: number): NewRecord {
  const childField = new Uint8Array(4);
  write32(childField, 0, child);
  return encode(shape, 1, [...from.fields.slice(0, shape.keyFields), childField], from.info);
}
