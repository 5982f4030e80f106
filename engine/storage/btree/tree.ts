/** A B-tree's identity, and the pages that it gains and loses. The root never moves. */

import type { Mode } from '../../latches/layout';
import { defineSite } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createRwLatch, freeRwLatch } from '../../latches/lifecycle';
import type { Memory, RegionSizes } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { headLatchOf } from '../buffer/buffer-pool';
import { read16, read32, write16, write32 } from '../format/bytes';
import { HEADER, HEADER_END, levelOf, PAGE_TYPE, pageTypeOf, siblingOf } from '../format/page-layout';
import { LOG_PAGES, makeLogRoom } from '../mtr/checkpoint';
import {
  beginMiniTransaction,
  commitMiniTransaction,
  createPage,
  dropPage,
  findPageAtOnce,
  latch,
  latchAtOnce,
  latchPage,
  type MiniTransaction,
  type PoolPage,
  pinPage,
  releaseEarly,
} from '../mtr/mini-transaction';
import { firstRecord } from '../page/navigate';
import { createIndexPage, noteWrite, setSibling } from '../page/page';
import { childOf } from '../record/fields';
import { isDeleteMarked } from '../record/header';
import type { IndexShape } from '../record/shape';
import { growSmallFile } from '../space/extents';
import type { Space } from '../space/queues';
import { allocatePageNumber, createSegment, dropSegment, freePageNumber, type Segment } from '../space/segments';
import { createInodePage, latchSpace } from '../space/space';
import type { Side } from '../trace-events';

export const TREE_REGIONS: RegionSizes = { treeCounts: 2 };

declare module '../../threads/memory' {
  interface Regions {
    treeCounts: number;
  }
}

export interface Tree {
  readonly id: number;
  readonly space: number;
  readonly root: number;
  readonly pageSize: number;
  readonly shape: IndexShape;
}

/** InnoDB: `page_cur_t`. */
export interface Cursor {
  readonly page: PoolPage;
  readonly origin: number;
}

export const isMarkedAt = ({ page, origin }: Cursor): boolean => isDeleteMarked(page.bytes, origin);

const TREE_SITE = defineSite('tree', 1);

type TreePlace = Pick<Tree, 'space' | 'root' | 'pageSize'>;

export function createTreeLatch(thread: Thread, rootBlock: number): void {
  createRwLatch(thread, headLatchOf(rootBlock), TREE_SITE, LEVEL.INDEX_TREE);
}

/** Only a root names its segments. */
export function isRootPage(page: Uint8Array): boolean {
  return pageTypeOf(page) === PAGE_TYPE.index && read32(page, HEADER.topSegment) !== 0;
}

export function latchTreeAtOnce(miniTransaction: MiniTransaction, tree: TreePlace, mode: Mode): PoolPage | null {
  const root = findPageAtOnce(miniTransaction, tree.space, tree.root);
  return root && latchAtOnce(miniTransaction, root, mode, 'tree');
}

export function* latchTree(miniTransaction: MiniTransaction, tree: TreePlace, mode: Mode): Task<PoolPage> {
  return yield* latch(miniTransaction, yield* pinPage(miniTransaction, tree.space, tree.root), mode, 'tree');
}

export function* latchSibling(
  miniTransaction: MiniTransaction,
  page: PoolPage,
  side: Side,
  mode: Mode,
): Task<PoolPage | null> {
  const number = siblingOf(page.bytes, side);
  return number === null ? null : yield* latchPage(miniTransaction, page.id.space, number, mode);
}

function* latchSegment(miniTransaction: MiniTransaction, tree: TreePlace, isLeaf: boolean): Task<[Space, Segment]> {
  const { bytes } = yield* latchPage(miniTransaction, tree.space, tree.root, 'X');
  const at = isLeaf ? HEADER.leafSegment : HEADER.topSegment;
  const segment = { page: read32(bytes, at + 4), offset: read16(bytes, at + 8) };
  return [yield* latchSpace(miniTransaction, tree.space, segment.page), segment];
}

export function* prepareToGrow(miniTransaction: MiniTransaction, tree: Tree): Task {
  const [space] = yield* latchSegment(miniTransaction, tree, true);
  growSmallFile(space);
}

/** A page beside another, or with no neighbour in mind. It is empty and linked to nothing. InnoDB: `btr_page_alloc`. */
export function* allocatePage(
  miniTransaction: MiniTransaction,
  tree: Tree,
  level: number,
  beside?: { number: number; side: Side },
): Task<PoolPage> {
  const [space, segment] = yield* latchSegment(miniTransaction, tree, level === 0);
  const hint = beside ? beside.number + (beside.side === 'right' ? 1 : -1) : 0;
  const number = allocatePageNumber(space, segment, hint, beside?.side ?? null);
  const page = yield* createPage(miniTransaction, { space: tree.space, number }, tree.pageSize);
  createIndexPage(page, tree.shape, tree.id, level);
  return page;
}

