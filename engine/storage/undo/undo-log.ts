/**
 * What a statement must know in order to take itself back, packed in bytes because a statement may change millions of
 * rows. An entry is its fields, each after a 2-byte length, and then an 8-byte tail, so the log is read from its end.
 */

import { copyBytes, read16, read32, write16, write32 } from '../format/bytes';
import type { UndoRecord } from '../log/notes';
import type { Field } from '../record/shape';
import type { Index } from '../table';

export interface UndoEntry extends UndoRecord {
  readonly index: Index;
}

const NULL_LENGTH = 0xffff;
const TAIL = { start: 0, index: 4, kind: 6, info: 7, bytes: 8 } as const;

export class UndoLog {
  private bytes = new Uint8Array(64);
  private readonly indexes: Index[] = [];
  /** The log's length, which is also where the next entry will lie. */
  length = 0;

  push({ index, kind, info, fields }: UndoEntry): void {
    const start = this.length;
    const end = fields.reduce((sum, field) => sum + 2 + (field?.length ?? 0), start + TAIL.bytes);
    if (end > this.bytes.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    const { bytes } = this;
    let at = start;
    for (const field of fields) {
      write16(bytes, at, field?.length ?? NULL_LENGTH);
      if (field) copyBytes(field, 0, field.length, bytes, at + 2);
      at += 2 + (field?.length ?? 0);
    }
    const known = this.indexes.indexOf(index);
    write32(bytes, at + TAIL.start, start);
    write16(bytes, at + TAIL.index, known >= 0 ? known : this.indexes.push(index) - 1);
    bytes[at + TAIL.kind] = kind === 'inserted' ? 1 : 0;
    bytes[at + TAIL.info] = info;
    this.length = end;
  }

  pop(): UndoEntry | null {
    if (this.length === 0) return null;
    const { bytes } = this;
    const tail = this.length - TAIL.bytes;
    this.length = read32(bytes, tail + TAIL.start);
    const fields: Field[] = [];
    for (let at = this.length; at < tail; ) {
      const length = read16(bytes, at);
      const field = length === NULL_LENGTH ? null : bytes.slice(at + 2, at + 2 + length);
      fields.push(field);
      at += 2 + (field?.length ?? 0);
    }
    const index = this.indexes[read16(bytes, tail + TAIL.index)];
    return { index, kind: bytes[tail + TAIL.kind] ? 'inserted' : 'rewritten', info: bytes[tail + TAIL.info], fields };
  }
}
