/** Writing and reading runs of numbers and fields, for the redo log and the purge queue. */
import { assert } from '../../threads/assert';
import { copyBytes, viewOf } from '../format/bytes';
import type { Field } from '../record/shape';

const WORD_BYTES = 4;

export class ByteWriter {
  private buffer = new Uint8Array(128);
  /** Holds until more is written. */
  view = viewOf(this.buffer);
  length = 0;

  /** Returns where the new bytes go. A word stays spare beyond them, so that a short piece can be stored as one. */
  private extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length + WORD_BYTES > this.buffer.length) this.grow();
    return at;
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.length);
    larger.set(this.buffer);
    this.buffer = larger;
    this.view = viewOf(larger);
  }

  clear(): void {
    this.length = 0;
  }

  /** Big-endian, in one to four bytes. */
  fixed(value: number, width: number): this {
    const at = this.extend(width);
    this.view.setInt32(at, value << (8 * (WORD_BYTES - width)));
    return this;
  }

  /** One to four bytes that start with the bits 0, 10, 110 and 1110; or else F0 and four bytes. */
  compressed(value: number): this {
    if (value >= 2 ** 7) return this.compressedLong(value);
    const at = this.extend(1);
    this.buffer[at] = value;
    return this;
  }

  private compressedLong(value: number): this {
    if (value < 2 ** 14) return this.fixed(value | 0x8000, 2);
    if (value < 2 ** 21) return this.fixed(value | 0xc00000, 3);
    return value < 2 ** 28 ? this.fixed(value | 0xe0000000, 4) : this.fixed(0xf0, 1).fixed(value, 4);
  }

  raw(bytes: Uint8Array, start = 0, end = bytes.length): this {
    const at = this.extend(end - start);
    copyBytes(bytes, start, end, this.buffer, at);
    return this;
  }

  counted(bytes: Uint8Array, start = 0, end = bytes.length): this {
    return this.compressed(end - start).raw(bytes, start, end);
  }

  /** Adds what another writer holds. */
  append({ view, length }: ByteWriter): this {
    const at = this.extend(length);
    const target = this.view;
    for (let i = 0; i < length; i += WORD_BYTES) target.setInt32(at + i, view.getInt32(i, true), true);
    return this;
  }

  /** A length of 0 is NULL, and any other is one too many. */
  fields(fields: readonly Field[]): this {
    this.compressed(fields.length);
    for (const field of fields) {
      this.compressed(field ? field.length + 1 : 0);
      if (field) this.raw(field);
    }
    return this;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

export class ByteReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Returns where the skipped bytes start. */
  skip(count: number): number {
    assert(this.at + count <= this.bytes.length, 'a record is incomplete');
    this.at += count;
    return this.at - count;
  }

  fixed(width: number): number {
    let value = 0;
    for (let at = this.skip(width); at < this.at; at++) value = value * 256 + this.bytes[at];
    return value;
  }

  compressed(): number {
    const first = this.bytes[this.skip(1)];
    if (first < 2 ** 7) return first;
    const more = Math.clz32(~(first << 24));
    return more >= 4 ? this.fixed(4) : (first & (0x7f >> more)) * (1 << (8 * more)) + this.fixed(more);
  }

  raw(count = this.bytes.length - this.at): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  counted(): Uint8Array {
    return this.raw(this.compressed());
  }

  skipFields(): void {
    for (let count = this.compressed(); count > 0; count--) this.skip(Math.max(0, this.compressed() - 1));
  }

  fields(): Field[] {
    return Array.from({ length: this.compressed() }, () => {
      const length = this.compressed();
      return length === 0 ? null : this.raw(length - 1);
    });
  }
}
