/** Going through a file's live pages in order. A read is slow in a browser, so each one takes a slice of many pages. */
import { read32 } from '../storage/bytes';
import { FILE_HEADER, PAGE_TYPE, pageTypeOf } from '../storage/page/layout';
import { freeBitOf, SPACE_HEADER } from '../storage/space/layout';
import type { Tablespace } from './tablespace';

const SLICE_BYTES = 4 * 2 ** 20;

function holdsDescriptors(file: Tablespace, number: number, page: Uint8Array): boolean {
  const type = number === 0 ? PAGE_TYPE.fileHeader : PAGE_TYPE.descriptors;
  return (pageTypeOf(page) === type && read32(page, FILE_HEADER.number) === number) || file.checksumOf(page) !== null;
}

/** Where the descriptors are lost, every page that has been written counts as live. */
export function* scanLivePages(file: Tablespace): Generator<[number, Uint8Array]> {
  const { pageSize } = file;
  let slice: Uint8Array = new Uint8Array();
  let sliceStart = 0;
  const pageAt = (number: number): Uint8Array => {
    if ((number - sliceStart) * pageSize >= slice.length)
      [slice, sliceStart] = [file.readPages(number, SLICE_BYTES / pageSize), number];
    return slice.subarray((number - sliceStart) * pageSize, (number - sliceStart + 1) * pageSize);
  };

  if (file.pageCount === 0) return;
  const limit = file.isHeaderDamaged
    ? file.pageCount
    : Math.min(file.pageCount, read32(pageAt(0), SPACE_HEADER.freeLimit));
  for (let start = 0; start < limit; start += pageSize) {
    const descriptors = pageAt(start);
    const areSound = holdsDescriptors(file, start, descriptors);
    yield [start, descriptors];
    for (let number = start + 1; number < Math.min(limit, start + pageSize); number++) {
      const { at, mask } = freeBitOf(pageSize, number);
      if (areSound && descriptors[at] & mask) continue;
      const page = pageAt(number);
      if ((areSound && !file.isHeaderDamaged) || page.some((byte) => byte !== 0)) yield [number, page];
    }
  }
}
