// Values other than numbers in shared memory.
//
// A text lies in a fixed number of words, two UTF-16 units to a word, with zeros after its end.
//
// A document is plain data, as JSON in a region of its own. A plain lock guards the bytes and is never held across a
// step. Each thread keeps a decoded copy, which is good while the version word stands. Every change writes all of it,
// so it suits only what stays small.
import type { Memory } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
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

export const DOCUMENT_HEADER_WORDS = 4;

const HEADER = { lock: 0, version: 1, byteLength: 2 } as const;

interface Copy<Value> {
  readonly version: number;
  readonly value: Value;
}

interface Layout<Value> {
  address(memory: Memory): number;
  bytesMax: number;
  /** The value before the first change. */
  initial: Value;
  /** The error for a value that does not fit. */
  overflow(): Error;
}

export interface SharedDocument<Value> {
  read(memory: Memory): Copy<Value>;
  /** Raises the version. The change must return a new value, and leave the old one as it is. */
  update(memory: Memory, change: (old: Value) => Value): void;
}

export function defineDocument<Value>({ address, bytesMax, initial, overflow }: Layout<Value>): SharedDocument<Value> {
  const copies = new WeakMap<Memory, Copy<Value>>();
  const bytesOf = (memory: Memory, length: number): Uint8Array =>
    new Uint8Array(memory.buffer, (address(memory) + DOCUMENT_HEADER_WORDS) * 4, length);
  const versionOf = (memory: Memory): number => Atomics.load(memory.words, address(memory) + HEADER.version);

  function currentCopy(memory: Memory): Copy<Value> | undefined {
    const copy = copies.get(memory);
    return copy?.version === versionOf(memory) ? copy : undefined;
  }

  function decode(memory: Memory): Copy<Value> {
    const length = memory.words[address(memory) + HEADER.byteLength];
    const value: Value = length === 0 ? initial : JSON.parse(UTF8MB4.decode(bytesOf(memory, length).slice()));
    const copy = { version: versionOf(memory), value };
    copies.set(memory, copy);
    return copy;
  }

  return {
    read: (memory) =>
      currentCopy(memory) ?? underPlainLock(memory.words, address(memory) + HEADER.lock, () => decode(memory)),
    update(memory, change) {
      const { words } = memory;
      const at = address(memory);
      underPlainLock(words, at + HEADER.lock, () => {
        const value = change((currentCopy(memory) ?? decode(memory)).value);
        const bytes = new TextEncoder().encode(JSON.stringify(value));
        if (bytes.length > bytesMax) throw overflow();
        bytesOf(memory, bytes.length).set(bytes);
        words[at + HEADER.byteLength] = bytes.length;
        copies.set(memory, { version: Atomics.add(words, at + HEADER.version, 1) + 1, value });
      });
    },
  };
}
