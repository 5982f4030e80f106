/**
 * Keeping the redo log bounded.
 *
 * A checkpoint frees the log up to the LSN at which it began. It copies every page that differs from the disk, saves
 * the undo of unfinished transactions, and then moves the checkpoint record. Others go on working, and a kill at any
 * point leaves the previous checkpoint good: a page is staged whole before its old copy is overwritten.
 *
 * A checkpoint needs page latches, so nobody may wait for one while holding any. Before its first latch, a
 * mini-transaction is therefore promised room for all that it may log, and runs a checkpoint itself if there is none.
 */
import { assert } from '../../threads/assert';
import { isPlainLockFree, releasePlainLock, takePlainLock } from '../../threads/os-sync';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { allBlocks, frameOf, frameOffsetOf, hintFor, pageIdOf } from '../buffer/buffer-pool';
import { readCounters } from '../counters';
import { ByteWriter } from '../log/codec';
import {
  type Checkpoint,
  checkpointLsnOf,
  type Disk,
  declarePage,
  diskOf,
  idOf,
  lsnOf,
  pageOnDisk,
  readCheckpoint,
  savedNotes,
  writeCheckpoint,
} from '../log/disk';
import { beginRedoBuffer, copyNotes, currentLsn, LOG_ROOM, returnPromise, settledLsn } from '../log/log';
import { unfinishedNotes } from '../log/notes';
import { isSamePage } from '../trace-events';
import {
  beginMiniTransaction,
  commitMiniTransaction,
  latch,
  type MiniTransaction,
  pageIn,
  underPoolMutex,
} from './mini-transaction';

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
  const miniTransaction = beginMiniTransaction(thread);
  const { bytes } = yield* latch(miniTransaction, pageIn(miniTransaction, hintFor(memory, block)), 'S');
  const id = yield* underPoolMutex(thread, () => pageIdOf(memory, block));
  const staged = disk.pages.subarray(disk.stagingOffset, disk.stagingOffset + bytes.length);
  staged.set(bytes);
  // A dropped tablespace gives up its frames without their latches, so the frame may have been wiped meanwhile.
  const isKept = id.space !== 0 && isSamePage(id, yield* underPoolMutex(thread, () => pageIdOf(memory, block)));
  yield* commitMiniTransaction(miniTransaction);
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

/**
 * One runs at a time; `isNeeded` is asked when its turn has come. The thread must hold no page latch.
 * InnoDB: `log_checkpoint`.
 */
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

/** In pages' worth. A leaf change logs a record and its old version; a reshape copies records on several levels. */
export const LOG_PAGES = { leaf: 1, reshape: 6 } as const;

const OVERHEAD_BYTES = 2048;
/** Shares of the log. The last quarter is never promised, and takes up a change that logs more than was foreseen. */
const SHARE = { promisable: 3 / 4, onePromise: 1 / 2, worthACheckpoint: 1 / 4 } as const;
const NAP_MILLISECONDS = 1;

function usedShare({ memory }: Thread, extraBytes = 0): number {
  const { durable } = memory;
  if (!durable) return 0;
  const checkpointLsn = checkpointLsnOf(diskOf(durable));
  return (currentLsn(memory) - checkpointLsn + extraBytes) / durable.logBytes;
}

const wantedWord = ({ memory, id }: Thread): number => memory.at.checkpoint + LOG_ROOM.wanted + id;
const isWorthACheckpoint = (thread: Thread): boolean => usedShare(thread) > SHARE.worthACheckpoint;

function mayAskAgain(thread: Thread, promised: number): boolean {
  const bytes = Atomics.load(thread.words, promised) + thread.words[wantedWord(thread)];
  return isWorthACheckpoint(thread) || usedShare(thread, bytes) <= SHARE.promisable;
}

const waitForRoom = defineStep(
  'wait-for-log-room',
  (thread, promised) => {
    const { words, at } = thread.memory;
    Atomics.add(words, at.checkpoint + LOG_ROOM.waiters, 1);
    while (!mayAskAgain(thread, promised)) Atomics.wait(words, promised, words[promised], NAP_MILLISECONDS);
    Atomics.sub(words, at.checkpoint + LOG_ROOM.waiters, 1);
  },
  mayAskAgain,
);

/** The plain call that comes before `makeLogRoom`. It declines if the log is too full. */
export function logRoomAtOnce(miniTransaction: MiniTransaction, changeBytes: number): boolean {
  const { thread } = miniTransaction;
  const { words, at, durable } = thread.memory;
  if (!durable || miniTransaction.redoBuffer) return true;
  const bytes = Math.min(changeBytes + OVERHEAD_BYTES, Math.floor(durable.logBytes * SHARE.onePromise));
  if (usedShare(thread, Atomics.add(words, at.checkpoint + LOG_ROOM.promised, bytes) + bytes) <= SHARE.promisable) {
    miniTransaction.redoBuffer = beginRedoBuffer(bytes);
    return true;
  }
  words[wantedWord(thread)] = bytes;
  returnPromise(thread.memory, bytes);
  return false;
}

/** The promise lasts until the commit. The thread must hold no page latch. InnoDB: `log_free_check`. */
export function* makeLogRoom(miniTransaction: MiniTransaction, changeBytes: number): Task {
  const { thread } = miniTransaction;
  while (!logRoomAtOnce(miniTransaction, changeBytes)) {
    if (isWorthACheckpoint(thread)) yield* checkpoint(thread, () => isWorthACheckpoint(thread));
    else yield waitForRoom(thread.memory.at.checkpoint + LOG_ROOM.promised);
  }
}
