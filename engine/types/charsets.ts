// Character sets. Text is held as JavaScript strings, whatever its character set, and a binary string has one character
// for each byte. Three sets can be read and written, and statements use only those. The rest can be read from files.

/** MariaDB: `CHARSET_INFO`, which holds a collation too. */
interface ReadableCharset {
  name: string;
  characterBytesMin: number;
  characterBytesMax: number;
  /** Null for bytes that are not characters. */
  decodeStrictly(bytes: Uint8Array): string | null;
}

export interface Charset extends ReadableCharset {
  name: 'utf8mb4' | 'latin1' | 'binary';
  /** Matches a character that the set lacks, if it lacks any. */
  foreign?: RegExp;
  encode(text: string): Uint8Array;
  /** Never throws: what is not a character becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
}

/** What latin1 has at 0x80 to 0x9F: it is Windows-1252, with that code page's gaps left as control characters. */
const WINDOWS_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const WINDOWS_FIRST = 0x80;
const DECODE_CHUNK_BYTES = 4096;
const SPACE = 0x20;

const NOT_ASCII = /[^\0-\x7f]/;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

function encodeSingleBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes[i] = code <= 0xff ? code : WINDOWS_FIRST + WINDOWS_CHARACTERS.indexOf(text[i]);
  }
  return bytes;
}

function decodeSingleBytes(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += DECODE_CHUNK_BYTES) {
    const chunk = bytes.length > DECODE_CHUNK_BYTES ? bytes.subarray(at, at + DECODE_CHUNK_BYTES) : bytes;
    text += Reflect.apply(String.fromCharCode, undefined, chunk);
  }
  return text;
}

function decodeLatin1(bytes: Uint8Array): string {
  const text = decodeSingleBytes(bytes);
  return text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_CHARACTERS[byte.charCodeAt(0) - WINDOWS_FIRST]);
}

/** `label` is the set's name for TextDecoder, which is made only when it is needed. */
function strictDecoder(label: string): ReadableCharset['decodeStrictly'] {
  let strict: InstanceType<typeof TextDecoder> | undefined;
  return (bytes) => {
    strict ??= new TextDecoder(label, { fatal: true, ignoreBOM: true });
    try {
      return strict.decode(bytes);
    } catch {
      return null;
    }
  };
}

export const BINARY: Charset = {
  name: 'binary',
  characterBytesMin: 1,
  characterBytesMax: 1,
  encode: encodeSingleBytes,
  decode: decodeSingleBytes,
  decodeStrictly: decodeSingleBytes,
};

export const LATIN1: Charset = {
  name: 'latin1',
  characterBytesMin: 1,
  characterBytesMax: 1,
  foreign: new RegExp(`[^\\0-\\x7f\\xa0-\\xff${WINDOWS_CHARACTERS}]`),
  encode: encodeSingleBytes,
  decode: decodeLatin1,
  decodeStrictly: decodeLatin1,
};

export const UTF8MB4: Charset = {
  name: 'utf8mb4',
  characterBytesMin: 1,
  characterBytesMax: 4,
  encode: (text) => (isAscii(text) ? encodeSingleBytes(text) : encoder.encode(text)),
  decode(bytes) {
    const text = decodeSingleBytes(bytes);
    // TextDecoder refuses a view of shared memory, so it gets a copy.
    return isAscii(text) ? text : decoder.decode(bytes.slice());
  },
  decodeStrictly: strictDecoder('utf-8'),
};

function readOnly(name: string, label: string, characterBytesMax = 1, characterBytesMin = 1): ReadableCharset {
  return { name, characterBytesMin, characterBytesMax, decodeStrictly: strictDecoder(label) };
}

const READABLE_CHARSETS: readonly ReadableCharset[] = [
  BINARY,
  LATIN1,
  UTF8MB4,
  { ...LATIN1, name: 'ascii' },
  readOnly('utf8mb3', 'utf-8', 3),
  readOnly('latin2', 'iso-8859-2'),
  readOnly('latin5', 'iso-8859-9'),
  readOnly('latin7', 'iso-8859-13'),
  readOnly('greek', 'iso-8859-7'),
  readOnly('hebrew', 'iso-8859-8'),
  readOnly('cp1250', 'windows-1250'),
  readOnly('cp1251', 'windows-1251'),
  readOnly('cp1256', 'windows-1256'),
  readOnly('cp1257', 'windows-1257'),
  readOnly('cp866', 'ibm866'),
  readOnly('koi8r', 'koi8-r'),
  readOnly('koi8u', 'koi8-u'),
  readOnly('tis620', 'windows-874'),
  readOnly('gbk', 'gbk', 2),
  readOnly('gb2312', 'gbk', 2),
  readOnly('gb18030', 'gb18030', 4),
  readOnly('big5', 'big5', 2),
  readOnly('sjis', 'shift_jis', 2),
  readOnly('cp932', 'shift_jis', 2),
  readOnly('ujis', 'euc-jp', 3),
  readOnly('euckr', 'euc-kr', 2),
  readOnly('ucs2', 'utf-16be', 2, 2),
  readOnly('utf16', 'utf-16be', 4, 2),
  readOnly('utf16le', 'utf-16le', 4, 2),
];

export function findReadableCharset(name: string): ReadableCharset | undefined {
  return READABLE_CHARSETS.find((charset) => charset.name === name);
}

/** To or from binary the bytes stay; between the others, the characters. */
export function convertText(text: string, from: Charset, to: Charset): string {
  if (from === to || (from !== BINARY && to !== BINARY) || isAscii(text)) return text;
  return to.decode(from.encode(text));
}

export function byteLength(text: string, charset: Charset): number {
  return charset === UTF8MB4 && !isAscii(text) ? encoder.encode(text).length : text.length;
}

/** Something to count and slice by character: the text itself, unless a character takes two of its units. */
function characters(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? [...text] : text;
}

export const characterCount = (text: string): number => characters(text).length;

export function sliceCharacters(text: string, start: number, end?: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

export function withoutPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === SPACE) end--;
  return text.slice(0, end);
}

/** How MariaDB's messages show bytes: printable ASCII as it is, and the rest as `\xC3`. */
export function escapeBytes(bytes: Uint8Array): string {
  return decodeSingleBytes(bytes).replace(
    /[^ -~]/g,
    (byte) => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}
