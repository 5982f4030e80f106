/**
 * Redo records for pages. Each is a type byte, the tablespace id and page number compressed, and a body. Replay runs
 * the same operation again, for which it must be able to measure records: a shape record says how, for those after it.
 */
import { assert } from '../../threads/assert';
import type { PageChange } from '../page/page';
import { type IndexShape, indexShape, ROW_ID_FIELD } from '../record/shape';
import type { PageId } from '../trace-events';
import { ByteReader, ByteWriter } from './codec';

const TYPES = {
  write: 8,
  insert: 9,
  delete: 14,
  'delete-end': 15,
  'delete-start': 16,
  reorganize: 18,
  create: 19,
  init: 29,
  free: 30,
  'drop-space': 35,
} as const satisfies Record<PageChange['type'], number>;
const SHAPE_TYPE = 36;
const TYPE_NAMES = new Map<number, PageChange['type']>(
  (Object.keys(TYPES) as PageChange['type'][]).map((name) => [TYPES[name], name]),
);
const SHAPE_FLAG = { compact: 1, clustered: 2 } as const;

export interface PageRecord {
  readonly page: PageId;
  readonly change: PageChange;
  readonly bytes: number;
}

function shapeRecord({ compact, clustered, keyFields, leafFields }: IndexShape): ByteWriter {
  const flags = (compact ? SHAPE_FLAG.compact : 0) | (clustered ? SHAPE_FLAG.clustered : 0);
  const record = new ByteWriter().fixed(SHAPE_TYPE, 1).fixed(flags, 1);
  record.compressed(keyFields).compressed(leafFields.length);
  for (const { fixedBytes, maxBytes, nullable } of leafFields)
    record.compressed(4 * (fixedBytes || maxBytes) + (fixedBytes ? 2 : 0) + Number(nullable));
  return record;
}

/** Nearly every group begins with one, so each is made only once. */
const shapeRecords = new WeakMap<IndexShape, ByteWriter>();

export class RecordWriter {
  readonly written = new ByteWriter();
  private shape: IndexShape | null = null;

  clear(): void {
    this.written.clear();
    this.shape = null;
  }

  private describe(shape: IndexShape): void {
    if (shape === this.shape) return;
    this.shape = shape;
    let record = shapeRecords.get(shape);
    if (!record) {
      record = shapeRecord(shape);
      shapeRecords.set(shape, record);
    }
    this.written.append(record);
  }

  private begin(type: number, { space, number }: PageId): ByteWriter {
    return this.written.fixed(type, 1).compressed(space).compressed(number);
  }

  add(page: PageId, change: PageChange): void {
    if (change.type === 'insert') {
      const { bytes, first, origin, end } = change.record;
      this.describe(change.shape);
      const body = this.begin(TYPES.insert, page).fixed(change.cursor, 2);
      body.compressed(origin - first).counted(bytes, first, end);
      return;
    }
    if ('shape' in change) this.describe(change.shape);
    const body = this.begin(TYPES[change.type], page);
    if ('origin' in change) body.fixed(change.origin, 2);
    else if (change.type === 'init') body.compressed(change.pageSize);
    else if (change.type === 'write') body.fixed(change.at, 2).counted(change.bytes);
  }
}

/** Replay never compares or prints a field, so only the sizes are real. */
function readShape(reader: ByteReader): IndexShape {
  const flags = reader.fixed(1);
  const keyFields = reader.compressed();
  const leafFields = Array.from({ length: reader.compressed() }, () => {
    const packed = reader.compressed();
    const maxBytes = packed >>> 2;
    return { ...ROW_ID_FIELD, nullable: Boolean(packed & 1), fixedBytes: packed & 2 ? maxBytes : 0, maxBytes };
  });
  return indexShape({
    compact: Boolean(flags & SHAPE_FLAG.compact),
    clustered: Boolean(flags & SHAPE_FLAG.clustered),
    keyFields,
    leafFields,
  });
}

function readChange(reader: ByteReader, type: PageChange['type'], shape?: IndexShape): PageChange {
  if (type === 'free' || type === 'drop-space') return { type };
  if (type === 'init') return { type, pageSize: reader.compressed() };
  if (type === 'write') return { type, at: reader.fixed(2), bytes: reader.counted() };
  assert(shape, 'a redo record has no shape before it');
  if (type === 'create' || type === 'reorganize') return { type, shape };
  if (type !== 'insert') return { type, shape, origin: reader.fixed(2) };
  const cursor = reader.fixed(2);
  const origin = reader.compressed();
  const bytes = reader.counted();
  return { type, shape, cursor, record: { bytes, first: 0, origin, end: bytes.length } };
}

export function readPageRecords(bytes: Uint8Array): PageRecord[] {
  const reader = new ByteReader(bytes);
  const records: PageRecord[] = [];
  let shape: IndexShape | undefined;
  while (!reader.isAtEnd) {
    const start = reader.at;
    const code = reader.fixed(1);
    if (code === SHAPE_TYPE) {
      shape = readShape(reader);
      continue;
    }
    const type = TYPE_NAMES.get(code);
    assert(type, `redo record type ${code} is unknown`);
    const page = { space: reader.compressed(), number: reader.compressed() };
    records.push({ page, change: readChange(reader, type, shape), bytes: reader.at - start });
  }
  return records;
}
