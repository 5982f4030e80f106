// Plain data that all threads share, as JSON in a region of the memory. A plain lock guards the bytes and is never held
// across a step. Each thread keeps a decoded copy, which is good while the version word stands.
import type { Memory } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import { UTF8MB4 } from '../../types/charsets';

export const DOCUMENT_HEADER_WORDS = 4;

const HEADER = { lock: 0, version: 1, byteLength: 2 } as const;

export interface Versioned<Value> {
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
  read(memory: Memory): Versioned<Value>;
  /** Raises the version. The change must return a new value, and leave the old one as it is. */
  update(memory: Memory, change: (old: Value) => Value): void;
}

export function defineDocument<Value>({ address, bytesMax, initial, overflow }: Layout<Value>): SharedDocument<Value> {
  const copies = new WeakMap<Memory, Versioned<Value>>();
  const bytesOf = (memory: Memory, length: number): Uint8Array =>
    new Uint8Array(memory.buffer, (address(memory) + DOCUMENT_HEADER_WORDS) * 4, length);
  const versionOf = (memory: Memory): number => Atomics.load(memory.words, address(memory) + HEADER.version);

  function currentCopy(memory: Memory): Versioned<Value> | undefined {
    const copy = copies.get(memory);
    return copy?.version === versionOf(memory) ? copy : undefined;
  }

  function decode(memory: Memory): Versioned<Value> {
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
