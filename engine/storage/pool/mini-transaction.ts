/**
 * A mini-transaction is one indivisible change to some pages. It keeps every latch that it takes until it commits;
 * commit appends its redo records as one group, stamps the changed pages with the new log sequence number, and lets
 * go in reverse order.
 */
import type { Mode } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { lockAtOnce, lockLatch, unlockAtOnce, unlockLatch } from '../../latches/rw-latch';
import { defineSite } from '../../latches/sites';
import { assert } from '../../threads/assert';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import type { PageId } from '../marks';
import { levelOf, PAGE_TYPE, pageTypeOf } from '../page/layout';
import { type Page, type PageChange, raiseModifyClock, startFileHeader } from '../page/page';
import { diskOf } from '../redo/disk';
import { type Draft, logDifferences, returnPromise } from '../redo/draft';
import { appendGroup, currentLsn, LOG_SITE, setLsn, stampPage } from '../redo/log';
import { type Note, writeNote } from '../redo/notes';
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
  /** The `no-leaf-latch` fault only pretends to take a latch. */
  readonly isPretended: boolean;
}

export interface MiniTransaction {
  readonly thread: Thread;
  readonly holds: Hold[];
  /** Frames go back to the pool only at commit. */
  readonly freed: PoolPage[];
  /** Null until the log has promised room, and always without a log. */
  draft: Draft | null;
}

const POOL_SITE = defineSite('mini-transaction', 2);
const LATCH_SITES: Record<LatchKind, number> = {
  tree: defineSite('mini-transaction', 3),
  space: defineSite('mini-transaction', 4),
  page: defineSite('mini-transaction', 5),
};

/** Work on a page takes no step of its own, so without this a stepper could never come between a search and its leaf. */
const enterUnlatchedLeaf = defineStep('enter-unlatched-leaf', () => {});

export function beginMini(thread: Thread): MiniTransaction {
  return { thread, holds: [], freed: [], draft: null };
}

export function* underPoolMutex<Result>(thread: Thread, work: () => Result): Task<Result> {
  const mutex = poolMutex(thread.memory);
  if (!enterAtOnce(thread, mutex, POOL_SITE)) yield* enterMutex(thread, mutex, POOL_SITE);
  const result = work();
  if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  return result;
}

export function logChange({ draft }: MiniTransaction, id: PageId, change: PageChange): void {
  assert(draft, 'a page was changed without room in the log');
  draft.records.add(id, change);
}

export function logNote({ draft }: MiniTransaction, note: Note): void {
  if (draft) writeNote(draft.notes, note);
}

export function pageIn(mini: MiniTransaction, id: PageId, block: number): PoolPage {
  const { memory, words, trace } = mini.thread;
  const redo = memory.durable && ((change: PageChange): void => logChange(mini, id, change));
  return { id, block, bytes: frameOf(memory, block), words, clock: modifyClockOf(block), trace, changed: false, redo };
}

function skipsLatch({ faults }: Thread, { bytes }: PoolPage): boolean {
  return (
    faults.size > 0 && faults.has('no-leaf-latch') && pageTypeOf(bytes) === PAGE_TYPE.index && levelOf(bytes) === 0
  );
}

/** Fetches a page without latching it, or gives null if it has been freed. */
export function* findPage(mini: MiniTransaction, space: number, number: number): Task<PoolPage | null> {
  const { thread, holds } = mini;
  for (const { page } of holds) if (page.id.number === number && page.id.space === space) return page;
  const block = yield* underPoolMutex(thread, () => findBlock(thread.memory, space, number));
  return block === 0 ? null : pageIn(mini, { space, number }, block);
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
  const isPretended = kind === 'page' && skipsLatch(thread, page);
  if (!isPretended && !lockAtOnce(thread, address, mode, site, level))
    yield* lockLatch(thread, address, mode, site, { level });
  holds.push({ kind, latch: address, mode, page, isPretended });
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
      : pageIn(mini, id, yield* underPoolMutex(thread, () => addBlock(thread, id, pageSize)));
  yield* latch(mini, page, 'X', 'page', level);
  if (again >= 0) page.bytes.fill(0);
  startFileHeader(page.bytes, id);
  page.redo?.({ type: 'init', pageSize });
  page.changed = true;
  return page;
}

export function dropPage(mini: MiniTransaction, page: PoolPage): void {
  raiseModifyClock(page);
  page.redo?.({ type: 'free' });
  mini.freed.push(page);
}

function* letGo(thread: Thread, { kind, latch: address, mode, page, isPretended }: Hold): Task {
  thread.trace?.({ kind: 'latch-released', latch: kind, page: page.id });
  if (!isPretended && !unlockAtOnce(thread, address, mode)) yield* unlockLatch(address, mode);
}

/** Lets go of one latch early: the tree's once the leaf is held, or a leaf's as a scan moves on. */
export function* releaseEarly(mini: MiniTransaction, page: PoolPage, kind: LatchKind = 'page'): Task {
  const index = mini.holds.findIndex((hold) => hold.page === page && hold.kind === kind);
  assert(index >= 0 && (kind !== 'page' || !page.changed), 'only an unchanged page can be released early');
  yield* letGo(mini.thread, mini.holds.splice(index, 1)[0]);
  if (mini.holds.at(-1)?.isPretended) yield enterUnlatchedLeaf(pageLatchOf(page.block));
}

function stampChangedPages({ thread, holds }: MiniTransaction, lsn: number): void {
  setLsn(thread.memory, lsn);
  for (const { page } of holds) {
    if (page.changed) stampPage(page.bytes, lsn);
    page.changed = false;
  }
}

export function* commitMini(mini: MiniTransaction): Task {
  const { thread, holds, freed, draft } = mini;
  const { memory } = thread;
  if (draft) for (const { page } of holds) logDifferences(page);
  if (holds.some((hold) => hold.page.changed) || (draft && draft.records.length + draft.notes.length > 0)) {
    const mutex = memory.at.log;
    if (!enterAtOnce(thread, mutex, LOG_SITE)) yield* enterMutex(thread, mutex, LOG_SITE);
    const lsn =
      draft && memory.durable
        ? yield* appendGroup(thread, diskOf(memory.durable), draft.records.bytes, draft.notes.bytes)
        : currentLsn(memory) + 1;
    stampChangedPages(mini, lsn);
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
  if (draft) returnPromise(memory, draft.promisedBytes);
  mini.draft = null;
  // Before the space latch goes, or another thread could allocate a page number that still has a frame.
  for (const page of freed.splice(0)) yield* underPoolMutex(thread, () => removeBlock(thread.memory, page.block));
  for (let hold = holds.pop(); hold; hold = holds.pop()) yield* letGo(thread, hold);
}
