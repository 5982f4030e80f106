/** Filling a fresh pool from a crashed server's disk and log. No other thread runs, so nothing is latched. */
import { assert } from '../../threads/assert';
import type { Durable } from '../../threads/memory';
import type { Thread } from '../../threads/thread';
import { createTreeLatch, isRootPage } from '../btree/tree';
import { addBlock, allBlocks, findBlock, frameOf, modifyClockOf, pageIdOf } from '../buffer/buffer-pool';
import { restoreCounters } from '../counters';
import { viewOf } from '../format/bytes';
import { type Disk, diskOf, idOf, lsnOf, pagesOnDisk, readCheckpoint, savedNotes, writeCheckpoint } from '../log/disk';
import { type Group, readGroups, setLsn, stampPage } from '../log/log';
import { type LoggedUndo, readNotes, unfinishedAfter } from '../log/notes';
import { type PageRecord, readPageRecords } from '../log/records';
import { deleteEnd, deleteStart, reorganize } from '../page/lists';
import { type Page, type PageChange, recreatePage, startFileHeader } from '../page/page';
import { deleteRecord, insertRecord } from '../page/records';
import { createSpaceLatch } from '../space/space';
import type { PageId } from '../trace-events';

/** Why a record is not replayed: its page has the change, is freed later in the log, or is made anew later in its group. */
export type SkipReason = 'on-disk' | 'freed-later' | 'made-later';

/** A redo record's `lsn` is where its group starts. A record about a statement has no page. */
export type ReplayEvent =
  | { kind: 'disk-read'; pages: number; checkpointLsn: number; endLsn: number }
  | {
      kind: 'redo';
      lsn: number;
      type: string;
      page: PageId | null;
      bytes: number;
      applied: boolean;
      skipped?: SkipReason;
    }
  | { kind: 'torn-tail'; lsn: number; bytes: number };

type Report = (event: ReplayEvent) => void;
/** Whether a page as it was at an LSN is freed by a later group. Such pages are left out, so the rest always fit. */
type IsDoomed = (page: PageId, lsn: number) => boolean;

const nameOf = ({ space, number }: PageId): string => `${space}:${number}`;

function findDoomed(groups: readonly Group[]): IsDoomed {
  const freedAt = new Map<string, number>();
  const dropped = new Set<number>();
  for (const { records, endLsn } of groups) {
    for (const { page, change } of readPageRecords(records)) {
      if (change.type === 'free') freedAt.set(nameOf(page), endLsn);
      if (change.type === 'drop-space') dropped.add(page.space);
      // A page that is freed and made again in one group outlives that group.
      if (change.type === 'init' && freedAt.get(nameOf(page)) === endLsn) freedAt.set(nameOf(page), endLsn - 1);
    }
  }
  return (page, lsn) => dropped.has(page.space) || lsn <= (freedAt.get(nameOf(page)) ?? -1);
}

function loadPages(thread: Thread, disk: Disk, isDoomed: IsDoomed): number {
  const { memory } = thread;
  for (const copy of pagesOnDisk(disk)) {
    const id = idOf(copy);
    if (isDoomed(id, lsnOf(copy))) continue;
    const frame = frameOf(memory, findBlock(memory, id.space, id.number) || addBlock(thread, id, copy.length));
    if (lsnOf(copy) > lsnOf(frame)) frame.set(copy);
  }
  return allBlocks(memory).length;
}

function apply(page: Page, change: PageChange): void {
  if (change.type === 'init') startFileHeader(page.bytes.fill(0), page.id);
  else if (change.type === 'write') page.bytes.set(change.bytes, change.at);
  else if (change.type === 'create') recreatePage(page, change.shape);
  else if (change.type === 'reorganize') reorganize(page, change.shape);
  else if (change.type === 'delete') deleteRecord(page, change.shape, change.origin);
  else if (change.type === 'delete-end') deleteEnd(page, change.origin, change.shape);
  else if (change.type === 'delete-start') deleteStart(page, change.origin, change.shape);
  else if (change.type === 'insert')
    assert(insertRecord(page, change.shape, change.cursor, change.record) !== null, 'a logged insert did not fit');
}

/** Gives the page's bytes, or the reason for leaving it alone. InnoDB: `recv_recover_page`. */
function replayRecord(thread: Thread, { page: id, change }: PageRecord, endLsn: number): Uint8Array | SkipReason {
  const { memory, words } = thread;
  const block =
    findBlock(memory, id.space, id.number) || (change.type === 'init' ? addBlock(thread, id, change.pageSize) : 0);
  if (block === 0) return 'made-later';
  const bytes = frameOf(memory, block);
  if (lsnOf(bytes) >= endLsn) return 'on-disk';
  apply({ id, bytes, view: viewOf(bytes), words, clock: modifyClockOf(block), trace: null, changed: false }, change);
  return bytes;
}

function replayGroup(thread: Thread, { lsn, endLsn, records, notes }: Group, isDoomed: IsDoomed, report: Report): void {
  const changed = new Set<Uint8Array>();
  for (const record of readPageRecords(records)) {
    const { page, change, bytes } = record;
    const outcome = isDoomed(page, endLsn) ? 'freed-later' : replayRecord(thread, record, endLsn);
    const skipped = typeof outcome === 'string' ? outcome : undefined;
    if (typeof outcome !== 'string') changed.add(outcome);
    report({ kind: 'redo', lsn, type: change.type, page, bytes, applied: !skipped, skipped });
  }
  for (const frame of changed) stampPage(frame, endLsn);
  for (const { note, bytes } of readNotes(notes))
    report({ kind: 'redo', lsn, type: note.type, page: null, bytes, applied: true });
}

function createHeadLatches(thread: Thread): void {
  for (const block of allBlocks(thread.memory)) {
    if (pageIdOf(thread.memory, block).number === 0) createSpaceLatch(thread, block);
    else if (isRootPage(frameOf(thread.memory, block))) createTreeLatch(thread, block);
  }
}

/**
 * Only reads the crashed disk. Returns the undo of the unfinished transactions.
 * InnoDB: `recv_recovery_from_checkpoint_start`.
 */
export function replayLog(thread: Thread, crashed: Durable, report: Report): Map<number, LoggedUndo[]> {
  const { memory } = thread;
  const disk = diskOf(crashed);
  const last = readCheckpoint(disk);
  const { groups, tornBytes } = readGroups(disk, last.lsn);
  const endLsn = groups.at(-1)?.endLsn ?? last.lsn;
  const isDoomed = findDoomed(groups);
  report({ kind: 'disk-read', pages: loadPages(thread, disk, isDoomed), checkpointLsn: last.lsn, endLsn });
  for (const group of groups) replayGroup(thread, group, isDoomed, report);
  if (tornBytes > 0) report({ kind: 'torn-tail', lsn: endLsn, bytes: tornBytes });

  createHeadLatches(thread);
  for (const { counters } of [last, ...groups.slice(-1)]) restoreCounters(memory, counters);
  setLsn(memory, endLsn);
  if (memory.durable)
    writeCheckpoint(diskOf(memory.durable), { ...last, lsn: endLsn, undoBytes: 0, undoBytesCompacted: 0 });
  return unfinishedAfter([savedNotes(disk, last), ...groups.map(({ notes }) => notes)]);
}
