/**
 * A mini-transaction is one indivisible change to some pages. It keeps every latch that it takes until it commits;
 * commit appends its redo records as one group, stamps the changed pages with the new log sequence number, and lets
 * go in reverse order.
 *
 * The steps that every row takes each have a plain call, `…AtOnce`, to try before the task of the same name.
 */
import { mayTakeFastPath } from '../../latches/faults';
import type { Mode } from '../../latches/layout';
import { defineSite } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { lockAtOnce, lockLatch, unlockAtOnce, unlockLatch } from '../../latches/rw-latch';
import { assert } from '../../threads/assert';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import {
  addBlock,
  headLatchOf,
  hintFor,
  modifyClockOf,
  type PageHint,
  type PageHints,
  pageHintsOf,
  pageLatchOf,
  poolMutex,
  removeBlock,
} from '../buffer/buffer-pool';
import { levelOf, PAGE_TYPE, pageTypeOf } from '../format/page-layout';
import {
  appendGroup,
  currentLsn,
  endRedoBuffer,
  LOG_SITE,
  logDifferences,
  pauseHalfWritten,
  type RedoBuffer,
  setLsn,
  stampPage,
} from '../log/log';
import { type Note, writeNote } from '../log/notes';
import { type Page, type PageChange, raiseModifyClock, startFileHeader } from '../page/page';
import type { PageId } from '../trace-events';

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

/** InnoDB: `mtr_t`. */
export interface MiniTransaction {
  readonly thread: Thread;
  readonly pageHints: PageHints;
  readonly holds: Hold[];
  /** Frames go back to the pool only at commit. */
  readonly freed: PoolPage[];
  /** Null until the log has promised room, and always without a log. */
  redoBuffer: RedoBuffer | null;
}

const POOL_SITE = defineSite('mini-transaction', 2);
const TREE_SITE = defineSite('mini-transaction', 3);
const SPACE_SITE = defineSite('mini-transaction', 4);
const PAGE_SITE = defineSite('mini-transaction', 5);

/** Work on a page takes no step of its own, so without this a stepper could never come between a search and its leaf. */
const enterUnlatchedLeaf = defineStep('enter-unlatched-leaf', () => {});

/** InnoDB: `mtr_t::start`. */
export function beginMiniTransaction(thread: Thread): MiniTransaction {
  return { thread, pageHints: pageHintsOf(thread.memory), holds: [], freed: [], redoBuffer: null };
}

export function* underPoolMutex<Result>(thread: Thread, work: () => Result): Task<Result> {
  const mutex = poolMutex(thread.memory);
  if (!enterAtOnce(thread, mutex, POOL_SITE)) yield* enterMutex(thread, mutex, POOL_SITE);
  const result = work();
  if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  return result;
}

export function logChange({ redoBuffer }: MiniTransaction, id: PageId, change: PageChange): void {
  assert(redoBuffer, 'a page was changed without room in the log');
  redoBuffer.records.add(id, change);
}

export function logNote({ redoBuffer }: MiniTransaction, note: Note): void {
  if (redoBuffer) writeNote(redoBuffer.notes, note);
}

export function pageIn(miniTransaction: MiniTransaction, { id, block, bytes, view }: PageHint): PoolPage {
  const { memory, words, trace } = miniTransaction.thread;
  const redo = memory.durable && ((change: PageChange): void => logChange(miniTransaction, id, change));
  return { id, block, bytes, view, words, clock: modifyClockOf(block), trace, changed: false, redo, before: undefined };
}

function skipsLatch({ faults }: Thread, { bytes }: PoolPage): boolean {
  return (
    faults.size > 0 && faults.has('no-leaf-latch') && pageTypeOf(bytes) === PAGE_TYPE.index && levelOf(bytes) === 0
  );
}

function heldPage({ holds }: MiniTransaction, space: number, number: number): PoolPage | null {
  for (const { page } of holds) if (page.id.number === number && page.id.space === space) return page;
  return null;
}

export function findPageAtOnce(miniTransaction: MiniTransaction, space: number, number: number): PoolPage | null {
  const held = heldPage(miniTransaction, space, number);
  if (held || !mayTakeFastPath(miniTransaction.thread)) return held;
  const seen = miniTransaction.pageHints.recall(space, number);
  return seen && pageIn(miniTransaction, seen);
}

