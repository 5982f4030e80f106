// TINYINT to BIGINT, and the layout that they lend to other types. An integer is stored big-endian with its sign bit
// inverted, so that the bytes sort as the values do.
import { byteOrder } from '../../storage/record/shape';
import { convertText, UTF8MB4 } from '../charsets';
import {
  type Coercion,
  type ColumnType,
  type Counting,
  type Storing,
  sizeOf,
  type TypeDescription,
  type TypeHandler,
} from '../column-type';
import { parseDecimal, roundDecimal } from '../decimal';
import { type Integer, integerRange, isWithin, leadingNumber, roundHalfEven, toInteger } from '../numbers';

const SIGN_BIT = 0x80;
const DISPLAY_WIDTH_MAX = 255;
const USUAL_WIDTH_MAX = 20;

/** InnoDB: `row_mysql_store_col_in_innobase_format`. */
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

const parseInteger = (text: string): Integer | null => (/^[+-]?\d+$/.test(text) ? BigInt(text) : null);

function encodeIfFits(value: Integer | null, size: number, unsigned: boolean): Uint8Array | null {
  return value !== null && isWithin(integerRange(size, unsigned), value) ? encodeInteger(value, size, unsigned) : null;
}

/** Null for text that is no unsigned number of so many bytes. */
export function parseUnsigned(text: string, size: number): Uint8Array | null {
  return encodeIfFits(parseInteger(text), size, true);
}

/** How a type's values map to the integers that it stores. The mapping must keep their order. */
interface IntegerMapping<Value> {
  pack(value: Value): Integer;
  unpack(stored: Integer): Value;
  print(stored: Integer): string | null;
  parse(text: string): Integer | null;
}

export function storedAsInteger<Value>(
  size: number,
  unsigned: boolean,
  { pack, unpack, print, parse }: IntegerMapping<Value>,
): Omit<ColumnType<Value>, 'spelling'> {
  return {
    maxBytes: size,
    fixedBytes: () => size,
    order: byteOrder,
    encode: (value) => encodeInteger(pack(value), size, unsigned),
    decode: (bytes) => unpack(decodeInteger(bytes, unsigned)),
    print: (bytes) => (bytes.length === size ? print(decodeInteger(bytes, unsigned)) : null),
    parse: (text) => encodeIfFits(parse(text), size, unsigned),
  };
}

/** The words that follow a numeric type's brackets. */
export function signSpelling({ unsigned, zerofill }: TypeDescription): string {
  return `${unsigned ? ' unsigned' : ''}${zerofill ? ' zerofill' : ''}`;
}

function integerCoercion(counting: Counting, unsigned: boolean): Coercion {
  function fromInteger(value: Integer, storing: Storing): Uint8Array {
    if (!isWithin(counting, value)) throw storing.refusal({ kind: 'out-of-range' });
    return counting.encode(value);
  }
  return {
    fromInteger,
    // Even a negative fraction that would round to 0 is out of an unsigned column's range.
    fromDecimal: (value, storing) =>
      fromInteger(unsigned && value.units < 0n ? -1 : toInteger(roundDecimal(value, 0).units), storing),
    fromDouble: (value, storing) => fromInteger(toInteger(BigInt(roundHalfEven(value))), storing),
    fromText(given, storing, charset) {
      const text = convertText(given, charset, UTF8MB4);
      const found = leadingNumber(text);
      if (!found) throw storing.refusal({ kind: 'bad-value', expected: 'integer', shown: text });
      const bytes = fromInteger(toInteger(roundDecimal(parseDecimal(found.number), 0).units), storing);
      if (found.rest === 'text') throw storing.refusal({ kind: 'truncated' });
      if (found.rest === 'spaces') storing.note({ kind: 'truncated' });
      return bytes;
    },
  };
}

function integerType(size: number, description: TypeDescription): ColumnType<Integer> {
  const { name, length = 0, unsigned = false, zerofill } = description;
  const { min, max } = integerRange(size, unsigned);
  const counting: Counting = {
    min,
    max,
    encode: (value) => encodeInteger(value, size, unsigned),
    decode: (bytes) => decodeInteger(bytes, unsigned),
  };
  const coercion = integerCoercion(counting, unsigned);
  return {
    ...storedAsInteger<Integer>(size, unsigned, {
      pack: (value) => value,
      unpack: (stored) => stored,
      print: (stored) => String(stored).padStart(zerofill ? length : 0, '0'),
      parse: parseInteger,
    }),
    spelling: `${name}(${length})${signSpelling(description)}`,
    // Expressions cannot show a value with its leading zeros.
    feature: zerofill ? 'ZEROFILL' : undefined,
    sql: zerofill
      ? undefined
      : {
          reading: { type: 'integer', unsigned, read: counting.decode },
          coercion: () => coercion,
          searchKey: counting.encode,
          counting,
        },
  };
}

/** Room for the digits of the largest unsigned value and for a sign. The width has no effect on the values. */
function usualWidth(size: number, unsigned: boolean): number {
  return Math.min(String(integerRange(size, true).max).length + (unsigned ? 0 : 1), USUAL_WIDTH_MAX);
}

/** MariaDB: `Field_long` and its kin. */
function integerHandler(size: number, ...names: string[]): TypeHandler {
  return {
    names,
    describe({ name, parameters: [width = name.startsWith('bool') ? 1 : 0], unsigned = false, zerofill }) {
      const length = sizeOf(width, DISPLAY_WIDTH_MAX, { kind: 'too-wide' }) || usualWidth(size, unsigned);
      return { length, unsigned, zerofill };
    },
    make: (description) => integerType(size, description),
  };
}

export const INTEGERS = [
  integerHandler(1, 'tinyint', 'int1', 'bool', 'boolean'),
  integerHandler(2, 'smallint', 'int2'),
  integerHandler(3, 'mediumint', 'int3', 'middleint'),
  integerHandler(4, 'int', 'int4', 'integer'),
  integerHandler(8, 'bigint', 'int8', 'serial'),
];
