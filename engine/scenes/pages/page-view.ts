/** One page, decoded for drawing. It is safe on any bytes, and on a page caught in the middle of a change. */

import { read32, toHex } from '../../storage/format/bytes';
import * as layout from '../../storage/format/page-layout';
import { FILE_HEADER, HEADER, HEADER_END, TRAILER_BYTES } from '../../storage/format/page-layout';
import { fill, room, roomAfterReorganize } from '../../storage/page/heap';
import { directionName } from '../../storage/page/prints';
import {
  canBeOrigin,
  locateIfKnown,
  readableFreeList,
  readableRecords,
  readableSlots,
} from '../../storage/page/validate';
import { fieldsOfRecord } from '../../storage/record/fields';
import { hasMinimumMark, heapNumberOf, isDeleteMarked, nextOf, ownedBy } from '../../storage/record/header';
import { fieldsOnLevel, type IndexShape } from '../../storage/record/shape';
import type { PageId } from '../../storage/trace-events';
import { shorten } from '../script-log';
import { briefLabeller, recordLabel } from './labels';

interface FixedField {
  readonly part: 'file header' | 'page header' | 'trailer';
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

const HEADER_NAMES: readonly (readonly [number, string])[] = [
  [FILE_HEADER.checksum, 'checksum'],
  [FILE_HEADER.number, 'page number'],
  [FILE_HEADER.previous, 'previous page'],
  [FILE_HEADER.next, 'next page'],
  [FILE_HEADER.lsn, 'log sequence number'],
  [FILE_HEADER.type, 'type'],
  [FILE_HEADER.flushLsnOrKeyVersion, 'encryption or compression'],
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

/** The names of the bytes that lie at the same place in every index page. */
function fixedFieldsOf(pageSize: number): FixedField[] {
  const headers = HEADER_NAMES.map(([start, name], i): FixedField => {
    const part = start < HEADER.slotCount ? 'file header' : 'page header';
    return { part, name, start, end: HEADER_NAMES[i + 1]?.[0] ?? HEADER_END };
  });
  return [
    ...headers,
    { part: 'trailer', name: 'log sequence number and checksum', start: pageSize - TRAILER_BYTES, end: pageSize },
  ];
}

export interface RecordView {
  /** A loose record is in the heap but on neither list, as it is for a moment during an insert or a delete. */
  readonly role: 'infimum' | 'supremum' | 'listed' | 'freed' | 'loose';
  readonly label: string;
  /** Just enough of the label to tell the record from the others in its page. */
  readonly brief: string;
  /** The same for a record wherever it moves within a level of its tree. */
  readonly identity: string;
  readonly first: number;
  readonly origin: number;
  readonly end: number;
  readonly heapNumber: number;
  readonly owned: number;
  readonly next: number;
  readonly deleted: boolean;
  readonly minimum: boolean;
  /** Empty for a compact record whose definition is not known; `end` is then where the next record's fixed header begins. */
  readonly fields: readonly { readonly end: number; readonly value: string }[];
  readonly child: number | null;
}

export interface HeaderView {
  readonly records: number;
  readonly slots: number;
  readonly heapTop: number;
  readonly heapCount: number;
  readonly firstFree: number;
  readonly garbage: number;
  readonly lastInsert: number;
  readonly direction: string;
  readonly directionCount: number;
  readonly level: number;
  readonly previous: number | null;
  readonly next: number | null;
  readonly room: number;
  readonly roomAfterReorganize: number;
}

export interface PageView {
  readonly id: PageId;
  readonly bytes: Uint8Array;
  readonly format: layout.Format;
  readonly header: HeaderView;
  readonly fill: number;
  /** Whether its records are rows, or point at rows, by primary key. False if that is not known. */
  readonly isClustered: boolean;
  readonly fixedFields: readonly FixedField[];
  readonly fieldNames: readonly string[];
  readonly nullBytes: number;
  /** From the infimum to the supremum, in list order. */
  readonly listed: readonly RecordView[];
  /** False if damage cuts the list off before the supremum. */
  readonly isListWhole: boolean;
  /** Freed records in free-list order, then any loose one. */
  readonly unlisted: readonly RecordView[];
  /** The origin that each slot points at. */
  readonly slots: readonly number[];
}

const VALUE_CHARACTERS_MAX = 20;
const VALUE_BYTES_MAX = 128;

export function headerView(page: Uint8Array): HeaderView {
  return {
    records: layout.recordCount(page),
    slots: layout.slotCount(page),
    heapTop: layout.heapTop(page),
    heapCount: layout.heapCount(page),
    firstFree: layout.firstFree(page),
    garbage: layout.garbage(page),
    lastInsert: layout.lastInsert(page),
    direction: directionName(page),
    directionCount: layout.directionCount(page),
    level: layout.levelOf(page),
    previous: layout.siblingOf(page, 'left'),
    next: layout.siblingOf(page, 'right'),
    room: room(page, 1),
    roomAfterReorganize: roomAfterReorganize(page, 1),
  };
}

function hashOf(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261);
}

type Body = Pick<RecordView, 'first' | 'end' | 'fields' | 'child'> & { keyEnd: number | null };

function bodyOf(page: Uint8Array, origin: number, shape: IndexShape | undefined): Body | null {
  const found = locateIfKnown(page, origin, shape);
  if (!found || found.count === 0) return null;
  const level = layout.levelOf(page);
  const shapes = shape && fieldsOfRecord(page, origin, shape, level);
  const fields = Array.from({ length: found.count }, (_, i) => {
    const start = i === 0 ? origin : found.ends[i - 1];
    const end = Math.min(page.length, Math.max(start, found.ends[i]));
    const bytes = page.slice(start, Math.min(end, start + VALUE_BYTES_MAX));
    return {
      end,
      value: found.nulls[i] ? 'NULL' : shorten(shapes?.[i]?.print(bytes) ?? toHex(bytes), VALUE_CHARACTERS_MAX),
    };
  });
  const { end } = fields[fields.length - 1];
  const keyEnd = (shape && fields[shape.keyFields - 1]?.end) ?? null;
  return { first: Math.max(0, found.first), end, fields, keyEnd, child: level > 0 ? read32(page, end - 4) : null };
}

/** Bounds for records that do not say how long they are: each reaches to the next one in the heap. */
function guessedBodies(page: Uint8Array, origins: readonly number[]): Map<number, Body> {
  const { heapStart, fixedHeaderBytes } = layout.formatOf(page);
  const inHeap = origins.toSorted((a, b) => a - b);
  return new Map(
    inHeap.map((origin, i) => {
      const next =
        i + 1 < inHeap.length ? inHeap[i + 1] - fixedHeaderBytes : Math.min(layout.heapTop(page), page.length);
      const first = i === 0 ? heapStart : origin - fixedHeaderBytes;
      return [origin, { first, end: Math.max(origin, next), fields: [], child: null, keyEnd: null }];
    }),
  );
}

/** `loose` names a record that the current step is about, in case it is on neither list. */
export function viewPage(id: PageId, page: Uint8Array, shape: IndexShape | undefined, loose: number | null): PageView {
  const format = layout.formatOf(page);
  const level = layout.levelOf(page);
  const { origins, complete } = readableRecords(page);
  const freed = readableFreeList(page, origins);
  const isLoose =
    loose !== null && loose > format.supremum && canBeOrigin(page, loose) && ![...origins, ...freed].includes(loose);
  const guessed = guessedBodies(page, [...origins, ...freed, ...(isLoose ? [loose] : [])]);
  const marker = (first: number, end: number): Body => ({ first, end, fields: [], child: null, keyEnd: null });
  const infimumEnd = format.infimum + 8;
  guessed
    .set(format.infimum, marker(layout.HEADER_END, infimumEnd))
    .set(format.supremum, marker(infimumEnd, format.heapStart));

  const labels = new Map(origins.map((origin) => [origin, recordLabel(page, origin, shape)]));
  const briefOf = briefLabeller([...labels.values()]);
  const view =
    (role: RecordView['role']) =>
    (origin: number): RecordView => {
      const known = origin > format.supremum ? bodyOf(page, origin, shape) : null;
      const { keyEnd, ...body } = known ?? guessed.get(origin) ?? marker(origin, origin);
      const label = role === 'freed' ? 'freed' : (labels.get(origin) ?? recordLabel(page, origin, shape));
      const hasKey = keyEnd !== null && role !== 'freed';
      return {
        ...body,
        role,
        origin,
        label,
        brief: briefOf(label),
        identity: hasKey ? `${level}/${hashOf(page.subarray(origin, keyEnd))}` : `${id.number}@${origin}`,
        heapNumber: heapNumberOf(page, origin),
        owned: ownedBy(page, origin),
        next: nextOf(page, origin),
        deleted: isDeleteMarked(page, origin),
        minimum: hasMinimumMark(page, origin),
      };
    };
  return {
    id,
    bytes: page.slice(),
    format,
    header: headerView(page),
    fill: fill(page),
    isClustered: shape?.clustered ?? false,
    fixedFields: fixedFieldsOf(page.length),
    fieldNames: shape ? fieldsOnLevel(shape, level).map(({ name }) => name) : [],
    nullBytes: shape?.compact ? shape.nullBytes : 0,
    listed: [view('infimum')(format.infimum), ...origins.map(view('listed')), view('supremum')(format.supremum)],
    isListWhole: complete,
    unlisted: [...freed.map(view('freed')), ...(isLoose ? [view('loose')(loose)] : [])],
    slots: readableSlots(page),
  };
}
