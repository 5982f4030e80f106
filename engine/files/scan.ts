/** Going through a file's live pages in order, with one read for a slice of many pages. */
import { read32 } from '../storage/format/bytes';
import { FILE_HEADER, PAGE_TYPE, pageTypeOf } from '../storage/format/page-layout';
import { freeBitOf, SPACE_HEADER } from '../storage/format/space-layout';
import type { Tablespace } from './tablespace';

/** Small enough to be still in the processor's cache when its pages are checked. */
export const SLICE_BYTES = 2 ** 18;

function holdsDescriptors(file: Tablespace, number: number, page: Uint8Array): boolean {
  const type = number === 0 ? PAGE_TYPE.fileHeader : PAGE_TYPE.descriptors;
  return (pageTypeOf(page) === type && read32(page, FILE_HEADER.number) === number) || file.checksumOf(page) !== null;
}

/**
 * Where the descriptors are lost, every page that has been written counts as live. Given `room` for a slice, a page's
 * bytes last only until the next is asked for.
 */
export function* scanLivePages(
  file: Tablespace,
  first = 0,
  end = file.pageCount,
  room?: Uint8Array,
): Generator<[number, Uint8Array]> {
  const { pageSize } = file;
  let slice: Uint8Array = new Uint8Array();
  let sliceStart = 0;
  const pageAt = (number: number): Uint8Array => {
    if ((number - sliceStart) * pageSize >= slice.length)
      [slice, sliceStart] = [file.readPages(number, SLICE_BYTES / pageSize, room), number];
    return slice.subarray((number - sliceStart) * pageSize, (number - sliceStart + 1) * pageSize);
  };

  if (file.pageCount === 0) return;
  const described = file.isHeaderDamaged ? file.pageCount : read32(file.readPages(0, 1), SPACE_HEADER.freeLimit);
  const limit = Math.min(end, file.pageCount, described);
  for (let start = first - (first % pageSize); start < limit; start += pageSize) {
    const descriptors = file.readPages(start, 1);
    const areSound = holdsDescriptors(file, start, descriptors);
    if (start >= first) yield [start, descriptors];
    for (let number = Math.max(first, start + 1); number < Math.min(limit, start + pageSize); number++) {
      const { at, mask } = freeBitOf(pageSize, number);
      if (areSound && descriptors[at] & mask) continue;
      const page = pageAt(number);
      if ((areSound && !file.isHeaderDamaged) || page.some((byte) => byte !== 0)) yield [number, page];
    }
  }
}
