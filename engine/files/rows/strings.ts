/** Text in its character set and collation, and binary strings. */

import { toHex } from '../../storage/format/bytes';
import { byteOrder, type FieldOrder } from '../../storage/record/shape';
import { LATIN1, withoutPadding } from '../../types/charsets';
import { COLLATIONS } from '../../types/collations';
import type { Codec } from './codec';
import { DefinitionError } from './table';

/** Each set's name for TextDecoder, and the bytes of its narrowest and widest characters. */
const CHARSETS: Record<string, readonly [label: string, bytesMin: number, bytesMax: number]> = {
  utf8mb4: ['utf-8', 1, 4],
  utf8mb3: ['utf-8', 1, 3],
  latin1: ['latin1', 1, 1],
  ascii: ['latin1', 1, 1],
  latin2: ['iso-8859-2', 1, 1],
  latin5: ['iso-8859-9', 1, 1],
  latin7: ['iso-8859-13', 1, 1],
  greek: ['iso-8859-7', 1, 1],
  hebrew: ['iso-8859-8', 1, 1],
  cp1250: ['windows-1250', 1, 1],
  cp1251: ['windows-1251', 1, 1],
  cp1256: ['windows-1256', 1, 1],
  cp1257: ['windows-1257', 1, 1],
  cp866: ['ibm866', 1, 1],
  koi8r: ['koi8-r', 1, 1],
  koi8u: ['koi8-u', 1, 1],
  tis620: ['windows-874', 1, 1],
  gbk: ['gbk', 1, 2],
  gb2312: ['gbk', 1, 2],
  gb18030: ['gb18030', 1, 4],
  big5: ['big5', 1, 2],
  sjis: ['shift_jis', 1, 2],
  cp932: ['shift_jis', 1, 2],
  ujis: ['euc-jp', 1, 3],
  euckr: ['euc-kr', 1, 2],
  ucs2: ['utf-16be', 2, 2],
  utf16: ['utf-16be', 2, 4],
  utf16le: ['utf-16le', 2, 4],
};
/** Collations that order their characters as one that the engine has. */
const ALIKE: Record<string, string> = {
  utf8mb3_general_ci: 'utf8mb4_general_ci',
  utf8mb3_bin: 'utf8mb4_bin',
  ascii_bin: 'latin1_bin',
};
/** A wider fixed field is stored as a variable one, so that it can go off-page. */
const FIXED_BYTES_MAX = 768;

/** `length` is in characters; a TEXT or BLOB has none. */
interface StringSize {
  readonly length: number;
  readonly isPadded: boolean;
}

export const hexOf = (bytes: Uint8Array): string => `0x${toHex(bytes).toUpperCase()}`;

const unknownOrder: FieldOrder = (...operands) => (byteOrder(...operands) === 0 ? 0 : Number.NaN);

function strictDecoder(label: string): Codec['decode'] {
  if (label === 'latin1') return LATIN1.decode;
  const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      return null;
    }
  };
}

const decodeUtf8 = strictDecoder('utf-8');
const encodeUtf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Bytes print as the text that they spell in UTF-8, or else in hex. */
export function binary({ length, isPadded }: StringSize): Codec {
  return {
    fixedBytes: isPadded ? length : 0,
    maxBytes: length,
    characterBytes: 1,
    order: byteOrder,
    decode: (bytes) => decodeUtf8(bytes) ?? hexOf(bytes),
    encode(text) {
      const digits = /^0x((?:[\da-f]{2})+)$/i.exec(text)?.[1].match(/../g);
      const bytes = digits ? Uint8Array.from(digits, (pair) => Number.parseInt(pair, 16)) : encodeUtf8(text);
      return isPadded && bytes.length < length ? Uint8Array.from({ length }, (_, i) => bytes[i] ?? 0) : bytes;
    },
  };
}

export function characters(size: StringSize, charset: string, collation: string, compact: boolean): Codec {
  if (charset === 'binary') return binary(size);
  if (!Object.hasOwn(CHARSETS, charset))
    throw new DefinitionError(`Latchwork cannot read the character set ${charset}.`);
  const [label, bytesMin, bytesMax] = CHARSETS[charset];
  const maxBytes = size.length * bytesMax;
  const decode = strictDecoder(label);
  const known = COLLATIONS.find(({ name }) => name === (ALIKE[collation] ?? collation));
  return {
    fixedBytes: size.isPadded && (bytesMin === bytesMax || !compact) && maxBytes <= FIXED_BYTES_MAX ? maxBytes : 0,
    maxBytes,
    characterBytes: bytesMax,
    order: known?.order ?? unknownOrder,
    unknownOrder: known ? undefined : collation,
    decode(bytes) {
      const text = decode(bytes);
      return text !== null && size.isPadded ? withoutPadding(text) : text;
    },
    encode: (text) => (!known || known.charset.foreign?.test(text) ? null : known.charset.encode(text)),
  };
}
