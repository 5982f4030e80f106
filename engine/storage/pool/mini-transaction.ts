/**
 * A mini-transaction is one indivisible change to some pages. It keeps every latch that it takes until it commits;
 * commit appends its redo records as one group, stamps the changed pages with the new log sequence number, and lets
 * go in reverse order.
 *
 * The steps that every row takes each have a plain call, `…AtOnce`, to try before the task of the same name.
 */
import { mayTakeFastPath } from '../../latches/faults';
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
import { type Draft, endDraft, logDifferences } from '../redo/draft';
import { appendGroup, currentLsn, LOG_SITE, pauseHalfWritten, setLsn, stampPage } from '../redo/log';
import { type Note, writeNote } from '../redo/notes';
import {
  addBlock,
  headLatchOf,
  modifyClockOf,
  pageLatchOf,
  poolMutex,
  removeBlock,
  type Sighting,
  sight,
} from './buffer-pool';
import { type Sightings, sightingsOf } from './sightings';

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
  readonly sightings: Sightings;
  readonly holds: Hold[];
  /** Frames go back to the pool only at commit. */
  readonly freed: PoolPage[];
  /** Null until the log has promised room, and always without a log. */
  draft: Draft | null;
}

const POOL_SITE = defineSite('mini-transaction', 2);
const TREE_SITE = defineSite('mini-transaction', 3);
const SPACE_SITE = defineSite('mini-transaction', 4);
const PAGE_SITE = defineSite('mini-transaction', 5);

/** Work on a page takes no step of its own, so without this a stepper could never come between a search and its leaf. */
const enterUnlatchedLeaf = defineStep('enter-unlatched-leaf', () => {});

export function beginMini(thread: Thread): MiniTransaction {
  return { thread, sightings: sightingsOf(thread.memory), holds: [], freed: [], draft: null };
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

export function pageIn(mini: MiniTransaction, { id, block, bytes, view }: Sighting): PoolPage {
  const { memory, words, trace } = mini.thread;
  const redo = memory.durable && ((change: PageChange): void => logChange(mini, id, change));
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

export function findPageAtOnce(mini: MiniTransaction, space: number, number: number): PoolPage | null {
  const held = heldPage(mini, space, number);
  if (held || !mayTakeFastPath(mini.thread)) return held;
  const seen = mini.sightings.recall(space, number);
  return seen && pageIn(mini, seen);
}

/** Fetches a page without latching it, or gives null if it has been freed. */
export function* findPage(mini: MiniTransaction, space: number, number: number): Task<PoolPage | null> {
  const page = findPageAtOnce(mini, space, number);
  if (page) return page;
  const found = yield* underPoolMutex(mini.thread, () => mini.sightings.find(space, number));
  return found && pageIn(mini, found);
}

/** Fetches a page that some other latch protects, as the tree latch does all non-leaf pages. */
export function* pinPage(mini: MiniTransaction, space: number, number: number): Task<PoolPage> {
  const page = yield* findPage(mini, space, number);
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
  mini: MiniTransaction,
  page: PoolPage,
  mode: Mode,
  kind: LatchKind = 'page',
  level = 0,
): PoolPage | null {
  const { thread, holds } = mini;
  const address = latchOf(page, kind);
  for (const hold of holds) {
    if (hold.latch !== address) continue;
    assert(hold.mode === 'X' || mode === 'S', 'an S latch cannot become an X latch');
    return hold.page;
  }
  const isPretended = kind === 'page' && skipsLatch(thread, page);
  if (!isPretended && !lockAtOnce(thread, address, mode, siteOf(kind), level)) return null;
  return keep(mini, { kind, latch: address, mode, page, isPretended });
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
  const latched = latchAtOnce(mini, page, mode, kind, level);
  if (latched) return latched;
  const address = latchOf(page, kind);
  yield* lockLatch(mini.thread, address, mode, siteOf(kind), { level });
  return keep(mini, { kind, latch: address, mode, page, isPretended: false });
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
      : pageIn(mini, yield* underPoolMutex(thread, () => sight(thread.memory, addBlock(thread, id, pageSize))));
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

export function releaseEarlyAtOnce(mini: MiniTransaction, page: PoolPage, kind: LatchKind): boolean {
  return mayTakeFastPath(mini.thread) && letGoAtOnce(mini.thread, takeHold(mini, page, kind));
}

/** Lets go of one latch early: the tree's once the leaf is held, or a leaf's as a scan moves on. */
export function* releaseEarly(mini: MiniTransaction, page: PoolPage, kind: LatchKind = 'page'): Task {
  yield* letGo(mini.thread, takeHold(mini, page, kind));
  if (mini.holds.at(-1)?.isPretended) yield enterUnlatchedLeaf(pageLatchOf(page.block));
}

/** Completes the draft, and says whether the commit has anything for the log. */
function gatherChanges({ holds, draft }: MiniTransaction): boolean {
  let isChanged = false;
  for (const { page } of holds) {
    if (draft && page.before) logDifferences(page, page.before);
    isChanged ||= page.changed;
  }
  return isChanged || (draft !== null && draft.records.written.length + draft.notes.length > 0);
}

/** Needs the log mutex. */
function appendAndStamp({ thread: { memory }, holds, draft }: MiniTransaction): void {
  const lsn = draft ? appendGroup(memory, draft) : currentLsn(memory) + 1;
  setLsn(memory, lsn);
  for (const { page } of holds) {
    if (page.changed) stampPage(page.bytes, lsn);
    page.changed = false;
  }
}

function dropDraft(mini: MiniTransaction): void {
  if (mini.draft) endDraft(mini.thread.memory, mini.draft);
  mini.draft = null;
}

export function commitAtOnce(mini: MiniTransaction): boolean {
  const { thread, holds, freed } = mini;
  if (!mayTakeFastPath(thread) || freed.length > 0) return false;
  if (gatherChanges(mini)) {
    if (!enterAtOnce(thread, thread.memory.at.log, LOG_SITE)) return false;
    appendAndStamp(mini);
    exitAtOnce(thread, thread.memory.at.log);
  }
  dropDraft(mini);
  for (let hold = holds.pop(); hold; hold = holds.pop()) letGoAtOnce(thread, hold);
  return true;
}

export function* commitMini(mini: MiniTransaction): Task {
  const { thread, holds, freed, draft } = mini;
  if (gatherChanges(mini)) {
    const mutex = thread.memory.at.log;
    if (!enterAtOnce(thread, mutex, LOG_SITE)) yield* enterMutex(thread, mutex, LOG_SITE);
    if (draft && !thread.fastPaths) yield* pauseHalfWritten(thread.memory, draft);
    appendAndStamp(mini);
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
  dropDraft(mini);
  // Before the space latch goes, or another thread could allocate a page number that still has a frame.
  for (const page of freed.splice(0)) yield* underPoolMutex(thread, () => removeBlock(thread.memory, page.block));
  for (let hold = holds.pop(); hold; hold = holds.pop()) yield* letGo(thread, hold);
}
