/** Creating, latching and dropping a tablespace. Each table has its own. */
import { LEVEL } from '../../latches/levels';
import { createRwLatch, freeRwLatch } from '../../latches/lifecycle';
import { defineSite } from '../../latches/sites';
import type { Task, Thread } from '../../threads/thread';
import { read32, write16, write32 } from '../bytes';
import { PoolFull } from '../errors';
import { FILE_HEADER, PAGE_TYPE } from '../page/layout';
import { expectWrites } from '../page/page';
import { blocksOfSpace, freeBytesFor, headLatchOf, removeBlock } from '../pool/buffer-pool';
import {
  commitMini,
  createPage,
  findPage,
  latch,
  logChange,
  type MiniTransaction,
  type PoolPage,
  pinPage,
  underPoolMutex,
} from '../pool/mini-transaction';
import { makeLogRoom } from '../redo/room';
import { EXTENTS_PER_GROWTH, startExtents, takeSharedPage } from './extents';
import { extentPages, FIRST_INODE_PAGE, FULL_CRC32_FLAG, SPACE_HEADER } from './layout';
import type { Space } from './queues';

const SPACE_SITE = defineSite('space', 1);

/** Fails before anything is changed, unless the pool has room for some pages and a margin besides. */
export function* reservePool(thread: Thread, pageSize: number, pages: number, marginBytes: number): Task {
  const freeBytes = yield* underPoolMutex(thread, () => freeBytesFor(thread.memory, pageSize));
  if (freeBytes < pages * pageSize + marginBytes) throw new PoolFull(thread.memory.poolBytes);
}

function* createTypedPage(mini: MiniTransaction, space: Space, number: number, type: number): Task<PoolPage> {
  // Page 0 brings the space latch with it, and until then nobody else knows of the space.
  const level = number === 0 ? LEVEL.LEVEL_NONE : LEVEL.FSP_PAGE;
  const page = yield* createPage(mini, { space: space.id, number }, space.pageSize, level);
  expectWrites(page);
  write16(page.bytes, FILE_HEADER.type, type);
  space.pages.set(number, page);
  return page;
}

export function* createInodePage(mini: MiniTransaction, space: Space): Task<PoolPage> {
  return yield* createTypedPage(mini, space, takeSharedPage(space, 0), PAGE_TYPE.inodes);
}

export function createSpaceLatch(thread: Thread, headerBlock: number): void {
  createRwLatch(thread, headLatchOf(headerBlock), SPACE_SITE, LEVEL.FSP);
}

export function* createSpace(mini: MiniTransaction, id: number, pageSize: number): Task {
  const space: Space = { id, pageSize, pages: new Map() };
  const header = yield* createTypedPage(mini, space, 0, PAGE_TYPE.fileHeader);
  createSpaceLatch(mini.thread, header.block);
  yield* latch(mini, header, 'X', 'space');
  write32(header.bytes, SPACE_HEADER.id, id);
  write32(header.bytes, SPACE_HEADER.size, FIRST_INODE_PAGE);
  write32(header.bytes, SPACE_HEADER.flags, FULL_CRC32_FLAG | Math.log2(pageSize / 512));
  startExtents(space);
  yield* createInodePage(mini, space);
}

/** X-latches the space, its descriptor pages and one inode page, so that allocating and freeing never block. */
export function* latchSpace(mini: MiniTransaction, id: number, inodePage: number): Task<Space> {
  const header = yield* latch(mini, yield* pinPage(mini, id, 0), 'X', 'space');
  const pageSize = header.bytes.length;
  const space: Space = { id, pageSize, pages: new Map() };
  const reach = read32(header.bytes, SPACE_HEADER.freeLimit) + EXTENTS_PER_GROWTH * extentPages(pageSize);
  for (let number = 0; number < reach; number += pageSize) {
    const page = yield* findPage(mini, id, number);
    if (page) space.pages.set(number, yield* latch(mini, page, 'X', 'page', LEVEL.FSP_PAGE));
    else yield* createTypedPage(mini, space, number, PAGE_TYPE.descriptors);
  }
  space.pages.set(inodePage, yield* latch(mini, yield* pinPage(mini, id, inodePage), 'X', 'page', LEVEL.FSP_PAGE));
  return space;
}

/** Gives every frame back. Nobody may be using the space. */
export function* dropSpace(mini: MiniTransaction, id: number): Task {
  const { thread } = mini;
  if (thread.memory.durable) {
    yield* makeLogRoom(mini, 0);
    logChange(mini, { space: id, number: 0 }, { type: 'drop-space' });
    yield* commitMini(mini);
  }
  freeRwLatch(thread, headLatchOf((yield* pinPage(mini, id, 0)).block));
  yield* underPoolMutex(thread, () => {
    for (const block of blocksOfSpace(thread.memory, id)) removeBlock(thread.memory, block);
  });
}
