/** Integers, DECIMAL, floating point, and the types that are stored as integers. */

import { byteOrder } from '../../storage/record/shape';
import { formatDouble } from '../../types/numbers';
import { bytesOf, type Codec, padded, topBitOf, unsignedOf } from './codec';

const GROUP_DIGITS = 9;
const GROUP_BYTES = [0, 1, 1, 2, 2, 3, 3, 4, 4, 4];
const FLOAT_DIGITS = 6;

/** A type whose bytes are one big-endian number that sorts as the values do. */
export function packed(
  size: number,
  print: (stored: bigint) => string | null,
  parse: (text: string) => bigint | null,
): Codec {
  return {
    fixedBytes: size,
    maxBytes: size,
    order: byteOrder,
    decode: (bytes) => (bytes.length === size ? print(unsignedOf(bytes)) : null),
    encode(text) {
      const stored = parse(text);
      return stored === null ? null : bytesOf(stored, size);
    },
  };
}

export function integer(size: number, unsigned: boolean): Codec {
  const bias = unsigned ? 0n : topBitOf(size);
  return packed(
    size,
    (stored) => String(stored - bias),
    (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) + bias : null),
  );
}

/** Digits go in groups of nine, counted from the point. A negative value has every bit inverted. */
export function decimal(precision: number, scale: number): Codec {
  const groupsOf = (digits: number): number[] =>
    Array.from({ length: Math.ceil(digits / GROUP_DIGITS) }, (_, i) =>
      Math.min(GROUP_DIGITS, digits - i * GROUP_DIGITS),
    );
  const whole = precision - scale;
  const groups = [...groupsOf(whole).reverse(), ...groupsOf(scale)];
  const size = groups.reduce((sum, digits) => sum + GROUP_BYTES[digits], 0);
  const top = topBitOf(size);
  const print = (stored: bigint): string | null => {
    let rest = stored < top ? top - 1n - stored : stored - top;
    let text = '';
    for (const digits of groups.toReversed()) {
      text = padded(BigInt.asUintN(8 * GROUP_BYTES[digits], rest), digits) + text;
      rest >>= BigInt(8 * GROUP_BYTES[digits]);
    }
    if (text.length !== precision) return null;
    return `${stored < top ? '-' : ''}${BigInt(text.slice(0, whole))}${scale ? `.${text.slice(whole)}` : ''}`;
  };
  return packed(size, print, (text) => {
    const match = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(text);
    if (!match || !/\d/.test(text)) return null;
    let rest =
      match[2].replace(/^0+/, '').padStart(whole, '0') + (match[3] ?? '').replace(/0+$/, '').padEnd(scale, '0');
    if (rest.length !== precision) return null;
    let value = 0n;
    for (const digits of groups) {
      value = (value << BigInt(8 * GROUP_BYTES[digits])) | BigInt(rest.slice(0, digits));
      rest = rest.slice(digits);
    }
    return match[1] === '-' && value > 0n ? top - 1n - value : top + value;
  });
}

/** An exact half goes to the even digit, where `toPrecision` would round it up. */
function roundedFloat(value: number): number {
  const [mantissa, exponent] = value.toExponential(FLOAT_DIGITS + 20).split('e');
  const evenHalf = /^(-?\d\.\d{4}[02468])50*$/.exec(mantissa);
  return Number(evenHalf ? `${evenHalf[1]}e${exponent}` : value.toPrecision(FLOAT_DIGITS));
}

export function floating(size: 4 | 8, decimals: number | undefined): Codec {
  const read = (bytes: Uint8Array, at: number): number => {
    if (!(at >= 0 && at + size <= bytes.length)) return Number.NaN;
    const view = new DataView(bytes.buffer, bytes.byteOffset + at, size);
    return size === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  };
  return {
    fixedBytes: size,
    maxBytes: size,
    order: (a, aStart, _, b, bStart) => read(a, aStart) - read(b, bStart),
    decode(bytes) {
      const value = read(bytes, 0);
      if (!Number.isFinite(value)) return null;
      if (decimals !== undefined) return value.toFixed(decimals);
      return formatDouble(size === 4 ? roundedFloat(value) : value);
    },
    encode(text) {
      if (text === '' || !Number.isFinite(Number(text))) return null;
      const view = new DataView(new ArrayBuffer(size));
      if (size === 4) view.setFloat32(0, Number(text), true);
      else view.setFloat64(0, Number(text), true);
      return new Uint8Array(view.buffer);
    },
  };
}

const positionAmong = (members: readonly string[], text: string): number =>
  members.includes(text)
    ? members.indexOf(text)
    : members.findIndex((member) => member.toLowerCase() === text.toLowerCase());

export function enumeration(members: readonly string[]): Codec {
  const values = ['', ...members];
  const parse = (text: string): bigint => BigInt(positionAmong(members, text) + 1 || positionAmong([''], text));
  return packed(members.length > 255 ? 2 : 1, (stored) => values[Number(stored)] ?? null, parse);
}

export function set(members: readonly string[]): Codec {
  return packed(
    members.length > 32 ? 8 : Math.ceil(members.length / 8),
    (stored) =>
      stored >> BigInt(members.length) ? null : members.filter((_, i) => (stored >> BigInt(i)) & 1n).join(','),
    (text) => {
      const positions = text === '' ? [] : text.split(',').map((member) => positionAmong(members, member));
      return positions.includes(-1) ? null : positions.reduce((mask, position) => mask | (1n << BigInt(position)), 0n);
    },
  );
}
