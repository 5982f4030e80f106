// Text is held as JavaScript strings, whatever its character set. A binary string has one character for each byte.

export interface Charset {
  name: 'utf8mb4' | 'latin1' | 'binary';
  characterBytesMax: number;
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

export const BINARY: Charset = {
  name: 'binary',
  characterBytesMax: 1,
  encode: encodeSingleBytes,
  decode: decodeSingleBytes,
};

export const LATIN1: Charset = {
  name: 'latin1',
  characterBytesMax: 1,
  foreign: new RegExp(`[^\\0-\\x7f\\xa0-\\xff${WINDOWS_CHARACTERS}]`),
  encode: encodeSingleBytes,
  decode: (bytes) =>
    decodeSingleBytes(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_CHARACTERS[byte.charCodeAt(0) - WINDOWS_FIRST]),
};

export const UTF8MB4: Charset = {
  name: 'utf8mb4',
  characterBytesMax: 4,
  encode: (text) => (isAscii(text) ? encodeSingleBytes(text) : encoder.encode(text)),
  decode(bytes) {
    const text = decodeSingleBytes(bytes);
    // TextDecoder refuses a view of shared memory, so it gets a copy.
    return isAscii(text) ? text : decoder.decode(bytes.slice());
  },
};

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

/** How the server's messages show bytes: printable ASCII as it is, and the rest as `\xC3`. */
export function escapeBytes(bytes: Uint8Array): string {
  return decodeSingleBytes(bytes).replace(
    /[^ -~]/g,
    (byte) => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}
