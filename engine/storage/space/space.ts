/** Creating, latching and dropping a tablespace. Each table has its own. */

import { defineSite } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createRwLatch, freeRwLatch } from '../../latches/lifecycle';
import type { Task, Thread } from '../../threads/thread';
import { findBlock, freeBytesFor, headLatchOf, removeBlock } from '../buffer/buffer-pool';
import { PoolFull } from '../errors';
import { read32, write16, write32 } from '../format/bytes';
import { FILE_HEADER, PAGE_TYPE } from '../format/page-layout';
import { extentPages, FIRST_INODE_PAGE, FULL_CRC32_FLAG, SPACE_HEADER } from '../format/space-layout';
import { makeLogRoom } from '../mtr/checkpoint';
import {
  commitMiniTransaction,
  createPage,
  findPage,
  latch,
  logChange,
  type MiniTransaction,
  type PoolPage,
  pinPage,
  underPoolMutex,
} from '../mtr/mini-transaction';
import { expectWrites } from '../page/page';
import { EXTENTS_PER_GROWTH, startExtents, takeSharedPage } from './extents';
import type { Space } from './queues';

const SPACE_SITE = defineSite('space', 1);

/** Fails before anything is changed, unless the pool has room for some pages and a margin besides. */
export function* reservePool(thread: Thread, pageSize: number, pages: number, marginBytes: number): Task {
  const freeBytes = yield* underPoolMutex(thread, () => freeBytesFor(thread.memory, pageSize));
  if (freeBytes < pages * pageSize + marginBytes) throw new PoolFull(thread.memory.poolBytes);
}

function* createTypedPage(
  miniTransaction: MiniTransaction,
  space: Space,
  number: number,
  type: number,
): Task<PoolPage> {
  // Page 0 brings the space latch with it, and until then nobody else knows of the space.
  const level = number === 0 ? LEVEL.LEVEL_NONE : LEVEL.FSP_PAGE;
  const page = yield* createPage(miniTransaction, { space: space.id, number }, space.pageSize, level);
  expectWrites(page);
  write16(page.bytes, FILE_HEADER.type, type);
  space.pages.set(number, page);
  return page;
}

export function* createInodePage(miniTransaction: MiniTransaction, space: Space): Task<PoolPage> {
  return yield* createTypedPage(miniTransaction, space, takeSharedPage(space, 0), PAGE_TYPE.inodes);
}

export function createSpaceLatch(thread: Thread, headerBlock: number): void {
  createRwLatch(thread, headLatchOf(headerBlock), SPACE_SITE, LEVEL.FSP);
}

/** InnoDB: `fsp_header_init`. */
export function* createSpace(miniTransaction: MiniTransaction, id: number, pageSize: number): Task {
  const space: Space = { id, pageSize, pages: new Map() };
  const header = yield* createTypedPage(miniTransaction, space, 0, PAGE_TYPE.fileHeader);
  createSpaceLatch(miniTransaction.thread, header.block);
  yield* latch(miniTransaction, header, 'X', 'space');
  write32(header.bytes, SPACE_HEADER.id, id);
  write32(header.bytes, SPACE_HEADER.size, FIRST_INODE_PAGE);
  write32(header.bytes, SPACE_HEADER.flags, FULL_CRC32_FLAG | Math.log2(pageSize / 512));
  startExtents(space);
  yield* createInodePage(miniTransaction, space);
}

/** No page lies at or beyond this number, even once the file has grown again. */
function reachOf({ bytes }: PoolPage): number {
  return read32(bytes, SPACE_HEADER.freeLimit) + EXTENTS_PER_GROWTH * extentPages(bytes.length);
}

/** X-latches the space, its descriptor pages and one inode page, so that allocating and freeing never block. */
export function* latchSpace(miniTransaction: MiniTransaction, id: number, inodePage: number): Task<Space> {
  const header = yield* latch(miniTransaction, yield* pinPage(miniTransaction, id, 0), 'X', 'space');
  const pageSize = header.bytes.length;
  const space: Space = { id, pageSize, pages: new Map() };
  for (let number = 0; number < reachOf(header); number += pageSize) {
    const page = yield* findPage(miniTransaction, id, number);
    if (page) space.pages.set(number, yield* latch(miniTransaction, page, 'X', 'page', LEVEL.FSP_PAGE));
    else yield* createTypedPage(miniTransaction, space, number, PAGE_TYPE.descriptors);
  }
  space.pages.set(
    inodePage,
    yield* latch(miniTransaction, yield* pinPage(miniTransaction, id, inodePage), 'X', 'page', LEVEL.FSP_PAGE),
  );
  return space;
}

/** Gives every frame back. Nobody may be using the space. InnoDB: `fil_delete_tablespace`. */
export function* dropSpace(miniTransaction: MiniTransaction, id: number): Task {
  const { thread } = miniTransaction;
  if (thread.memory.durable) {
    yield* makeLogRoom(miniTransaction, 0);
    logChange(miniTransaction, { space: id, number: 0 }, { type: 'drop-space' });
    yield* commitMiniTransaction(miniTransaction);
  }
  const header = yield* pinPage(miniTransaction, id, 0);
  const reach = reachOf(header);
  freeRwLatch(thread, headLatchOf(header.block));
  yield* underPoolMutex(thread, () => {
    for (let number = 0; number < reach; number++) {
      const block = findBlock(thread.memory, id, number);
      if (block !== 0) removeBlock(thread.memory, block);
    }
  });
}