/** InnoDB: `btr_page_free`. */
export function* freePage(miniTransaction: MiniTransaction, tree: TreePlace, page: PoolPage): Task {
  const isLeaf = levelOf(page.bytes) === 0 && page.id.number !== tree.root;
  const [space, segment] = yield* latchSegment(miniTransaction, tree, isLeaf);
  freePageNumber(space, segment, page.id.number);
  dropPage(miniTransaction, page);
}

export function linkSiblings(left: PoolPage | null, right: PoolPage | null): void {
  if (left) setSibling(left, 'right', right?.id.number ?? null);
  if (right) setSibling(right, 'left', left?.id.number ?? null);
}

/**
 * Creates an empty tree. `inodePage` is where segments are described; a further one is added when it fills.
 * InnoDB: `btr_create`.
 */
export function* createTree(
  miniTransaction: MiniTransaction,
  design: Omit<Tree, 'root'>,
  inodePage: number,
): Task<{ root: number; inodePage: number }> {
  const space = yield* latchSpace(miniTransaction, design.space, inodePage);
  let lastInodePage = inodePage;
  function* newSegment(): Task<Segment> {
    for (;;) {
      const segment = createSegment(space, lastInodePage);
      if (segment) return segment;
      lastInodePage = (yield* createInodePage(miniTransaction, space)).id.number;
    }
  }
  const top = yield* newSegment();
  const number = allocatePageNumber(space, top, 0, null);
  const root = yield* createPage(miniTransaction, { space: space.id, number }, space.pageSize);
  createIndexPage(root, design.shape, design.id, 0);
  createTreeLatch(miniTransaction.thread, root.block);
  const segments = [
    [HEADER.topSegment, top],
    [HEADER.leafSegment, yield* newSegment()],
  ] as const;
  for (const [at, segment] of segments) {
    write32(root.bytes, at, space.id);
    write32(root.bytes, at + 4, segment.page);
    write16(root.bytes, at + 8, segment.offset);
  }
  noteWrite(root, HEADER.leafSegment, HEADER_END - HEADER.leafSegment);
  return { root: number, inodePage: lastInodePage };
}

/** Frees every page of a tree that nobody is using. InnoDB: `btr_free`. */
export function* dropTree(thread: Thread, tree: Tree): Task {
  const miniTransaction = beginMiniTransaction(thread);
  const root = yield* pinPage(miniTransaction, tree.space, tree.root);
  const firstChild = ({ bytes }: PoolPage): number | null =>
    levelOf(bytes) === 0 ? null : childOf(bytes, firstRecord(bytes), tree.shape);

  const numbers: number[] = [];
  for (
    let first = firstChild(root);
    first !== null;
    first = firstChild(yield* pinPage(miniTransaction, tree.space, first))
  ) {
    for (let number: number | null = first; number !== null; ) {
      numbers.push(number);
      number = siblingOf((yield* pinPage(miniTransaction, tree.space, number)).bytes, 'right');
    }
  }
  yield* dropLoosePages(thread, tree, numbers);
}

/** Frees some pages, whatever their links, and then the root: a mini-transaction for each, so that few latches are held. */
export function* dropLoosePages(thread: Thread, tree: TreePlace, numbers: readonly number[]): Task {
  const miniTransaction = beginMiniTransaction(thread);
  for (const number of [...numbers, tree.root]) {
    yield* makeLogRoom(miniTransaction, LOG_PAGES.leaf * tree.pageSize);
    const root = yield* latchTree(miniTransaction, tree, 'X');
    yield* freePage(miniTransaction, tree, yield* latchPage(miniTransaction, tree.space, number, 'X'));
    if (number === tree.root) {
      for (const isLeaf of [true, false]) dropSegment(...(yield* latchSegment(miniTransaction, tree, isLeaf)));
      // Once the frame is back in the pool, another thread may make it a root with a tree latch of its own.
      yield* releaseEarly(miniTransaction, root, 'tree');
      freeRwLatch(thread, headLatchOf(root.block));
    }
    yield* commitMiniTransaction(miniTransaction);
  }
}

const COUNTS = { splits: 0, merges: 1 } as const;

export function countReshape({ words, at }: Memory, kind: keyof typeof COUNTS): void {
  Atomics.add(words, at.treeCounts + COUNTS[kind], 1);
}

/** Over all trees and levels, since the memory was made. */
export function treeCounts({ words, at }: Memory): { splits: number; merges: number } {
  return { splits: words[at.treeCounts + COUNTS.splits], merges: words[at.treeCounts + COUNTS.merges] };
}
