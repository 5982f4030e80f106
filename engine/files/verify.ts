/**
 * Verifying pages, each by itself. A file is verified in batches that do not depend on each other, so that threads can
 * share them out, or one thread can do other work between them. The survey then puts the batches together.
 */
import { read32 } from '../storage/format/bytes';
import { FILE_HEADER, HEADER_END } from '../storage/format/page-layout';
import { validatePage } from '../storage/page/validate';
import type { ChecksumKind } from './checksums';
import { SLICE_BYTES, scanLivePages } from './scan';
import type { Tablespace } from './tablespace';

export interface Finding {
  /** Null for the file as a whole. */
  readonly page: number | null;
  readonly message: string;
}

export interface VerifiedBatch {
  readonly batch: number;
  /** The live pages. */
  readonly numbers: number[];
  /** Their headers, end to end, which is all that the survey needs of them. */
  readonly headers: Uint8Array;
  readonly checksums: Set<ChecksumKind>;
  readonly findings: Finding[];
}

const BATCH_PAGES = 512;
/**
 * A large array starts 16 bytes into a page of memory, and some processors copy a file to there at a quarter of their
 * speed. This moves it on to a cache line.
 */
const ROOM_OFFSET = 48;
const room = new Uint8Array(ROOM_OFFSET + SLICE_BYTES).subarray(ROOM_OFFSET);

/** The page after each descriptor page was the change buffer's bitmap, which newer servers never write. */
export const isBitmapPage = (file: Tablespace, number: number): boolean => number % file.pageSize === 1;

/** What is wrong with a page that is in use, taken by itself. */
export function examinePage(
  file: Tablespace,
  number: number,
  page: Uint8Array,
): { checksum: ChecksumKind | null; problems: string[] } {
  if (page.every((byte) => byte === 0)) {
    return {
      checksum: null,
      problems: isBitmapPage(file, number) ? [] : ['It is marked as in use, but holds only zeros.'],
    };
  }
  const checksum = file.checksumOf(page);
  const stated = read32(page, FILE_HEADER.number);
  const fault = file.isIndexPage(page) ? validatePage(page) : null;
  const problems = [
    ...(checksum ? [] : ['Its checksum does not match its bytes.']),
    ...(stated === number ? [] : [`It says that it is page ${stated}.`]),
    ...(fault ? [`Check ${fault.check}: ${fault.message}`] : []),
  ];
  return { checksum, problems };
}

export const batchCount = (file: Tablespace): number => Math.ceil(file.pageCount / BATCH_PAGES);

export function verifyBatch(file: Tablespace, batch: number): VerifiedBatch {
  const headers = new Uint8Array(BATCH_PAGES * HEADER_END);
  const verified: VerifiedBatch = { batch, numbers: [], headers, checksums: new Set(), findings: [] };
  for (const [number, page] of scanLivePages(file, batch * BATCH_PAGES, (batch + 1) * BATCH_PAGES, room)) {
    const { checksum, problems } = examinePage(file, number, page);
    headers.set(page.subarray(0, HEADER_END), verified.numbers.length * HEADER_END);
    verified.numbers.push(number);
    if (checksum) verified.checksums.add(checksum);
    for (const message of problems) verified.findings.push({ page: number, message });
  }
  return verified;
}

/** Shows each live page's header at the start of one page of zeros, where the functions that read pages can find it. */
export function visitHeaders(
  file: Tablespace,
  batches: readonly VerifiedBatch[],
  visit: (number: number, page: Uint8Array) => void,
): void {
  const page = new Uint8Array(file.pageSize);
  for (const { numbers, headers } of batches) {
    numbers.forEach((number, i) => {
      page.set(headers.subarray(i * HEADER_END, (i + 1) * HEADER_END));
      visit(number, page);
    });
  }
}
