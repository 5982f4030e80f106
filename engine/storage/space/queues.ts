/**
 * Doubly linked queues that run through a tablespace's bookkeeping pages.
 *
 *   base: length 4, first address 6, last address 6      node: previous address 6, next address 6
 */
import { assert } from '../../threads/assert';
import { read16, read32, write16, write32 } from '../format/bytes';
import { NO_PAGE } from '../format/page-layout';
import type { FileAddress } from '../format/space-layout';
import { expectWrites, type Page } from '../page/page';

/** A tablespace whose bookkeeping pages are X-latched. */
export interface Space {
  readonly id: number;
  readonly pageSize: number;
  readonly pages: Map<number, Page>;
}

const BASE = { length: 0, first: 4, last: 10 } as const;
const NODE = { previous: 0, next: 6 } as const;

export function plus({ page, offset }: FileAddress, bytes: number): FileAddress {
  return { page, offset: offset + bytes };
}

function pageAt(space: Space, number: number): Page {
  const page = space.pages.get(number);
  assert(page, `bookkeeping page ${number} is not latched`);
  return page;
}

export function bytesToRead(space: Space, number: number): Uint8Array {
  return pageAt(space, number).bytes;
}

export function bytesToChange(space: Space, number: number): Uint8Array {
  const page = pageAt(space, number);
  expectWrites(page);
  return page.bytes;
}

export function readNumber(space: Space, { page, offset }: FileAddress): number {
  return read32(bytesToRead(space, page), offset);
}

export function writeNumber(space: Space, { page, offset }: FileAddress, value: number): void {
  write32(bytesToChange(space, page), offset, value);
}

function readAddress(space: Space, at: FileAddress): FileAddress | null {
  const page = readNumber(space, at);
  return page === NO_PAGE ? null : { page, offset: read16(bytesToRead(space, at.page), at.offset + 4) };
}

function writeAddress(space: Space, at: FileAddress, address: FileAddress | null): void {
  writeNumber(space, at, address?.page ?? NO_PAGE);
  write16(bytesToChange(space, at.page), at.offset + 4, address?.offset ?? 0);
}

/** InnoDB: `flst_init`. */
export function startQueue(space: Space, base: FileAddress): void {
  writeNumber(space, base, 0);
  writeAddress(space, plus(base, BASE.first), null);
  writeAddress(space, plus(base, BASE.last), null);
}

export function queueLength(space: Space, base: FileAddress): number {
  return readNumber(space, plus(base, BASE.length));
}

export function firstInQueue(space: Space, base: FileAddress): FileAddress | null {
  return readAddress(space, plus(base, BASE.first));
}

/** InnoDB: `flst_add_last`. */
export function enqueue(space: Space, base: FileAddress, node: FileAddress): void {
  const last = readAddress(space, plus(base, BASE.last));
  writeAddress(space, plus(node, NODE.previous), last);
  writeAddress(space, plus(node, NODE.next), null);
  writeAddress(space, last ? plus(last, NODE.next) : plus(base, BASE.first), node);
  writeAddress(space, plus(base, BASE.last), node);
  writeNumber(space, base, queueLength(space, base) + 1);
}

/** InnoDB: `flst_remove`. */
export function removeFromQueue(space: Space, base: FileAddress, node: FileAddress): void {
  const previous = readAddress(space, plus(node, NODE.previous));
  const next = readAddress(space, plus(node, NODE.next));
  writeAddress(space, previous ? plus(previous, NODE.next) : plus(base, BASE.first), next);
  writeAddress(space, next ? plus(next, NODE.previous) : plus(base, BASE.last), previous);
  writeNumber(space, base, queueLength(space, base) - 1);
}
