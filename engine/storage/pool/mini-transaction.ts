/**
 * A mini-transaction is one indivisible change to some pages. It keeps every latch that it takes until it commits;
 * commit stamps the changed pages with a new log sequence number and lets go in reverse order.
 */
import type { Mode } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { lockAtOnce, lockLatch, unlockAtOnce, unlockLatch } from '../../latches/rw-latch';
import { defineSite } from '../../latches/sites';
import { assert } from '../../threads/assert';
import { MUTEX_WORDS } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { write32 } from '../bytes';
import type { PageId } from '../marks';
import { FILE_HEADER, NO_PAGE, TRAILER_BYTES } from '../page/layout';
import { type Page, raiseModifyClock } from '../page/page';
import {
  addBlock,
  findBlock,
  frameOf,
  headLatchOf,
  modifyClockOf,
  pageLatchOf,
  poolMutex,
  removeBlock,
} from './buffer-pool';

export interface PoolPage extends Page {
  readonly block: number;
}

type LatchKind = 'tree' | 'space' | 'page';

interface Hold {
  readonly kind: LatchKind;
  readonly latch: number;
  readonly mode: Mode;
  readonly page: PoolPage;
}

export interface MiniTransaction {
  readonly thread: Thread;
  readonly holds: Hold[];
  /** Frames go back to the pool only at commit. */
  readonly freed: PoolPage[];
}

const LOG_SEQUENCE = { low: MUTEX_WORDS, high: MUTEX_WORDS + 1 } as const;

const LOG_SITE = defineSite('mini-transaction', 1);
const POOL_SITE = defineSite('mini-transaction', 2);
const LATCH_SITES: Record<LatchKind, number> = {
  tree: defineSite('mini-transaction', 3),
  space: defineSite('mini-transaction', 4),
  page: defineSite('mini-transaction', 5),
};

export function startLog(thread: Thread): void {
  createMutex(thread, thread.memory.at.log, LOG_SITE, LEVEL.LOG);
}

export function beginMini(thread: Thread): MiniTransaction {
  return { thread, holds: [], freed: [] };
}

export function* underPoolMutex<Result>(thread: Thread, work: () => Result): Task<Result> {
  const mutex = poolMutex(thread.memory);
  if (!enterAtOnce(thread, mutex, POOL_SITE)) yield* enterMutex(thread, mutex, POOL_SITE);
  const result = work();
  if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  return result;
}

function pageIn({ memory, words, trace }: Thread, id: PageId, block: number): PoolPage {
  return { id, block, bytes: frameOf(memory, block), words, clock: modifyClockOf(block), trace, changed: false };
}

/** Fetches a page without latching it, or gives null if it has been freed. */
export function* findPage(mini: MiniTransaction, space: number, number: number): Task<PoolPage | null> {
  const { thread, holds } = mini;
  for (const { page } of holds) if (page.id.number === number && page.id.space === space) return page;
  const block = yield* underPoolMutex(thread, () => findBlock(thread.memory, space, number));
  return block === 0 ? null : pageIn(thread, { space, number }, block);
}

/** Fetches a page that some other latch protects, as the tree latch does all non-leaf pages. */
export function* pinPage(mini: MiniTransaction, space: number, number: number): Task<PoolPage> {
  const page = yield* findPage(mini, space, number);
  assert(page, `page ${number} of tablespace ${space} does not exist`);
  return page;
}

/**
 * Takes a page's own latch, or the tree or space latch that it heads, unless it is held already. A page that
 * is not an old tree node says at what level.
 */
export function* latch(
  mini: MiniTransaction,
  page: PoolPage,
  mode: Mode,
  kind: LatchKind = 'page',
  level = 0,
): Task<PoolPage> {
  const { thread, holds } = mini;
  const address = kind === 'page' ? pageLatchOf(page.block) : headLatchOf(page.block);
  for (const hold of holds) {
    if (hold.latch !== address) continue;
    assert(hold.mode === 'X' || mode === 'S', 'an S latch cannot become an X latch');
    return hold.page;
  }
  const site = LATCH_SITES[kind];
  if (!lockAtOnce(thread, address, mode, site, level)) yield* lockLatch(thread, address, mode, site, { level });
  holds.push({ kind, latch: address, mode, page });
  thread.trace?.({ kind: 'latch-taken', latch: kind, page: page.id, mode });
  return page;
}

