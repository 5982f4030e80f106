/** Opening a tablespace file. Pages are read one at a time, as they are asked for. */
import { read32 } from '../storage/format/bytes';
import { FILE_HEADER, PAGE_SIZES, PAGE_TYPE, pageTypeOf } from '../storage/format/page-layout';
import { FULL_CRC32_FLAG, type PageReader, SPACE_HEADER } from '../storage/format/space-layout';
import { type ChecksumKind, checksumKindOf, crc32Of, fullCrc32Of } from './checksums';

export interface ByteSource {
  readonly size: number;
  /** `room` is memory that the caller has done with. The bytes may be put there, which saves allocating more. */
  read(offset: number, length: number, room?: Uint8Array): Uint8Array;
}

export type Unsupported = 'row_format_compressed' | 'page_compressed' | 'encrypted';

/** The pages of one tablespace, from a file or from the engine. */
export interface PageSet {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly readPage: PageReader;
  isIndexPage(page: Uint8Array): boolean;
}

export interface Tablespace extends PageSet {
  /** The size that page 0 gives. A file with fewer pages has been cut short. */
  readonly declaredPageCount: number;
  readonly unsupported: Unsupported | null;
  readonly isMysql8: boolean;
  /** Page 0 cannot be trusted, and the page size has been inferred from other pages. */
  readonly isHeaderDamaged: boolean;
  /** A run of pages in one read, cut off at the file's end. */
  readPages(first: number, count: number, room?: Uint8Array): Uint8Array;
  checksumOf(page: Uint8Array): ChecksumKind | null;
}

export class NotATablespace extends Error {}

/** The types that only real files have. The `lob` ones are MySQL 8's off-page values. */
export const FILE_PAGE_TYPE = {
  bitmap: 5,
  offPage: 10,
  dictionaryOffPage: 18,
  lobIndex: 22,
  lobData: 23,
  lobFirst: 24,
  dictionary: 17853,
} as const;

const HEAD_BYTES = 1024;
const INFERENCE_BYTES = 2 ** 20;
const FIRST_ROOT = 3;
const FLAG = { mysqlEncrypted: 1 << 13, mysqlDictionary: 1 << 14, pageCompressed: 1 << 16 } as const;
const ENCRYPTED_CHECKSUM = 30;
/** MySQL's transparent compression is not in the flags; it shows in each page's type. */
const MYSQL_COMPRESSED_PAGE_TYPE = 14;

export const UNSUPPORTED_TEXT: Record<Unsupported, string> = {
  row_format_compressed: 'uses ROW_FORMAT=COMPRESSED',
  page_compressed: 'uses page compression',
  encrypted: 'is encrypted',
};

export function bytesSource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

function pageSizeOf(flags: number): number {
  if (flags & FULL_CRC32_FLAG) return 512 << (flags & 15);
  const shift = (flags >> 6) & 15;
  return shift === 0 ? 16384 : 512 << shift;
}

/** MariaDB stores a key version in each encrypted page, and checksums the encrypted bytes. */
function isEncryptedPage(page: Uint8Array, flags: number): boolean {
  if (flags & FULL_CRC32_FLAG) return read32(page, 0) !== 0 && read32(page, page.length - 4) === fullCrc32Of(page);
  return read32(page, FILE_HEADER.flushLsnOrKeyVersion) !== 0 && read32(page, ENCRYPTED_CHECKSUM) === crc32Of(page);
}

function unsupportedOf(flags: number, root: Uint8Array | undefined): Unsupported | null {
  if (flags & FULL_CRC32_FLAG) {
    if ((flags >> 5) & 7) return 'page_compressed';
  } else {
    if ((flags >> 1) & 15) return 'row_format_compressed';
    if (flags & FLAG.pageCompressed || (root && pageTypeOf(root) === MYSQL_COMPRESSED_PAGE_TYPE))
      return 'page_compressed';
    if (flags & FLAG.mysqlEncrypted) return 'encrypted';
  }
  return root && isEncryptedPage(root, flags) ? 'encrypted' : null;
}

