/** An index page in the JSON form that the command prints. */
import {
  direction,
  directionCount,
  firstFree,
  formatOf,
  garbage,
  heapCount,
  heapTop,
  indexIdOf,
  lastInsert,
  levelOf,
  recordCount,
  siblingOf,
} from '../storage/format/page-layout';
import { readableRecords, readableSlots } from '../storage/page/validate';
import { heapNumberOf, isDeleteMarked, ownedBy } from '../storage/record/header';

interface PageJson {
  readonly number: number;
  readonly type: 'INDEX';
  readonly checksum: 'ok' | 'bad';
  readonly index: {
    readonly id: string;
    readonly level: number;
    readonly format: 'compact' | 'redundant';
    readonly prev: number | null;
    readonly next: number | null;
    readonly nRecs: number;
    readonly nHeap: number;
    readonly heapTop: number;
    readonly free: number;
    readonly garbage: number;
    readonly lastInsert: number;
    readonly direction: number;
    readonly nDirection: number;
    readonly slots: { offset: number; owned: number }[];
    readonly records: { offset: number; heapNo: number; deleted: boolean }[];
  };
}

export function pageJson(number: number, page: Uint8Array, isChecksumRight: boolean): PageJson {
  return {
    number,
    type: 'INDEX',
    checksum: isChecksumRight ? 'ok' : 'bad',
    index: {
      id: String(indexIdOf(page)),
      level: levelOf(page),
      format: formatOf(page).compact ? 'compact' : 'redundant',
      prev: siblingOf(page, 'left'),
      next: siblingOf(page, 'right'),
      nRecs: recordCount(page),
      nHeap: heapCount(page),
      heapTop: heapTop(page),
      free: firstFree(page),
      garbage: garbage(page),
      lastInsert: lastInsert(page),
      direction: direction(page),
      nDirection: directionCount(page),
      slots: readableSlots(page).map((offset) => ({ offset, owned: ownedBy(page, offset) })),
      records: readableRecords(page).origins.map((offset) => ({
        offset,
        heapNo: heapNumberOf(page, offset),
        deleted: isDeleteMarked(page, offset),
      })),
    },
  };
}
