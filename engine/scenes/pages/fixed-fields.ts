/** The names of the bytes that lie at the same place in every index page. */
import { FILE_HEADER, HEADER, HEADER_END, TRAILER_BYTES } from '../../storage/format/page-layout';

export interface FixedField {
  readonly part: 'file header' | 'page header' | 'trailer';
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const FLUSH_FIELD = 26;

const HEADER_NAMES: readonly (readonly [number, string])[] = [
  [FILE_HEADER.checksum, 'checksum'],
  [FILE_HEADER.number, 'page number'],
  [FILE_HEADER.previous, 'previous page'],
  [FILE_HEADER.next, 'next page'],
  [FILE_HEADER.lsn, 'log sequence number'],
  [FILE_HEADER.type, 'type'],
  [FLUSH_FIELD, 'encryption or compression'],
  [FILE_HEADER.space, 'tablespace'],
  [HEADER.slotCount, 'slots'],
  [HEADER.heapTop, 'heap top'],
  [HEADER.heapCount, 'heap numbers'],
  [HEADER.firstFree, 'free list'],
  [HEADER.garbage, 'garbage'],
  [HEADER.lastInsert, 'last insert'],
  [HEADER.direction, 'direction'],
  [HEADER.directionCount, 'inserts in a row'],
  [HEADER.recordCount, 'records'],
  [HEADER.maxTrxId, 'max transaction id'],
  [HEADER.level, 'level'],
  [HEADER.indexId, 'index id'],
  [HEADER.leafSegment, 'leaf segment'],
  [HEADER.topSegment, 'non-leaf segment'],
];

export function fixedFieldsOf(pageSize: number): FixedField[] {
  const headers = HEADER_NAMES.map(([start, name], i): FixedField => {
    const part = start < HEADER.slotCount ? 'file header' : 'page header';
    return { part, name, start, end: HEADER_NAMES[i + 1]?.[0] ?? HEADER_END };
  });
  return [
    ...headers,
    { part: 'trailer', name: 'log sequence number and checksum', start: pageSize - TRAILER_BYTES, end: pageSize },
  ];
}
