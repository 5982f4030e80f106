// CHAR, VARCHAR and TEXT, and their binary twins BINARY, VARBINARY and BLOB, which are the same types in the `binary`
// character set. A string is stored as its bytes in the column's character set, and sorts by the column's collation.
import { toHex } from '../../storage/format/bytes';
import { byteOrder, type FieldOrder } from '../../storage/record/shape';
import {
  BINARY,
  type Charset,
  characterCount,
  convertText,
  escapeBytes,
  findReadableCharset,
  sliceCharacters,
  UTF8MB4,
  withoutPadding,
} from '../charsets';
import { BINARY_COLLATION, type Collation, findCollation, findCollationLike } from '../collations';
import {
  BadType,
  type Coercion,
  type ColumnType,
  type Encoding,
  type SqlRules,
  type Storing,
  type Surroundings,
  sizeOf,
  type TypeDescription,
  type TypeHandler,
} from '../column-type';
import { formatDecimal } from '../decimal';
import { formatDouble } from '../numbers';

const CHAR_LENGTH_MAX = 255;
const VARCHAR_LENGTH_MAX = 65_535;
/** Every TEXT and BLOB counts as long, because InnoDB lets even a TINYBLOB's length take two bytes. */
const LONG_LENGTH = 2 ** 32;
/** A wider CHAR is stored as a variable field, so that it can go off-page. */
const FIXED_BYTES_MAX = 768;
const ONE_BYTE_LENGTH_MAX = 255;
const BAD_BYTES_SHOWN = 6;
const SPACE = 0x20;
const BINARY_ENCODING: Encoding = { charset: BINARY.name, collation: BINARY_COLLATION.name };

type Extent = 'padded' | 'varying' | 'long';

export const hexOf = (bytes: Uint8Array): string => `0x${toHex(bytes).toUpperCase()}`;

const unknownOrder: FieldOrder = (...operands) => (byteOrder(...operands) === 0 ? 0 : Number.NaN);

function padded(bytes: Uint8Array, length: number, filler: number): Uint8Array {
  if (bytes.length >= length) return bytes;
  const whole = new Uint8Array(length).fill(filler);
  whole.set(bytes);
  return whole;
}

/** Bytes are printed as the text that they spell in UTF-8, or else in hex, and may be typed either way. */
export function byteStringType(spelling: string, extent: Extent, length = LONG_LENGTH): ColumnType<string> {
  const pad = (bytes: Uint8Array): Uint8Array => (extent === 'padded' ? padded(bytes, length, 0) : bytes);
  return {
    spelling,
    maxBytes: length,
    fixedBytes: () => (extent === 'padded' ? length : 0),
    characterBytes: 1,
    order: byteOrder,
    encode: (text) => pad(BINARY.encode(text)),
    decode: BINARY.decode,
    print: (bytes) => UTF8MB4.decodeStrictly(bytes) ?? hexOf(bytes),
    parse(text) {
      const pairs = /^0x((?:[\da-f]{2})+)$/i.exec(text)?.[1].match(/../g);
      return pad(pairs ? Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)) : UTF8MB4.encode(text));
    },
  };
}

/**
 * CHAR is padded with spaces. In a multi-byte character set, the compact formats pad it to as many bytes as the column
 * has characters, and REDUNDANT to the most that they could take. A text whose collation is unknown can be printed, but
 * its value is only its bytes.
 */
function textType(spelling: string, extent: Extent, description: TypeDescription): ColumnType<string> {
  const { length = LONG_LENGTH, charset: charsetName = '', collation: collationName = '' } = description;
  const readable = findReadableCharset(charsetName);
  if (!readable) throw new BadType({ kind: 'unknown-charset', charset: charsetName });
  const { characterBytesMin, characterBytesMax } = readable;
  const collation = findCollationLike(collationName);
  const charset = collation?.charset ?? BINARY;
  const maxBytes = length * characterBytesMax;
  const isPadded = extent === 'padded';
  const canBeFixed = isPadded && maxBytes <= FIXED_BYTES_MAX;
  const isTrimmed = isPadded && collation !== undefined;
  return {
    spelling,
    maxBytes,
    fixedBytes: (compact) => (canBeFixed && (!compact || characterBytesMin === characterBytesMax) ? maxBytes : 0),
    characterBytes: characterBytesMax,
    order: collation?.order ?? unknownOrder,
    unknownOrder: collation ? undefined : collationName,
    encode: isTrimmed
      ? (text, compact) => padded(charset.encode(withoutPadding(text)), compact ? length : maxBytes, SPACE)
      : charset.encode,
    decode: isTrimmed ? (bytes) => withoutPadding(charset.decode(bytes)) : charset.decode,
    print(bytes) {
      const text = readable.decodeStrictly(bytes);
      return text !== null && isPadded ? withoutPadding(text) : text;
    },
    parse: (text) => (!collation || charset.foreign?.test(text) ? null : charset.encode(text)),
  };
}

/** Fails if one of the first `length` characters has no place in the column's character set. */
function converted(given: string, from: Charset, to: Charset, length: number, storing: Storing): string {
  const text = convertText(given, from, to);
  const malformed = from === BINARY && to === UTF8MB4 && convertText(text, to, from) !== given;
  const at = malformed ? text.indexOf('\ufffd') : to.foreign ? text.search(to.foreign) : -1;
  if (at < 0 || at >= length) return text;
  const rest = from.encode(given).subarray(UTF8MB4.encode(text.slice(0, at)).length);
  const shown = escapeBytes(rest.subarray(0, BAD_BYTES_SHOWN)) + (rest.length > BAD_BYTES_SHOWN ? '...' : '');
  throw storing.refusal({ kind: 'bad-value', expected: 'string', shown });
}

