/**
 * The wait array: one cell for each thread that is about to sleep on a mutex or an rw-latch.
 *
 * A cell goes free -> reserved -> waiting -> signalled -> freed by its own thread. Its event stays set until the next
 * reservation, so a signal that comes before the sleep is not lost. The array has its own lock, which makes each
 * operation one step.
 */
import { assert } from '../threads/assert';
import { CELL_WORDS, type Memory, THREADS_MAX } from '../threads/memory';
import { releasePlainLock, takePlainLock } from '../threads/plain-lock';
import { defineStep, type StepKind, type Task, type Thread } from '../threads/thread';

export const REQUEST = { mutex: 1, S: 2, X: 3 } as const;

export const ARRAY = { lock: 0, cellsInUse: 1, reservationCount: 2, signalCount: 3, cells: 8 } as const;
export const CELL = { latch: 0, request: 1, thread: 2, site: 3, waiting: 4, event: 5 } as const;

/** The word of a thread's slot that holds the address of its cell. */
const OWN_CELL = 0;

export function cellAddress(memory: Memory, index: number): number {
  return memory.at.waitArray + ARRAY.cells + index * CELL_WORDS;
}

function underArrayLock(operation: StepKind['perform']): StepKind['perform'] {
  return (thread, latch, argument) => {
    const lock = thread.memory.at.waitArray + ARRAY.lock;
    takePlainLock(thread.words, lock);
    try {
      return operation(thread, latch, argument);
    } finally {
      releasePlainLock(thread.words, lock);
    }
  };
}

function ownCell(thread: Thread): number {
  return thread.words[thread.slot + OWN_CELL];
}

export const reserveCell = defineStep(
  'reserve-cell',
  underArrayLock((thread, latch, request) => {
    const { words, memory } = thread;
    let index = 0;
    while (index < THREADS_MAX && words[cellAddress(memory, index) + CELL.latch] !== 0) index++;
    assert(index < THREADS_MAX, 'the wait array has no free cell');
    const cell = cellAddress(memory, index);
    words[cell + CELL.latch] = latch;
    words[cell + CELL.request] = request;
    words[cell + CELL.thread] = thread.id;
    words[cell + CELL.site] = thread.site;
    Atomics.store(words, cell + CELL.event, 0);
    words[thread.slot + OWN_CELL] = cell;
    words[memory.at.waitArray + ARRAY.cellsInUse]++;
    words[memory.at.waitArray + ARRAY.reservationCount]++;
    return 0;
  }),
);

const giveCellBack = underArrayLock((thread) => {
  const { words, memory } = thread;
  words.fill(0, ownCell(thread), ownCell(thread) + CELL_WORDS);
  words[thread.slot + OWN_CELL] = 0;
  words[memory.at.waitArray + ARRAY.cellsInUse]--;
  return 0;
});

export const cancelCell = defineStep('cancel-cell', giveCellBack);
const freeCell = defineStep('free-cell', giveCellBack);

const beginWait = defineStep(
  'begin-wait',
  underArrayLock((thread) => {
    thread.words[ownCell(thread) + CELL.waiting] = 1;
    return 0;
  }),
);

function isEventSet(thread: Thread): boolean {
  return Atomics.load(thread.words, ownCell(thread) + CELL.event) === 1;
}

const sleep = defineStep(
  'sleep',
  (thread) => {
    while (!isEventSet(thread)) Atomics.wait(thread.words, ownCell(thread) + CELL.event, 0);
    return 0;
  },
  isEventSet,
);

export function* sleepInCell(latch: number): Task {
  yield beginWait(latch);
  yield sleep(latch);
  yield freeCell(latch);
}

/** Sets the event of every cell reserved for the latch. */
export const signal = defineStep(
  'signal',
  underArrayLock(({ words, memory }, latch) => {
    words[memory.at.waitArray + ARRAY.signalCount]++;
    for (let index = 0; index < THREADS_MAX; index++) {
      const cell = cellAddress(memory, index);
      if (words[cell + CELL.latch] !== latch) continue;
      Atomics.store(words, cell + CELL.event, 1);
      Atomics.notify(words, cell + CELL.event);
    }
    return 0;
  }),
);