export function* latchPage(mini: MiniTransaction, space: number, number: number, mode: Mode): Task<PoolPage> {
  return yield* latch(mini, yield* pinPage(mini, space, number), mode);
}

/** Gives a newly allocated page a frame, a file header and an X latch. */
export function* createPage(
  mini: MiniTransaction,
  id: PageId,
  pageSize: number,
  level: number = LEVEL.TREE_NODE_NEW,
): Task<PoolPage> {
  const { thread, freed } = mini;
  // A page freed earlier in this mini-transaction still has its frame.
  const again = freed.findIndex((page) => page.id.space === id.space && page.id.number === id.number);
  const page =
    again >= 0
      ? freed.splice(again, 1)[0]
      : pageIn(thread, id, yield* underPoolMutex(thread, () => addBlock(thread, id, pageSize)));
  yield* latch(mini, page, 'X', 'page', level);
  if (again >= 0) page.bytes.fill(0);
  write32(page.bytes, FILE_HEADER.number, id.number);
  write32(page.bytes, FILE_HEADER.previous, NO_PAGE);
  write32(page.bytes, FILE_HEADER.next, NO_PAGE);
  write32(page.bytes, FILE_HEADER.space, id.space);
  page.changed = true;
  return page;
}

export function dropPage(mini: MiniTransaction, page: PoolPage): void {
  raiseModifyClock(page);
  mini.freed.push(page);
}

function* letGo(thread: Thread, { kind, latch: address, mode, page }: Hold): Task {
  thread.trace?.({ kind: 'latch-released', latch: kind, page: page.id });
  if (!unlockAtOnce(thread, address, mode)) yield* unlockLatch(address, mode);
}

/** Lets go of one latch early: the tree's once the leaf is held, or a leaf's as a scan moves on. */
export function* releaseEarly(mini: MiniTransaction, page: PoolPage, kind: LatchKind = 'page'): Task {
  const index = mini.holds.findIndex((hold) => hold.page === page && hold.kind === kind);
  assert(index >= 0 && (kind !== 'page' || !page.changed), 'only an unchanged page can be released early');
  yield* letGo(mini.thread, mini.holds.splice(index, 1)[0]);
}

function stampChangedPages({ thread, holds }: MiniTransaction): void {
  const { words } = thread;
  const { log } = thread.memory.at;
  if ((++words[log + LOG_SEQUENCE.low] | 0) === 0) words[log + LOG_SEQUENCE.high]++;
  for (const { page } of holds) {
    if (!page.changed) continue;
    write32(page.bytes, FILE_HEADER.lsn, words[log + LOG_SEQUENCE.high]);
    write32(page.bytes, FILE_HEADER.lsn + 4, words[log + LOG_SEQUENCE.low]);
    write32(page.bytes, page.bytes.length - TRAILER_BYTES, words[log + LOG_SEQUENCE.low]);
    page.changed = false;
  }
}

export function* commitMini(mini: MiniTransaction): Task {
  const { thread, holds, freed } = mini;
  if (holds.some((hold) => hold.page.changed)) {
    const mutex = thread.memory.at.log;
    if (!enterAtOnce(thread, mutex, LOG_SITE)) yield* enterMutex(thread, mutex, LOG_SITE);
    stampChangedPages(mini);
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
  // Before the space latch goes, or another thread could allocate a page number that still has a frame.
  for (const page of freed.splice(0)) yield* underPoolMutex(thread, () => removeBlock(thread.memory, page.block));
  for (let hold = holds.pop(); hold; hold = holds.pop()) yield* letGo(thread, hold);
}
