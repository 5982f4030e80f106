/**
 * The four ways in which servers have protected a page. Each also wants the LSN's low half repeated in the trailer.
 * The older ones skip the file header from `flushLsnOrKeyVersion` on, since those fields are written after the checksum.
 */
import { read32 } from '../storage/format/bytes';
import { FILE_HEADER, FILE_HEADER_BYTES, TRAILER_BYTES } from '../storage/format/page-layout';
import { crc32c } from './crc32c';

export type ChecksumKind = 'full_crc32' | 'crc32' | 'innodb' | 'none';

const NO_CHECKSUM = 0xdeadbeef;

const crc = (page: Uint8Array, start: number, end: number): number => crc32c(page.subarray(start, end));

function fold(page: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let i = start; i < end; i++) {
    value = (((((value ^ page[i] ^ 1653893711) << 8) + value) ^ 1463735687) + page[i]) | 0;
  }
  return value >>> 0;
}

export function fullCrc32Of(page: Uint8Array): number {
  return crc(page, 0, page.length - 4);
}

export function crc32Of(page: Uint8Array): number {
  return (
    (crc(page, 4, FILE_HEADER.flushLsnOrKeyVersion) ^ crc(page, FILE_HEADER_BYTES, page.length - TRAILER_BYTES)) >>> 0
  );
}

/** The rule that a page satisfies, or null if its bytes are not the ones that were written. */
export function checksumKindOf(page: Uint8Array, isFullCrc32: boolean): ChecksumKind | null {
  const trailer = page.length - TRAILER_BYTES;
  if (read32(page, isFullCrc32 ? trailer : trailer + 4) !== read32(page, FILE_HEADER.lsn + 4)) return null;
  if (isFullCrc32) return read32(page, trailer + 4) === fullCrc32Of(page) ? 'full_crc32' : null;

  const head = read32(page, FILE_HEADER.checksum);
  const tail = read32(page, trailer);
  if (head === tail && head === NO_CHECKSUM) return 'none';
  if (head === tail && head === crc32Of(page)) return 'crc32';
  const isHeadRight =
    head === (fold(page, 4, FILE_HEADER.flushLsnOrKeyVersion) + fold(page, FILE_HEADER_BYTES, trailer)) >>> 0;
  // The oldest files have the LSN's high half where the second checksum later went.
  const isTailRight =
    tail === fold(page, 0, FILE_HEADER.flushLsnOrKeyVersion) || tail === read32(page, FILE_HEADER.lsn);
  return isHeadRight && isTailRight ? 'innodb' : null;
}
