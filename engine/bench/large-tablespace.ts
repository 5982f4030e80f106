/**
 * A 1 GiB tablespace, as loading a table in key order leaves it:
 *
 *   CREATE TABLE t (id INT UNSIGNED PRIMARY KEY, k INT UNSIGNED NOT NULL, c BINARY(180) NOT NULL, KEY (k))
 *
 * The engine's own operations fill each page and keep the extent descriptors. Pages go straight to the file, from the
 * leaves up, which takes seconds where SQL would take minutes. No page is given to a segment.
 */
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fullCrc32Of } from '../files/checksums';
import { write16, write32 } from '../storage/format/bytes';
import { FILE_HEADER, formatOf, PAGE_TYPE, TRAILER_BYTES } from '../storage/format/page-layout';
import { FULL_CRC32_FLAG, SPACE_HEADER } from '../storage/format/space-layout';
import { createIndexPage, type Page, setSibling, startFileHeader } from '../storage/page/page';
import { insertRecord } from '../storage/page/records';
import { encodeLeafRecord, encodePointer, type NewRecord } from '../storage/record/encode';
import { INFO } from '../storage/record/header';
import {
  byteOrder,
  type FieldShape,
  type IndexShape,
  indexShape,
  ROLL_POINTER_FIELD,
  TRX_ID_FIELD,
} from '../storage/record/shape';
import { startExtents, takeSharedPage } from '../storage/space/extents';
import type { Space } from '../storage/space/queues';
import { assert } from '../threads/assert';
import { scratchFolder } from './command';

const PAGE_BYTES = 16_384;
const SPACE_ID = 5;
const LSN = 1;
const LOADED_FILL = 15 / 16;
const FILE_BYTES = 2 ** 30;
/** As many as leave the file's last extents nearly full. */
const ROWS = 4_510_000;

const column = (name: string, fixedBytes: number): FieldShape => {
  return { name, nullable: false, fixedBytes, maxBytes: fixedBytes, order: byteOrder, print: String };
};
const [ID, K, C] = [column('id', 4), column('k', 4), column('c', 180)];
const INDEXES = [
  indexShape({
    compact: true,
    clustered: true,
    keyFields: 1,
    leafFields: [ID, TRX_ID_FIELD, ROLL_POINTER_FIELD, K, C],
  }),
  indexShape({ compact: true, clustered: false, keyFields: 2, leafFields: [K, ID] }),
];

interface Output {
  readonly descriptor: number;
  readonly space: Space;
}

function newPage(number: number, type = 0): Page {
  const [id, bytes] = [{ space: SPACE_ID, number }, new Uint8Array(PAGE_BYTES)];
  startFileHeader(bytes, id);
  write16(bytes, FILE_HEADER.type, type);
  return {
    id,
    bytes,
    view: new DataView(bytes.buffer),
    words: new Int32Array(1),
    clock: 0,
    trace: null,
    changed: false,
  };
}

function writePage(descriptor: number, { id, bytes }: Page): void {
  write32(bytes, FILE_HEADER.lsn + 4, LSN);
  write32(bytes, PAGE_BYTES - TRAILER_BYTES, LSN);
  write32(bytes, PAGE_BYTES - 4, fullCrc32Of(bytes));
  writeSync(descriptor, bytes, 0, PAGE_BYTES, id.number * PAGE_BYTES);
}

/** Gives one record again and again, with each row's number as its `id` and its `k`. */
function rowsOf(shape: IndexShape): (row: number) => NewRecord {
  const record = encodeLeafRecord(
    shape,
    shape.leafFields.map(({ fixedBytes }) => new Uint8Array(fixedBytes)),
  );
  let end = record.origin;
  const fields = shape.leafFields.map(({ fixedBytes }) => {
    end += fixedBytes;
    return record.bytes.subarray(end - fixedBytes, end);
  });
  const [id, k, text] = [ID, K, C].map((field) => fields[shape.leafFields.indexOf(field)]);
  const texts = Array.from({ length: 1009 }, () => Buffer.from(randomBytes(C.fixedBytes / 2).toString('hex')));
  const reused = { ...record, fields };
  return (row) => {
    write32(id, 0, row + 1);
    write32(k, 0, row + 1);
    text?.set(texts[row % texts.length]);
    return reused;
  };
}

/** Writes one level, and those above it. The root's number is taken beforehand, as the server takes it. */
function writeLevels(
  output: Output,
  index: { readonly shape: IndexShape; readonly id: number; readonly root: number },
  level: number,
  count: number,
  recordAt: (position: number) => NewRecord,
): void {
  const { shape, id, root } = index;
  const perPage = Math.floor((LOADED_FILL * PAGE_BYTES) / (recordAt(0).bytes.length + 1));
  const numbers = Array.from({ length: Math.ceil(count / perPage) }, () =>
    count <= perPage ? root : takeSharedPage(output.space, 0),
  );
  const pointers = numbers.map((number, i) => {
    const page = newPage(number);
    createIndexPage(page, shape, id, level);
    setSibling(page, 'left', numbers[i - 1] ?? null);
    setSibling(page, 'right', numbers[i + 1] ?? null);
    let cursor = formatOf(page.bytes).infimum;
    for (let position = i * perPage; position < Math.min(count, (i + 1) * perPage); position++) {
      const origin = insertRecord(page, shape, cursor, recordAt(position));
      assert(origin !== null, 'a page is full too soon');
      cursor = origin;
    }
    writePage(output.descriptor, page);
    const fields = recordAt(i * perPage).fields.map((field) => field?.slice() ?? null);
    return encodePointer(shape, { fields, info: i === 0 ? INFO.minimum : 0 }, number);
  });
  if (numbers.length > 1) writeLevels(output, index, level + 1, pointers.length, (position) => pointers[position]);
}

function writeTablespace(descriptor: number): void {
  const pages = new Map([[0, newPage(0, PAGE_TYPE.fileHeader)]]);
  for (let number = PAGE_BYTES; number <= FILE_BYTES / PAGE_BYTES; number += PAGE_BYTES)
    pages.set(number, newPage(number, PAGE_TYPE.descriptors));
  const output = { descriptor, space: { id: SPACE_ID, pageSize: PAGE_BYTES, pages } };
  const [header] = pages.values();
  write32(header.bytes, SPACE_HEADER.id, SPACE_ID);
  write32(header.bytes, SPACE_HEADER.size, 1);
  write32(header.bytes, SPACE_HEADER.flags, FULL_CRC32_FLAG | Math.log2(PAGE_BYTES / 512));
  startExtents(output.space);
  writePage(descriptor, newPage(takeSharedPage(output.space, 0), PAGE_TYPE.inodes));
  const indexes = INDEXES.map((shape, i) => ({ shape, id: 20 + i, root: takeSharedPage(output.space, 0) }));
  for (const index of indexes) writeLevels(output, index, 0, ROWS, rowsOf(index.shape));
  write32(header.bytes, SPACE_HEADER.size, FILE_BYTES / PAGE_BYTES);
  for (const page of pages.values()) writePage(descriptor, page);
  ftruncateSync(descriptor, FILE_BYTES);
}

/** The path of the file, which is removed when the process ends. */
export function makeLargeTablespace(): string {
  const path = join(scratchFolder(), 'large.ibd');
  const descriptor = openSync(path, 'w');
  writeTablespace(descriptor);
  // Or else the system would be writing it out while it is measured.
  fsyncSync(descriptor);
  closeSync(descriptor);
  return path;
}