/** Fetches a page without latching it, or gives null if it has been freed. */
export function* findPage(miniTransaction: MiniTransaction, space: number, number: number): Task<PoolPage | null> {
  const page = findPageAtOnce(miniTransaction, space, number);
  if (page) return page;
  const found = yield* underPoolMutex(miniTransaction.thread, () => miniTransaction.pageHints.find(space, number));
  return found && pageIn(miniTransaction, found);
}

/** Fetches a page that some other latch protects, as the tree latch does all non-leaf pages. */
export function* pinPage(miniTransaction: MiniTransaction, space: number, number: number): Task<PoolPage> {
  const page = yield* findPage(miniTransaction, space, number);
  assert(page, `page ${number} of tablespace ${space} does not exist`);
  return page;
}

const latchOf = ({ block }: PoolPage, kind: LatchKind): number =>
  kind === 'page' ? pageLatchOf(block) : headLatchOf(block);

const siteOf = (kind: LatchKind): number => (kind === 'page' ? PAGE_SITE : kind === 'tree' ? TREE_SITE : SPACE_SITE);

function keep({ thread, holds }: MiniTransaction, hold: Hold): PoolPage {
  holds.push(hold);
  thread.trace?.({ kind: 'latch-taken', latch: hold.kind, page: hold.page.id, mode: hold.mode });
  return hold.page;
}

export function latchAtOnce(
  miniTransaction: MiniTransaction,
  page: PoolPage,
  mode: Mode,
  kind: LatchKind = 'page',
  level = 0,
): PoolPage | null {
  const { thread, holds } = miniTransaction;
  const address = latchOf(page, kind);
  for (const hold of holds) {
    if (hold.latch !== address) continue;
    assert(hold.mode === 'X' || mode === 'S', 'an S latch cannot become an X latch');
    return hold.page;
  }
  const isPretended = kind === 'page' && skipsLatch(thread, page);
  if (!isPretended && !lockAtOnce(thread, address, mode, siteOf(kind), level)) return null;
  return keep(miniTransaction, { kind, latch: address, mode, page, isPretended });
}

/**
 * Takes a page's own latch, or the tree or space latch that it heads, unless it is held already. A page that
 * is not an old tree node says at what level.
 */
export function* latch(
  miniTransaction: MiniTransaction,
  page: PoolPage,
  mode: Mode,
  kind: LatchKind = 'page',
  level = 0,
): Task<PoolPage> {
  const latched = latchAtOnce(miniTransaction, page, mode, kind, level);
  if (latched) return latched;
  const address = latchOf(page, kind);
  yield* lockLatch(miniTransaction.thread, address, mode, siteOf(kind), { level });
  return keep(miniTransaction, { kind, latch: address, mode, page, isPretended: false });
}

/** InnoDB: `buf_page_get_gen`. */
export function* latchPage(
  miniTransaction: MiniTransaction,
  space: number,
  number: number,
  mode: Mode,
): Task<PoolPage> {
  return yield* latch(miniTransaction, yield* pinPage(miniTransaction, space, number), mode);
}

/** Gives a newly allocated page a frame, a file header and an X latch. */
export function* createPage(
  miniTransaction: MiniTransaction,
  id: PageId,
  pageSize: number,
  level: number = LEVEL.TREE_NODE_NEW,
): Task<PoolPage> {
  const { thread, freed } = miniTransaction;
  // A page freed earlier in this mini-transaction still has its frame.
  const again = freed.findIndex((page) => page.id.space === id.space && page.id.number === id.number);
  const page =
    again >= 0
      ? freed.splice(again, 1)[0]
      : pageIn(
          miniTransaction,
          yield* underPoolMutex(thread, () => hintFor(thread.memory, addBlock(thread, id, pageSize))),
        );
  yield* latch(miniTransaction, page, 'X', 'page', level);
  if (again >= 0) page.bytes.fill(0);
  startFileHeader(page.bytes, id);
  page.redo?.({ type: 'init', pageSize });
  page.changed = true;
  return page;
}

export function dropPage(miniTransaction: MiniTransaction, page: PoolPage): void {
  raiseModifyClock(page);
  page.redo?.({ type: 'free' });
  miniTransaction.freed.push(page);
}

