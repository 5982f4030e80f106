/**
 * What a transaction must know in order to take itself back, packed in bytes because a transaction may change millions of
 * rows. An entry is its fields, each after a 2-byte length, and then an 8-byte tail, so the log is read from its end.
 */

import type { Task } from '../../threads/thread';
import type { Hooks, Writer } from '../btree/changes';
import { removeFromTree, rewriteInTree } from '../btree/changes';
import { copyBytes, read16, read32, write16, write32 } from '../format/bytes';
import { countReversal } from '../lock/row-locks';
import type { UndoRecord } from '../log/notes';
import { encodeLeafRecord } from '../record/encode';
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

  pop(): UndoEntry {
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

/** Takes one change back. InnoDB: `row_undo`. */
export function* undoEntry(writer: Writer, { index, kind, fields, info }: UndoEntry, hooks?: Hooks): Task {
  const { thread } = writer;
  thread.trace?.({ kind: 'row-began', operation: 'undo', space: index.space });
  if (kind === 'inserted') yield* removeFromTree(thread, index, fields, () => true, hooks);
  else yield* rewriteInTree(writer, index, encodeLeafRecord(index.shape, fields, info), null, hooks);
  if (!index.shape.clustered) countReversal(thread.memory);
}
