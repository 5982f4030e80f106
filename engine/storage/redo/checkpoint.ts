/**
 * A checkpoint frees the log up to the LSN at which it began. It copies every page that differs from the disk, saves
 * the undo of unfinished statements, and then moves the checkpoint record. Others go on working, and a kill at any
 * point leaves the previous checkpoint good: a page is staged whole before its old copy is overwritten.
 */
import { assert } from '../../threads/assert';
import { isPlainLockFree, releasePlainLock, takePlainLock } from '../../threads/plain-lock';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { ByteWriter } from '../codec';
import { isSamePage } from '../marks';
import { allBlocks, frameOf, frameOffsetOf, pageIdOf, sight } from '../pool/buffer-pool';
import { beginMini, commitMini, latch, pageIn, underPoolMutex } from '../pool/mini-transaction';
import { readCounters } from '../table/dictionary';
import {
  type Checkpoint,
  type Disk,
  declarePage,
  diskOf,
  idOf,
  lsnOf,
  pageOnDisk,
  readCheckpoint,
  savedNotes,
  writeCheckpoint,
} from './disk';
import { LOG_ROOM } from './draft';
import { copyNotes, settledLsn } from './log';
import { unfinishedNotes } from './notes';

type SavedUndo = Pick<Checkpoint, 'undoArea' | 'undoBytes' | 'undoBytesCompacted'>;

const beginCheckpoint = defineStep(
  'begin-checkpoint',
  ({ words }, lock) => takePlainLock(words, lock),
  ({ words }, lock) => isPlainLockFree(words, lock),
);
const finishPageWrite = defineStep('finish-page-write', () => {});
const recordCheckpoint = defineStep('record-checkpoint', () => {});

/** Needs no latch: a change from before the checkpoint began has already stamped its page. */
function isClean({ memory }: Thread, disk: Disk, block: number): boolean {
  const id = pageIdOf(memory, block);
  const copy = pageOnDisk(disk, frameOffsetOf(memory, block));
  return copy ? isSamePage(idOf(copy), id) && lsnOf(copy) === lsnOf(frameOf(memory, block)) : id.space === 0;
}

/** Gives null if the block is free, or its page has no logged change yet. */
function* stage(thread: Thread, disk: Disk, block: number): Task<Uint8Array | null> {
  const { memory } = thread;
  const mini = beginMini(thread);
  const { bytes } = yield* latch(mini, pageIn(mini, sight(memory, block)), 'S');
  const id = yield* underPoolMutex(thread, () => pageIdOf(memory, block));
  const staged = disk.pages.subarray(disk.stagingOffset, disk.stagingOffset + bytes.length);
  staged.set(bytes);
  // A dropped tablespace gives up its frames without their latches, so the frame may have been wiped meanwhile.
  const isKept = id.space !== 0 && isSamePage(id, yield* underPoolMutex(thread, () => pageIdOf(memory, block)));
  yield* commitMini(mini);
  return isKept && lsnOf(staged) > 0 ? staged : null;
}

function* copyBlock(thread: Thread, disk: Disk, block: number): Task {
  const home = frameOffsetOf(thread.memory, block);
  const staged = yield* stage(thread, disk, block);
  if (staged) declarePage(disk, disk.stagingOffset, staged.length);
  declarePage(disk, home, 0);
  if (!staged) return;
  const half = staged.length / 2;
  disk.pages.set(staged.subarray(0, half), home);
  if (!thread.fastPaths) yield finishPageWrite(block);
  disk.pages.set(staged.subarray(half), home + half);
  declarePage(disk, home, staged.length);
  declarePage(disk, disk.stagingOffset, 0);
}

/** Notes are appended until they have doubled; then those that still matter move to the other area. */
function saveUndo(disk: Disk, last: Checkpoint, lsn: number): SavedUndo {
  const added = new ByteWriter();
  copyNotes(disk, last.lsn, lsn, added);
  const area = disk.undoAreas[last.undoArea];
  const undoBytes = last.undoBytes + added.length;
  if (undoBytes <= Math.min(2 * last.undoBytesCompacted, area.length)) {
    area.set(added.bytes, last.undoBytes);
    return { undoArea: last.undoArea, undoBytes, undoBytesCompacted: last.undoBytesCompacted };
  }
  const kept = unfinishedNotes(new ByteWriter().raw(savedNotes(disk, last)).append(added).bytes);
  assert(kept.length <= area.length, 'the disk has no room for the undo of the unfinished statements');
  disk.undoAreas[1 - last.undoArea].set(kept);
  return { undoArea: 1 - last.undoArea, undoBytes: kept.length, undoBytesCompacted: kept.length };
}

/** One runs at a time; `isNeeded` is asked when its turn has come. The thread must hold no page latch. */
export function* checkpoint(thread: Thread, isNeeded = (): boolean => true): Task {
  const { memory } = thread;
  if (!memory.durable) return;
  const disk = diskOf(memory.durable);
  const lock = memory.at.checkpoint + LOG_ROOM.lock;
  yield beginCheckpoint(lock);
  try {
    if (!isNeeded()) return;
    const last = readCheckpoint(disk);
    const lsn = yield* settledLsn(thread);
    for (const block of yield* underPoolMutex(thread, () => allBlocks(memory))) {
      if (!isClean(thread, disk, block)) yield* copyBlock(thread, disk, block);
    }
    const undo = saveUndo(disk, last, lsn);
    if (!thread.fastPaths) yield recordCheckpoint(lock);
    writeCheckpoint(disk, { lsn, number: last.number + 1, counters: readCounters(memory), ...undo });
  } finally {
    releasePlainLock(thread.words, lock);
  }
}
