// Types that Latchwork knows only as strings of bytes: BIT, JSON, the spatial types, UUID and the network addresses.
// They have no coercion, so they can be read from files but not stored by statements.

import { BadType, type ColumnType, sizeOf, type TypeHandler } from '../column-type';
import { parseUnsigned } from './integers';
import { byteStringType, hexOf } from './strings';

const BITS_MAX = 64;
/** MySQL's binary JSON starts with a type code below this, where a text could have only white space. */
const JSON_CODES_END = 0x10;

/** A key may be typed as a number too. MariaDB: `Field_bit_as_char`. */
export const BIT: TypeHandler = {
  names: ['bit'],
  describe({ parameters: [bits = 1] }) {
    const length = sizeOf(bits, BITS_MAX);
    if (length === 0) throw new BadType({ kind: 'bad-parameters' });
    return { length };
  },
  make({ length = 1 }): ColumnType<string> {
    const size = Math.ceil(length / 8);
    const type = byteStringType(`bit(${length})`, 'padded', size);
    return { ...type, parse: (text) => parseUnsigned(text, size) ?? type.parse(text) };
  },
};

/** MariaDB keeps JSON as text, and MySQL in a binary form. */
export const JSON_DOCUMENT: TypeHandler = {
  names: ['json'],
  make(): ColumnType<string> {
    const type = byteStringType('json', 'long');
    const isBinary = ([first]: Uint8Array): boolean => first < JSON_CODES_END && !/\s/.test(String.fromCharCode(first));
    return {
      ...type,
      print: (bytes) => (isBinary(bytes) ? `[not decoded: MySQL's binary JSON] ${hexOf(bytes)}` : type.print(bytes)),
    };
  },
};

/** With no size, the type is a long one. */
function printedInHex(names: string[], size?: number): TypeHandler {
  return { names, make: ({ name }) => ({ ...byteStringType(name, size ? 'padded' : 'long', size), print: hexOf }) };
}

const SHAPES = ['point', 'linestring', 'polygon'];

/** MariaDB: `Field_geom`. */
export const GEOMETRIES = [
  printedInHex(['geometry']),
  printedInHex(['geometrycollection', 'geomcollection']),
  ...SHAPES.flatMap((shape) => [printedInHex([shape]), printedInHex([`multi${shape}`])]),
];

export const UUID = printedInHex(['uuid'], 16);
export const INET6 = printedInHex(['inet6'], 16);
export const INET4 = printedInHex(['inet4'], 4);