function headerProblem(head: Uint8Array): string | null {
  const type = pageTypeOf(head);
  const isHeaderPage = (type === PAGE_TYPE.fileHeader || type === 0) && read32(head, FILE_HEADER.number) === 0;
  if (!isHeaderPage || read32(head, SPACE_HEADER.size) === 0) return 'it does not start with a file header page';
  const pageSize = pageSizeOf(read32(head, SPACE_HEADER.flags));
  if (PAGE_SIZES.some((size) => size === pageSize)) return null;
  return `the flags at byte ${SPACE_HEADER.flags} give a page size of ${pageSize}`;
}

function isHeaderSound(source: ByteSource, flags: number): boolean {
  const pageSize = pageSizeOf(flags);
  return source.size >= pageSize && checksumKindOf(source.read(0, pageSize), (flags & FULL_CRC32_FLAG) !== 0) !== null;
}

/** The flags under which an early tree page lies where its number says and has the right checksum. */
function inferFlags(source: ByteSource): number | null {
  const start = source.read(0, Math.min(source.size, INFERENCE_BYTES));
  for (const pageSize of PAGE_SIZES) {
    const shift = Math.log2(pageSize / 512);
    for (let number = FIRST_ROOT; (number + 1) * pageSize <= start.length; number++) {
      const page = start.subarray(number * pageSize, (number + 1) * pageSize);
      const type = pageTypeOf(page);
      const isTreePage =
        type === PAGE_TYPE.index || type === PAGE_TYPE.instantRoot || type === FILE_PAGE_TYPE.dictionary;
      if (!isTreePage || read32(page, FILE_HEADER.number) !== number) continue;
      if (checksumKindOf(page, true)) return FULL_CRC32_FLAG | shift;
      if (checksumKindOf(page, false))
        return (shift << 6) | (type === FILE_PAGE_TYPE.dictionary ? FLAG.mysqlDictionary : 0);
    }
  }
  return null;
}

export function openTablespace(source: ByteSource): Tablespace {
  const refuse = (why: string): NotATablespace => new NotATablespace(`not an InnoDB tablespace: ${why}`);
  if (source.size < HEAD_BYTES) throw refuse(`it has only ${source.size} bytes`);
  const head = source.read(0, HEAD_BYTES);
  const problem = headerProblem(head);
  const statedFlags = read32(head, SPACE_HEADER.flags);
  const inferred = problem === null && isHeaderSound(source, statedFlags) ? null : inferFlags(source);
  if (problem !== null && inferred === null) throw refuse(problem);
  const flags = inferred ?? statedFlags;
  const pageSize = pageSizeOf(flags);

  const isFullCrc32 = (flags & FULL_CRC32_FLAG) !== 0;
  const isMysql8 = !isFullCrc32 && (flags & FLAG.mysqlDictionary) !== 0;
  const pageCount = Math.floor(source.size / pageSize);
  const readPages = (first: number, count: number, room?: Uint8Array): Uint8Array =>
    source.read(first * pageSize, Math.min(count, pageCount - first) * pageSize, room);
  const readPage: PageReader = (number) => (number < pageCount ? readPages(number, 1) : undefined);
  return {
    pageSize,
    pageCount,
    readPage,
    readPages,
    isMysql8,
    isHeaderDamaged: inferred !== null,
    declaredPageCount: inferred === null ? read32(head, SPACE_HEADER.size) : pageCount,
    unsupported: unsupportedOf(flags, readPage(FIRST_ROOT)),
    // MySQL 8 gives the type number of MariaDB's instant root to something else.
    isIndexPage: (page) =>
      pageTypeOf(page) === PAGE_TYPE.index || (!isMysql8 && pageTypeOf(page) === PAGE_TYPE.instantRoot),
    checksumOf: (page) => checksumKindOf(page, isFullCrc32),
  };
}
