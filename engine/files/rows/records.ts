// Reaching the records of a tree that may be damaged, and the values that they keep on other pages. No pointer is
// trusted: the page that it leads to is checked first.

import { read16, read32 } from '../../storage/format/bytes';
import {
  FILE_HEADER_BYTES,
  formatOf,
  indexIdOf,
  levelOf,
  NO_PAGE,
  pageTypeOf,
  TRAILER_BYTES,
} from '../../storage/format/page-layout';
import { readableRecords, recordProblem } from '../../storage/page/validate';
import { childOf, compareWithRecord, locate } from '../../storage/record/fields';
import type { Field, IndexShape } from '../../storage/record/shape';
import type { IndexSurvey } from '../index-survey';
import { FILE_PAGE_TYPE, type Tablespace } from '../tablespace';

export interface StoredValue {
  readonly bytes: Field;
  readonly isOffPage: boolean;
}

export type Tree = Pick<IndexSurvey, 'id' | 'root' | 'pages'>;

export function valuesAt(page: Uint8Array, origin: number, shape: IndexShape): StoredValue[] {
  const { count, ends, nulls, offPage } = locate(page, origin, shape, levelOf(page));
  const values: StoredValue[] = [];
  for (let i = 0; i < count; i++) {
    values.push({
      bytes: nulls[i] ? null : page.subarray(i ? ends[i - 1] : origin, ends[i]),
      isOffPage: offPage[i] !== 0,
    });
  }
  return values;
}

export function soundRecords(page: Uint8Array, shape: IndexShape): number[] {
  if (formatOf(page).compact !== shape.compact) return [];
  return readableRecords(page).origins.filter((origin) => recordProblem(page, origin, shape) === null);
}

function pageOf(file: Tablespace, tree: Tree, number: number): Uint8Array | undefined {
  const page = file.readPage(number);
  return page && file.isIndexPage(page) && String(indexIdOf(page)) === tree.id ? page : undefined;
}

/** In key order as far as the pointers lead; then, by page number, any leaves that damage has cut off. */
export function* leavesOf(file: Tablespace, tree: Tree, shape: IndexShape): Generator<[number, Uint8Array]> {
  const unvisited = new Set(tree.pages);
  const pending = [...tree.pages.toReversed(), tree.root];
  for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
    const page = unvisited.delete(number) && pageOf(file, tree, number);
    if (!page) continue;
    if (levelOf(page) === 0) yield [number, page];
    else for (const origin of soundRecords(page, shape).reverse()) pending.push(childOf(page, origin, shape));
  }
}

/** The leaf record with this key, or with no key the first of all. */
export function findRecord(
  file: Tablespace,
  tree: Tree,
  shape: IndexShape,
  key?: readonly Field[],
): { page: Uint8Array; origin: number } | null {
  let page = pageOf(file, tree, tree.root);
  while (page) {
    const here = page;
    const origins = soundRecords(here, shape);
    const origin = key ? origins.findLast((each) => compareWithRecord(key, here, each, shape) >= 0) : origins[0];
    if (origin === undefined) return null;
    if (levelOf(here) === 0)
      return !key || compareWithRecord(key, here, origin, shape) === 0 ? { page: here, origin } : null;
    page = pageOf(file, tree, childOf(here, origin, shape));
    if (page && levelOf(page) !== levelOf(here) - 1) return null;
  }
  return null;
}

// A value that is too long for its record ends in a 20-byte reference: tablespace, page, offset, flags and length.
// Classically each page holds a part's length, the next page's number and the part. MySQL 8 instead starts with a page
// that has a linked list of entries, each of which names a page and how many of its bytes count.

const REFERENCE = { page: 4, offset: 8, length: 16, bytes: 20 } as const;
const PART = { length: 0, next: 4, data: 8 } as const;
const LOB = { pageSize: 16384, firstEntry: 68, firstData: 696, data: 49 } as const;
const LOB_ENTRY = { next: 6, page: 48, length: 52, bytes: 60 } as const;
const VALUE_BYTES_MAX = 64 * 2 ** 20;

/** Parts of the value, and then why they ended, if that was too soon. */
type Parts = Generator<Uint8Array, string | null>;

function* chainParts(file: Tablespace, first: number, firstOffset: number): Parts {
  const seen = new Set<number>();
  for (let [number, at] = [first, firstOffset]; number !== NO_PAGE; at = FILE_HEADER_BYTES) {
    if (seen.has(number)) return `its off-page chain comes back to page ${number}`;
    seen.add(number);
    const page = file.readPage(number);
    if (!page) return `its off-page chain leads to page ${number}, past the end of the file`;
    const isRightType =
      pageTypeOf(page) === FILE_PAGE_TYPE.offPage || pageTypeOf(page) === FILE_PAGE_TYPE.dictionaryOffPage;
    const end = at + PART.data + read32(page, at + PART.length);
    if (!isRightType || end > page.length - TRAILER_BYTES) return `page ${number} holds no part of an off-page value`;
    yield page.subarray(at + PART.data, end);
    number = read32(page, at + PART.next);
  }
  return null;
}

function* lobParts(file: Tablespace, firstNumber: number, first: Uint8Array): Parts {
  if (file.pageSize !== LOB.pageSize) return "MySQL 8's off-page layout is read only in 16 KiB pages";
  const seen = new Set<number>();
  for (let [holder, link] = [first, LOB.firstEntry as number]; read32(holder, link) !== NO_PAGE; ) {
    const [entryPage, at] = [read32(holder, link), read16(holder, link + 4)];
    const entries = file.readPage(entryPage);
    if (!entries || at + LOB_ENTRY.bytes > entries.length)
      return `its list of off-page parts breaks at page ${entryPage}`;
    const number = read32(entries, at + LOB_ENTRY.page);
    const page = seen.has(number) ? undefined : file.readPage(number);
    if (!page || (number !== firstNumber && pageTypeOf(page) !== FILE_PAGE_TYPE.lobData))
      return `page ${number} holds no further part of it`;
    seen.add(number);
    const start = number === firstNumber ? LOB.firstData : LOB.data;
    yield page.subarray(start, start + read16(entries, at + LOB_ENTRY.length));
    [holder, link] = [entries, at + LOB_ENTRY.next];
  }
  return null;
}

/** The whole value, or why it cannot be had. InnoDB: `btr_copy_externally_stored_field`. */
export function readOffPage(file: Tablespace, field: Uint8Array): Uint8Array | string {
  const localBytes = field.length - REFERENCE.bytes;
  if (localBytes < 0) return 'its off-page reference is cut short';
  const [number, offset, length] = [REFERENCE.page, REFERENCE.offset, REFERENCE.length].map((at) =>
    read32(field, localBytes + at),
  );
  if (length > Math.min(VALUE_BYTES_MAX, file.pageCount * file.pageSize))
    return `its off-page length of ${length} bytes is too large`;
  const first = file.isMysql8 ? file.readPage(number) : undefined;
  const parts =
    first && pageTypeOf(first) === FILE_PAGE_TYPE.lobFirst
      ? lobParts(file, number, first)
      : chainParts(file, number, offset);
  const value = new Uint8Array(localBytes + length);
  value.set(field.subarray(0, localBytes));
  for (let filled = localBytes; filled < value.length; ) {
    const part = parts.next();
    if (part.done) return part.value ?? `its off-page parts from page ${number} end too soon`;
    if (filled + part.value.length > value.length)
      return `its off-page parts from page ${number} are longer than it is`;
    value.set(part.value, filled);
    filled += part.value.length;
  }
  return value;
}