function letGoAtOnce(thread: Thread, { kind, latch: address, mode, page, isPretended }: Hold): boolean {
  thread.trace?.({ kind: 'latch-released', latch: kind, page: page.id });
  return isPretended || unlockAtOnce(thread, address, mode);
}

function* letGo(thread: Thread, hold: Hold): Task {
  if (!letGoAtOnce(thread, hold)) yield* unlockLatch(hold.latch, hold.mode);
}

function takeHold({ holds }: MiniTransaction, page: PoolPage, kind: LatchKind): Hold {
  const index = holds.findIndex((hold) => hold.page === page && hold.kind === kind);
  assert(index >= 0 && (kind !== 'page' || !page.changed), 'only an unchanged page can be released early');
  const hold = holds[index];
  for (let i = index + 1; i < holds.length; i++) holds[i - 1] = holds[i];
  holds.pop();
  return hold;
}

export function releaseEarlyAtOnce(miniTransaction: MiniTransaction, page: PoolPage, kind: LatchKind): boolean {
  return (
    mayTakeFastPath(miniTransaction.thread) &&
    letGoAtOnce(miniTransaction.thread, takeHold(miniTransaction, page, kind))
  );
}

/**
 * Lets go of one latch early: the tree's once the leaf is held, or a leaf's as a scan moves on.
 * InnoDB: `mtr_t::rollback_to_savepoint`.
 */
export function* releaseEarly(miniTransaction: MiniTransaction, page: PoolPage, kind: LatchKind = 'page'): Task {
  yield* letGo(miniTransaction.thread, takeHold(miniTransaction, page, kind));
  if (miniTransaction.holds.at(-1)?.isPretended) yield enterUnlatchedLeaf(pageLatchOf(page.block));
}

/** Completes the redo buffer, and says whether the commit has anything for the log. */
function gatherChanges({ holds, redoBuffer }: MiniTransaction): boolean {
  let isChanged = false;
  for (const { page } of holds) {
    if (redoBuffer && page.before) logDifferences(page, page.before);
    isChanged ||= page.changed;
  }
  return isChanged || (redoBuffer !== null && redoBuffer.records.written.length + redoBuffer.notes.length > 0);
}

/** Needs the log mutex. */
function appendAndStamp({ thread: { memory }, holds, redoBuffer }: MiniTransaction): void {
  const lsn = redoBuffer ? appendGroup(memory, redoBuffer) : currentLsn(memory) + 1;
  setLsn(memory, lsn);
  for (const { page } of holds) {
    if (page.changed) stampPage(page.bytes, lsn);
    page.changed = false;
  }
}

function dropRedoBuffer(miniTransaction: MiniTransaction): void {
  if (miniTransaction.redoBuffer) endRedoBuffer(miniTransaction.thread.memory, miniTransaction.redoBuffer);
  miniTransaction.redoBuffer = null;
}

export function commitAtOnce(miniTransaction: MiniTransaction): boolean {
  const { thread, holds, freed } = miniTransaction;
  if (!mayTakeFastPath(thread) || freed.length > 0) return false;
  if (gatherChanges(miniTransaction)) {
    if (!enterAtOnce(thread, thread.memory.at.log, LOG_SITE)) return false;
    appendAndStamp(miniTransaction);
    exitAtOnce(thread, thread.memory.at.log);
  }
  dropRedoBuffer(miniTransaction);
  for (let hold = holds.pop(); hold; hold = holds.pop()) letGoAtOnce(thread, hold);
  return true;
}

/** InnoDB: `mtr_t::commit`. */
export function* commitMiniTransaction(miniTransaction: MiniTransaction): Task {
  const { thread, holds, freed, redoBuffer } = miniTransaction;
  if (gatherChanges(miniTransaction)) {
    const mutex = thread.memory.at.log;
    if (!enterAtOnce(thread, mutex, LOG_SITE)) yield* enterMutex(thread, mutex, LOG_SITE);
    if (redoBuffer && !thread.fastPaths) yield* pauseHalfWritten(thread.memory, redoBuffer);
    appendAndStamp(miniTransaction);
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
  dropRedoBuffer(miniTransaction);
  // Before the space latch goes, or another thread could allocate a page number that still has a frame.
  for (const page of freed.splice(0)) yield* underPoolMutex(thread, () => removeBlock(thread.memory, page.block));
  for (let hold = holds.pop(); hold; hold = holds.pop()) yield* letGo(thread, hold);
}
