/**
 * Keeping the log bounded. A checkpoint needs page latches, so nobody may wait for one while holding any. Before its
 * first latch, a mini-transaction is therefore promised room for all that it may log.
 */
import { defineStep, type Task, type Thread } from '../../threads/thread';
import type { MiniTransaction } from '../pool/mini-transaction';
import { checkpoint } from './checkpoint';
import { checkpointLsnOf, diskOf } from './disk';
import { beginDraft, LOG_ROOM, returnPromise } from './draft';
import { currentLsn } from './log';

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
export function logRoomAtOnce(mini: MiniTransaction, changeBytes: number): boolean {
  const { thread } = mini;
  const { words, at, durable } = thread.memory;
  if (!durable || mini.draft) return true;
  const bytes = Math.min(changeBytes + OVERHEAD_BYTES, Math.floor(durable.logBytes * SHARE.onePromise));
  if (usedShare(thread, Atomics.add(words, at.checkpoint + LOG_ROOM.promised, bytes) + bytes) <= SHARE.promisable) {
    mini.draft = beginDraft(bytes);
    return true;
  }
  words[wantedWord(thread)] = bytes;
  returnPromise(thread.memory, bytes);
  return false;
}

/** The promise lasts until the commit. The thread must hold no page latch. */
export function* makeLogRoom(mini: MiniTransaction, changeBytes: number): Task {
  const { thread } = mini;
  while (!logRoomAtOnce(mini, changeBytes)) {
    if (isWorthACheckpoint(thread)) yield* checkpoint(thread, () => isWorthACheckpoint(thread));
    else yield waitForRoom(thread.memory.at.checkpoint + LOG_ROOM.promised);
  }
}