/** A double gives up as many digits after its point as it must. */
function doubleWithin(value: number, length: number): string {
  const text = formatDouble(value);
  const point = text.indexOf('.');
  if (text.length <= length || point < 0 || text.includes('e')) return text;
  return formatDouble(Number(value.toFixed(Math.max(0, length - point - 1))));
}

/** Only white space may be cut off a text that is too long, and nothing off a binary string. */
function stringCoercion(
  encode: (text: string) => Uint8Array,
  extent: Extent,
  length: number,
  charset: Charset,
): Coercion {
  let last: { text: string; bytes: Uint8Array } | undefined;
  function fromText(given: string, storing: Storing, from: Charset): Uint8Array {
    if (given === last?.text) return last.bytes;
    const text = from === charset ? given : converted(given, from, charset, length, storing);
    if (text.length <= length || characterCount(text) <= length) {
      last = { text: given, bytes: encode(text) };
      return last.bytes;
    }
    if (charset === BINARY || /[^\t-\r ]/.test(sliceCharacters(text, length)))
      throw storing.refusal({ kind: 'too-long' });
    if (extent === 'varying') storing.note({ kind: 'truncated' });
    return encode(sliceCharacters(text, 0, length));
  }
  return {
    fromText,
    // A quotient is stored with all the digits that it carries.
    fromDecimal: (value, storing) => fromText(formatDecimal(value), storing, charset),
    fromDouble: (value, storing) => fromText(doubleWithin(value, length), storing, charset),
  };
}

function stringRules(type: ColumnType<string>, extent: Extent, length: number, collation: Collation): SqlRules {
  const { charset } = collation;
  return {
    reading: { type: 'string', collation, read: type.decode },
    coercion: (compact) => stringCoercion((text) => type.encode(text, compact), extent, length, charset),
    // A search key needs no padding and may be of any length, since the index compares it by its collation.
    searchKey: charset.encode,
  };
}

/** Storage cannot yet put a value off its page, so the long types have no rules for SQL. */
function stringType(extent: Extent, description: TypeDescription): ColumnType<string> {
  const { name, length } = description;
  const isBinary = description.charset === BINARY.name;
  const word = isBinary ? name.replace('char', 'binary').replace('text', 'blob') : name;
  const spelling = length === undefined ? word : `${word}(${length})`;
  const type = isBinary ? byteStringType(spelling, extent, length) : textType(spelling, extent, description);
  const collation = findCollation(description.collation ?? '');
  if (length === undefined || !collation) return type;
  return {
    ...type,
    lengthBytes: extent === 'padded' ? 0 : type.maxBytes > ONE_BYTE_LENGTH_MAX ? 2 : 1,
    printLoosely: (bytes) => convertText(type.decode(bytes), collation.charset, UTF8MB4),
    sql: stringRules(type, extent, length, collation),
  };
}

function lengthMaxOf(extent: Extent, { charset }: Encoding, { varcharBytesMax }: Surroundings): number {
  if (extent === 'padded') return CHAR_LENGTH_MAX;
  if (varcharBytesMax === undefined) return VARCHAR_LENGTH_MAX;
  return Math.floor(varcharBytesMax / (findReadableCharset(charset)?.characterBytesMax ?? 1));
}

function stringHandler(extent: Extent, names: string[], ownEncoding?: Encoding): TypeHandler {
  return {
    names,
    describe({ parameters: [length = extent === 'padded' ? 1 : undefined] }, surroundings) {
      const encoding = ownEncoding ?? surroundings.encoding();
      if (extent === 'long') return encoding;
      const lengthMax = lengthMaxOf(extent, encoding, surroundings);
      return { length: sizeOf(length, lengthMax, { kind: 'too-long', lengthMax }), ...encoding };
    },
    make: (description) => stringType(extent, description),
  };
}

const CHAR_NAMES = ['char', 'character', 'nchar', 'national char', 'national character'];
const VARCHAR_NAMES = ['varchar', 'nvarchar', 'national varchar', 'nchar varchar'];

/** MariaDB: `Field_string`, `Field_varstring` and `Field_blob`. */
export const STRINGS = [
  stringHandler('padded', CHAR_NAMES),
  stringHandler('varying', [...VARCHAR_NAMES, ...CHAR_NAMES.map((name) => `${name} varying`)]),
  stringHandler('long', ['tinytext']),
  stringHandler('long', ['text']),
  stringHandler('long', ['mediumtext', 'long', 'long varchar', 'long char varying', 'long character varying']),
  stringHandler('long', ['longtext']),
  stringHandler('padded', ['binary'], BINARY_ENCODING),
  stringHandler('varying', ['varbinary'], BINARY_ENCODING),
  stringHandler('long', ['tinyblob'], BINARY_ENCODING),
  stringHandler('long', ['blob'], BINARY_ENCODING),
  stringHandler('long', ['mediumblob', 'long varbinary'], BINARY_ENCODING),
  stringHandler('long', ['longblob'], BINARY_ENCODING),
];
