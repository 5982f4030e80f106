/** Writing and reading runs of numbers and fields, for the redo log and the purge queue. */
import { assert } from '../threads/assert';
import type { Field } from './records/shape';

export class ByteWriter {
  private buffer = new Uint8Array(64);
  length = 0;

  private grow(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  /** Big-endian, in so many bytes. */
  fixed(value: number, width: number): this {
    this.grow(width);
    for (let i = width - 1; i >= 0; i--) this.buffer[this.length++] = value >>> (8 * i);
    return this;
  }

  /** One to four bytes that start with the bits 0, 10, 110 and 1110; or else F0 and four bytes. */
  compressed(value: number): this {
    if (value < 2 ** 7) return this.fixed(value, 1);
    if (value < 2 ** 14) return this.fixed(value | 0x8000, 2);
    if (value < 2 ** 21) return this.fixed(value | 0xc00000, 3);
    return value < 2 ** 28 ? this.fixed(value | 0xe0000000, 4) : this.fixed(0xf0, 1).fixed(value, 4);
  }

  raw(bytes: Uint8Array): this {
    this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  counted(bytes: Uint8Array): this {
    return this.compressed(bytes.length).raw(bytes);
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

  constructor(private readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  private skip(count: number): number {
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
    const first = this.fixed(1);
    const more = Math.clz32(~(first << 24));
    return more >= 4 ? this.fixed(4) : (first & (0x7f >> more)) * 256 ** more + this.fixed(more);
  }

  raw(count = this.bytes.length - this.at): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  counted(): Uint8Array {
    return this.raw(this.compressed());
  }

  fields(): Field[] {
    return Array.from({ length: this.compressed() }, () => {
      const length = this.compressed();
      return length === 0 ? null : this.raw(length - 1);
    });
  }
}
