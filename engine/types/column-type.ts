// The types of columns, and how InnoDB lays their values out. Numbers and times are big-endian with the sign bit
// inverted, so that their bytes sort as their values do.

import { collationNamed } from '../server/catalog/find-collation';
import { byteOrder, type FieldShape } from '../storage/record/shape';
import { formatTime, type WallTime } from '../time/wall-time';
import { BINARY, convertText, UTF8MB4 } from './charsets';
import { type Integer, toInteger } from './numbers';

export interface IntegerType {
  kind: 'integer';
  bytes: number;
  unsigned: boolean;
  /** The display width, as in `int(11)`. It has no effect on values. */
  width: number;
}

export interface StringType {
  kind: 'string';
  varying: boolean;
  /** In characters. */
  length: number;
  collation: string;
  /** The only values allowed, in an ENUM of a system table. */
  members?: readonly string[];
  /** A SET holds any number of its members. */
  isSet?: boolean;
}

export interface TimeType {
  kind: 'datetime';
  /** A system table's TIMESTAMP is stored in UTC, and read and written in the connection's zone. */
  isTimestamp?: boolean;
}

export type ColumnType = IntegerType | StringType | TimeType;

export const INTEGER_BYTES: Record<string, number> = { tinyint: 1, smallint: 2, mediumint: 3, int: 4, bigint: 8 };

const DATETIME_BYTES = 5;
/** InnoDB treats a longer CHAR as variable. */
const FIXED_BYTES_MAX = 768;
const SIGN_BIT = 0x80;
const SPACE = 0x20;

/** As SHOW CREATE TABLE spells it. */
export function describeType(type: ColumnType): string {
  if (type.kind === 'datetime') return 'datetime';
  if (type.kind === 'string')
    return `${type.varying ? 'var' : ''}${type.collation === 'binary' ? 'binary' : 'char'}(${type.length})`;
  const name = Object.keys(INTEGER_BYTES).find((candidate) => INTEGER_BYTES[candidate] === type.bytes);
  return `${name}(${type.width})${type.unsigned ? ' unsigned' : ''}`;
}

export function maxBytesOf(type: ColumnType): number {
  if (type.kind === 'string') return type.length * collationNamed(type.collation).charset.characterBytesMax;
  return type.kind === 'integer' ? type.bytes : DATETIME_BYTES;
}

export function fieldShapeOf(
  { name, nullable, type }: { name: string; nullable: boolean; type: ColumnType },
  compact: boolean,
): FieldShape {
  const maxBytes = maxBytesOf(type);
  const shape = (print: FieldShape['print'], fixedBytes = maxBytes, order = byteOrder): FieldShape => ({
    name,
    nullable,
    fixedBytes,
    maxBytes,
    order,
    print,
  });
  if (type.kind === 'integer') return shape((bytes) => String(decodeInteger(bytes, type.unsigned)));
  if (type.kind === 'datetime') return shape((bytes) => formatTime(decodeTime(bytes)));
  const { charset, order } = collationNamed(type.collation);
  const decode = stringDecoder(type);
  const variable = type.varying || (compact && charset.characterBytesMax > 1) || maxBytes > FIXED_BYTES_MAX;
  return shape((bytes) => convertText(decode(bytes), charset, UTF8MB4), variable ? 0 : maxBytes, order);
}

export function encodeInteger(value: Integer, size: number, unsigned: boolean): Uint8Array {
  const bytes = new Uint8Array(size);
  const low = typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
  const high = typeof value === 'number' ? Math.floor(value / 2 ** 32) : Number(value >> 32n);
  for (let i = 0; i < size; i++) bytes[size - 1 - i] = (i < 4 ? low : high) >> (8 * (i & 3));
  if (!unsigned) bytes[0] ^= SIGN_BIT;
  return bytes;
}

export function decodeInteger(bytes: Uint8Array, unsigned: boolean): Integer {
  const first = (bytes[0] ?? 0) - (unsigned ? 0 : SIGN_BIT);
  let value = first;
  for (let i = 1; i < bytes.length; i++) value = value * 256 + bytes[i];
  if (Math.abs(value) <= 2 ** 52) return value;
  return toInteger(bytes.subarray(1).reduce((sum, byte) => sum * 256n + BigInt(byte), BigInt(first)));
}

/** After the sign: year × 13 + month in 17 bits, then the day (5), hour (5), minute (6) and second (6). */
export function encodeTime({ year, month, day, hour, minute, second }: WallTime): Uint8Array {
  const packed = ((((year * 13 + month) * 32 + day) * 32 + hour) * 64 + minute) * 64 + second;
  return encodeInteger(packed, DATETIME_BYTES, false);
}

export function decodeTime(bytes: Uint8Array): WallTime {
  const packed = Math.abs(Number(decodeInteger(bytes, false)));
  const months = Math.floor(packed / 2 ** 22);
  const bits = (shift: number, count: number): number => (packed >> shift) & ((1 << count) - 1);
  return {
    year: Math.floor(months / 13),
    month: months % 13,
    day: bits(17, 5),
    hour: bits(12, 5),
    minute: bits(6, 6),
    second: bits(0, 6),
    microsecond: 0,
  };
}

/**
 * CHAR is padded with spaces and BINARY with zeros. In a multi-byte character set, the compact formats pad to as many
 * bytes as the column has characters, and REDUNDANT to the most that they could take.
 */
export function stringEncoder(type: StringType, compact: boolean): (text: string) => Uint8Array {
  const { charset } = collationNamed(type.collation);
  if (type.varying) return charset.encode;
  const paddedBytes = compact ? type.length : maxBytesOf(type);
  return (text) => {
    const bytes = charset.encode(charset === BINARY ? text : withoutPadding(text));
    if (bytes.length >= paddedBytes) return bytes;
    const padded = new Uint8Array(paddedBytes).fill(charset === BINARY ? 0 : SPACE);
    padded.set(bytes);
    return padded;
  };
}

export function stringDecoder(type: StringType): (bytes: Uint8Array) => string {
  const { charset } = collationNamed(type.collation);
  return type.varying || charset === BINARY ? charset.decode : (bytes) => withoutPadding(charset.decode(bytes));
}

export function withoutPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === SPACE) end--;
  return text.slice(0, end);
}
