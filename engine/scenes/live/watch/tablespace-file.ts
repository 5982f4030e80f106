import { fullCrc32Of } from '../../../files/checksums';
import { read32, write32 } from '../../../storage/format/bytes';
import { SPACE_HEADER } from '../../../storage/format/space-layout';
import { numberOf } from './page-copies';

/** Pages as they would lie in an `.ibd` file, each with its checksum. */
export function tablespaceFile(pages: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const pageSize = pages[0]?.length ?? 0;
  const counts = pages.map((page) => (numberOf(page) === 0 ? read32(page, SPACE_HEADER.size) : numberOf(page) + 1));
  const file = new Uint8Array(pageSize * Math.max(0, ...counts));
  for (const page of pages) {
    file.set(page, numberOf(page) * pageSize);
    write32(file, (numberOf(page) + 1) * pageSize - 4, fullCrc32Of(page));
  }
  return file;
}
