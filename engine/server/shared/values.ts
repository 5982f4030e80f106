import { UTF8MB4 } from '../../types/charsets';

function unitsAt({ buffer }: Int32Array, address: number, wordCount: number): Uint16Array {
  return new Uint16Array(buffer, address * 4, wordCount * 2);
}

/** What does not fit is cut off. */
export function writeText(words: Int32Array, address: number, wordCount: number, text: string): void {
  const units = unitsAt(words, address, wordCount).fill(0);
  for (let i = 0; i < Math.min(text.length, units.length); i++) units[i] = text.charCodeAt(i);
}

export function readText(words: Int32Array, address: number, wordCount: number): string {
  let text = '';
  for (const unit of unitsAt(words, address, wordCount)) {
    if (unit === 0) break;
    text += String.fromCharCode(unit);
  }
  return text;
}

const JSON_FIELD = { byteLength: 0, bytes: 1 } as const;

interface EncodedJson {
  readonly bytes: Uint8Array;
  /** The room that it needs. */
  readonly words: number;
}

function jsonBytesAt(words: Int32Array, address: number): Uint8Array {
  return new Uint8Array(words.buffer, (address + JSON_FIELD.bytes) * 4, words[address + JSON_FIELD.byteLength]);
}

export function encodeJson(value: unknown): EncodedJson {
  const bytes = UTF8MB4.encode(JSON.stringify(value));
  return { bytes, words: JSON_FIELD.bytes + Math.ceil(bytes.length / 4) };
}

export function writeJson(words: Int32Array, address: number, { bytes }: EncodedJson): void {
  words[address + JSON_FIELD.byteLength] = bytes.length;
  jsonBytesAt(words, address).set(bytes);
}

/** A copy in the caller's own memory. */
export function readJson<Value>(words: Int32Array, address: number): Value {
  return JSON.parse(UTF8MB4.decode(jsonBytesAt(words, address).slice()));
}
