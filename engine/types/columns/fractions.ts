// The numbers that have a fraction: DECIMAL, which is exact, and FLOAT and DOUBLE, which are not. None of them has a
// coercion, so they can be read from files but not stored by statements.
import { byteOrder } from '../../storage/record/shape';
import { type ColumnType, sizeOf, type TypeClause, type TypeDescription, type TypeHandler } from '../column-type';
import { type Decimal, formatDecimal, unitsAt } from '../decimal';
import { formatDouble } from '../numbers';
import { signSpelling } from './integers';

const DECIMAL_DIGITS_USUAL = 10;
const DECIMAL_DIGITS_MAX = 65;
const GROUP_DIGITS = 9;
/** By the number of digits in the group. */
const GROUP_BYTES = [0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
const SIGN_BIT = 0x80;

const FLOAT = { bytes: 4, precisionBits: 24, usualWidth: 12, shownDigits: 6 } as const;
const DOUBLE = { bytes: 8, precisionBits: 53, usualWidth: 22 } as const;
const DISPLAY_WIDTH_MAX = 255;
const FLOATING_SCALE_MAX = 30;

/** The sizes of the groups that so many digits make, with the short group last. */
function groupsOf(digits: number): number[] {
  const count = Math.ceil(digits / GROUP_DIGITS);
  return Array.from({ length: count }, (_, i) => Math.min(GROUP_DIGITS, digits - i * GROUP_DIGITS));
}

/**
 * The digits go in groups of nine, counted from the point, and each group is a big-endian number. The first bit is then
 * inverted, and every bit of a negative value, so that the bytes sort as the values do. MariaDB: `decimal2bin`.
 */
function decimalType(description: TypeDescription): ColumnType<Decimal> {
  const { length: precision = DECIMAL_DIGITS_USUAL, scale = 0, zerofill } = description;
  const groups = [...groupsOf(precision - scale).reverse(), ...groupsOf(scale)];
  const size = groups.reduce((sum, digits) => sum + GROUP_BYTES[digits], 0);

  function encode(value: Decimal): Uint8Array {
    const units = unitsAt(value, scale);
    const inversion = units < 0n ? 0xff : 0;
    const bytes = new Uint8Array(size);
    let rest = units < 0n ? -units : units;
    let at = size;
    for (const digits of groups.toReversed()) {
      const group = Number(rest % 10n ** BigInt(digits));
      rest /= 10n ** BigInt(digits);
      for (let i = 0; i < GROUP_BYTES[digits]; i++) bytes[--at] = (group >> (8 * i)) ^ inversion;
    }
    bytes[0] ^= SIGN_BIT;
    return bytes;
  }

  /** Null if a group holds more than its digits can. */
  function read(bytes: Uint8Array): Decimal | null {
    const inversion = bytes[0] & SIGN_BIT ? 0 : 0xff;
    let units = 0n;
    let at = 0;
    for (const digits of groups) {
      let group = 0;
      for (let i = 0; i < GROUP_BYTES[digits]; i++, at++)
        group = group * 256 + (bytes[at] ^ inversion ^ (at === 0 ? SIGN_BIT : 0));
      if (group >= 10 ** digits) return null;
      units = units * BigInt(10 ** digits) + BigInt(group);
    }
    return { units: inversion ? -units : units, scale };
  }

  return {
    spelling: `decimal(${precision},${scale})${signSpelling(description)}`,
    maxBytes: size,
    fixedBytes: () => size,
    order: byteOrder,
    encode,
    decode: (bytes) => read(bytes) ?? { units: 0n, scale },
    print(bytes) {
      const value = bytes.length === size ? read(bytes) : null;
      return value && formatDecimal(value).padStart(zerofill ? precision + Math.sign(scale) : 0, '0');
    },
    parse(text) {
      const match = /^([+-]?)0*(\d*)(?:\.(\d*))?$/.exec(text);
      if (!match || !/\d/.test(text)) return null;
      const [, sign, whole, allFraction = ''] = match;
      const fraction = allFraction.replace(/0+$/, '');
      if (whole.length > precision - scale || fraction.length > scale) return null;
      return encode({ units: BigInt(`${sign}0${whole}${fraction}`), scale: fraction.length });
    },
  };
}

/** MariaDB: `Field_new_decimal`. */
export const DECIMAL: TypeHandler = {
  names: ['decimal', 'dec', 'numeric', 'fixed'],
  describe({ parameters: [precision = 0, scale = 0], unsigned, zerofill }) {
    const length = sizeOf(precision, DECIMAL_DIGITS_MAX) || DECIMAL_DIGITS_USUAL;
    return { length, scale: sizeOf(scale, length), unsigned, zerofill };
  },
  make: decimalType,
};

/** A FLOAT shows six digits. An exact half goes to the even digit, where `toPrecision` would round it up. */
function roundedFloat(value: number): number {
  const [mantissa, exponent] = value.toExponential(FLOAT.shownDigits + 20).split('e');
  const evenHalf = /^(-?\d\.\d{4}[02468])50*$/.exec(mantissa);
  return Number(evenHalf ? `${evenHalf[1]}e${exponent}` : value.toPrecision(FLOAT.shownDigits));
}

/** These are little-endian IEEE 754, so alone among the numbers they must be decoded to be compared. */
function floatingType(kind: typeof FLOAT | typeof DOUBLE, description: TypeDescription): ColumnType<number> {
  const { name, length, scale, zerofill } = description;
  const size = kind.bytes;

  function readAt(bytes: Uint8Array, at: number): number {
    if (!(at >= 0 && at + size <= bytes.length)) return Number.NaN;
    const view = new DataView(bytes.buffer, bytes.byteOffset + at, size);
    return kind === FLOAT ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }

  function encode(value: number): Uint8Array {
    const view = new DataView(new ArrayBuffer(size));
    if (kind === FLOAT) view.setFloat32(0, value, true);
    else view.setFloat64(0, value, true);
    return new Uint8Array(view.buffer);
  }

  return {
    spelling: `${name}${scale === undefined ? '' : `(${length},${scale})`}${signSpelling(description)}`,
    maxBytes: size,
    fixedBytes: () => size,
    order: (a, aStart, _, b, bStart) => readAt(a, aStart) - readAt(b, bStart),
    encode,
    decode: (bytes) => readAt(bytes, 0),
    print(bytes) {
      const value = readAt(bytes, 0);
      if (!Number.isFinite(value)) return null;
      const text =
        scale === undefined ? formatDouble(kind === FLOAT ? roundedFloat(value) : value) : value.toFixed(scale);
      return text.padStart(zerofill ? (length ?? kind.usualWidth) : 0, '0');
    },
    parse: (text) => (text !== '' && Number.isFinite(Number(text)) ? encode(Number(text)) : null),
  };
}

function describeFloating({ parameters, unsigned, zerofill }: TypeClause): Partial<TypeDescription> {
  if (parameters.length < 2) return { unsigned, zerofill };
  const [width, scale] = parameters;
  return { length: sizeOf(width, DISPLAY_WIDTH_MAX), scale: sizeOf(scale, FLOATING_SCALE_MAX), unsigned, zerofill };
}

/** MariaDB: `Field_float` and `Field_double`. */
export const FLOATS: TypeHandler[] = [
  {
    names: ['float', 'float4'],
    describe(clause) {
      // A single parameter counts bits of precision, and may ask for more than a FLOAT has.
      const bits = clause.parameters.length === 1 ? sizeOf(clause.parameters[0], DOUBLE.precisionBits) : 0;
      return { ...describeFloating(clause), name: bits > FLOAT.precisionBits ? 'double' : 'float' };
    },
    make: (description) => floatingType(FLOAT, description),
  },
  {
    names: ['double', 'double precision', 'real', 'float8'],
    describe: describeFloating,
    make: (description) => floatingType(DOUBLE, description),
  },
];
