/**
 * The metadata lock, one for the whole server. Statements that use tables share it, and DDL takes it alone.
 *
 * Each thread counts its shares in a cache line of its own, so sharing contends for nothing. A sharer raises its count
 * and then looks for an owner; DDL names itself the owner and then looks at the counts. One of the two always sees the
 * other. New sharers wait behind an owner that is itself still waiting, so DDL cannot starve.
 */
import { assertNoLevelsHeld } from '../../latches/reports';
import type { RegionSizes } from '../../threads/memory';
import { type Memory, THREADS_MAX } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';

export const TABLE_LOCK_REGIONS: RegionSizes = { tableLocks: 64 + THREADS_MAX * 16 };

declare module '../../threads/memory' {
  interface Regions {
    tableLocks: number;
  }
}

export type TableLockMode = 'shared' | 'exclusive';

/** `owner` is a thread's id plus one, or 0. `changes` is what waiters sleep on. */
const LOCK = { owner: 0, changes: 16, shares: 64 } as const;
const SHARE_STRIDE = 16;
const THREAD_IDS = [...Array(THREADS_MAX).keys()];

const sharesOf = ({ at }: Memory, id: number): number => at.tableLocks + LOCK.shares + id * SHARE_STRIDE;
const ownerOf = ({ words, at }: Memory): number => Atomics.load(words, at.tableLocks + LOCK.owner);
const isSharing = (memory: Memory, id: number): boolean => Atomics.load(memory.words, sharesOf(memory, id)) > 0;

/** The owner waits for the other threads' shares to end, and everybody else for the owner. */
function mayGoOn({ memory, id }: Thread): boolean {
  const owner = ownerOf(memory);
  return owner === id + 1 ? !THREAD_IDS.some((other) => other !== id && isSharing(memory, other)) : owner === 0;
}

const waitForTableLock = defineStep(
  'wait-for-table-lock',
  (thread, lock) => {
    for (;;) {
      const seen = Atomics.load(thread.words, lock + LOCK.changes);
      if (mayGoOn(thread)) return;
      Atomics.wait(thread.words, lock + LOCK.changes, seen);
    }
  },
  mayGoOn,
);

function announceChange({ words, at }: Memory): void {
  Atomics.add(words, at.tableLocks + LOCK.changes, 1);
  Atomics.notify(words, at.tableLocks + LOCK.changes);
}

function endShare({ memory, words, id }: Thread): void {
  Atomics.sub(words, sharesOf(memory, id), 1);
  if (ownerOf(memory) !== 0) announceChange(memory);
}

function tryShare(thread: Thread): boolean {
  const { memory, words, id } = thread;
  const wasSharing = Atomics.add(words, sharesOf(memory, id), 1) > 0;
  if (wasSharing || ownerOf(memory) === 0) return true;
  endShare(thread);
  return false;
}

function* shared<Result>(thread: Thread, task: Task<Result>): Task<Result> {
  while (!tryShare(thread)) yield waitForTableLock(thread.memory.at.tableLocks);
  try {
    return yield* task;
  } finally {
    endShare(thread);
  }
}

function* exclusive<Result>(thread: Thread, task: Task<Result>): Task<Result> {
  const { memory, words, id } = thread;
  const lock = memory.at.tableLocks;
  while (Atomics.compareExchange(words, lock + LOCK.owner, 0, id + 1) !== 0) yield waitForTableLock(lock);
  try {
    if (!mayGoOn(thread)) yield waitForTableLock(lock);
    return yield* task;
  } finally {
    Atomics.store(words, lock + LOCK.owner, 0);
    announceChange(memory);
  }
}

/** It comes before every latch and every other lock. A thread's own statements never wait for each other. */
export function underTableLock<Result>(thread: Thread, mode: TableLockMode, task: Task<Result>): Task<Result> {
  if (ownerOf(thread.memory) === thread.id + 1) return task;
  assertNoLevelsHeld(thread, 'strict');
  return mode === 'shared' ? shared(thread, task) : exclusive(thread, task);
}

/** The threads that share the lock, own it, or have claimed it and wait for the sharers. */
export function tableLockHolders(memory: Memory): number[] {
  return THREAD_IDS.filter((id) => isSharing(memory, id) || ownerOf(memory) === id + 1);
}
