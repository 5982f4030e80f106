/** All that storage knows of an index's fields. SQL types stay in the server. */
import { read32, toHex } from '../format/bytes';

/** A value as it is stored, or SQL NULL. */
export type Field = Uint8Array | null;

/** NaN says that the two differ, but that their order is not known. */
export type FieldOrder = (
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
) => number;

/** InnoDB: `dict_field_t`. */
export interface FieldShape {
  readonly name: string;
  readonly nullable: boolean;
  /** 0 if the field is variable in this row format. */
  readonly fixedBytes: number;
  readonly maxBytes: number;
  readonly order: FieldOrder;
  /** Set for a DESC key part, whose `order` is reversed too. */
  readonly nullsLast?: boolean;
  /** Never throws, whatever the bytes. */
  readonly print: (bytes: Uint8Array) => string;
}

/** InnoDB: `dict_index_t`. */
export interface IndexShape {
  readonly compact: boolean;
  readonly clustered: boolean;
  /** How many leading fields make up the key. */
  readonly keyFields: number;
  readonly leafFields: readonly FieldShape[];
  readonly pointerFields: readonly FieldShape[];
  /** The width of the null bitmap, which node pointers share with leaf records. */
  readonly nullBytes: number;
  /** Set once columns have been added instantly: how many fields the records written before that have. */
  readonly originalFields?: number;
  /** Set once columns have been dropped or moved instantly: the fields of the first record, which has one more. */
  readonly defaultsFields?: readonly FieldShape[];
}

export const byteOrder: FieldOrder = (a, aStart, aEnd, b, bStart, bEnd) => {
  const common = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < common; i++) {
    const difference = a[aStart + i] - b[bStart + i];
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
};

function systemField(name: string, fixedBytes: number, print: FieldShape['print']): FieldShape {
  return { name, nullable: false, fixedBytes, maxBytes: fixedBytes, order: byteOrder, print };
}

const printUnsigned = (bytes: Uint8Array): string => String(bytes.reduce((sum, byte) => sum * 256 + byte, 0));

export const ROW_ID_FIELD = systemField('DB_ROW_ID', 6, printUnsigned);
export const TRX_ID_FIELD = systemField('DB_TRX_ID', 6, printUnsigned);
export const ROLL_POINTER_FIELD = systemField('DB_ROLL_PTR', 7, (bytes) => `0x${toHex(bytes)}`);
export const FIELD_MAP_FIELD = systemField('field map', 20, (bytes) => `0x${toHex(bytes)}`);
const CHILD_FIELD = systemField('child page', 4, (bytes) => String(read32(bytes, 0)));

export function nullBytesOf(fields: readonly FieldShape[], count = fields.length): number {
  let nullable = 0;
  for (let i = 0; i < count; i++) if (fields[i].nullable) nullable++;
  return Math.ceil(nullable / 8);
}

/** Spelled out, because V8 gives spread copies ever new hidden classes, which slows all the code that reads them. */
export function indexShape(base: Omit<IndexShape, 'pointerFields' | 'nullBytes'>): IndexShape {
  const { compact, clustered, keyFields, leafFields, originalFields, defaultsFields } = base;
  const pointerFields = [...leafFields.slice(0, keyFields), CHILD_FIELD];
  const nullBytes = nullBytesOf(leafFields, originalFields);
  return { compact, clustered, keyFields, leafFields, pointerFields, nullBytes, originalFields, defaultsFields };
}

export function fieldsOnLevel(shape: IndexShape, level: number): readonly FieldShape[] {
  return level === 0 ? shape.leafFields : shape.pointerFields;
}

export function printField(shape: FieldShape, field: Field): string {
  return field === null ? 'NULL' : shape.print(field);
}

export function areSameBytes(a: Field, b: Field): boolean {
  return a === null || b === null ? a === b : byteOrder(a, 0, a.length, b, 0, b.length) === 0;
}

/** Compares the fields that both tuples have, at most the key's, with NULL first. InnoDB: `cmp_data_data`. */
export function compareKeys(shape: IndexShape, a: readonly Field[], b: readonly Field[]): number {
  const count = Math.min(a.length, b.length, shape.keyFields);
  for (let i = 0; i < count; i++) {
    const x = a[i];
    const y = b[i];
    const field = shape.leafFields[i];
    const order = x && y ? field.order(x, 0, x.length, y, 0, y.length) : (x ? 1 : 0) - (y ? 1 : 0);
    if (order !== 0) return !(x && y) && field.nullsLast ? -order : order;
  }
  return 0;
}
