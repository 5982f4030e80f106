/**
 * The wait array: one cell for each thread that is about to sleep on a mutex or an rw-latch.
 *
 * A cell goes free -> reserved -> waiting -> signalled -> freed by its own thread. Its event stays set until the next
 * reservation, so a signal that comes before the sleep is not lost. The array has its own lock, which makes each
 * operation one step.
 */
import { assert } from '../threads/assert';
import { THREADS_MAX } from '../threads/memory';
import { underPlainLock } from '../threads/plain-lock';
import { type Action, defineStep, SLOT, type Task, type Thread } from '../threads/thread';
import { cellText } from './cell-text';
import { findDeadlock } from './cells';
import { hasFault } from './faults';
import { ARRAY, CELL, CELL_WORDS, CLOCK, cellAddress } from './layout';
import { FatalLatchError } from './trace-events';

export function underArrayLock(act: Action): Action {
  return (thread, latch, argument) =>
    underPlainLock(thread.words, thread.memory.at.waitArray + ARRAY.lock, () => act(thread, latch, argument));
}

function ownCell(thread: Thread): number {
  return thread.words[thread.slot + SLOT.cell];
}

export function occupyCell(thread: Thread, index: number, latch: number, request: number): void {
  const { words, memory } = thread;
  const cell = cellAddress(memory, index);
  words[cell + CELL.request] = request;
  words[cell + CELL.thread] = thread.id;
  words[cell + CELL.site] = thread.site;
  words[cell + CELL.reservedAt] = words[memory.at.clock + CLOCK.now];
  words[cell + CELL.latch] = latch;
  Atomics.store(words, cell + CELL.event, 0);
  words[thread.slot + SLOT.cell] = cell;
  words[memory.at.waitArray + ARRAY.cellsInUse]++;
  words[memory.at.waitArray + ARRAY.reservationCount]++;
}

export function setEvent(words: Int32Array, cell: number): void {
  Atomics.store(words, cell + CELL.event, 1);
  Atomics.notify(words, cell + CELL.event);
}

export const reserveCell = defineStep(
  'reserve-cell',
  underArrayLock((thread, latch, request) => {
    let index = 0;
    while (index < THREADS_MAX && thread.words[cellAddress(thread.memory, index) + CELL.latch] !== 0) index++;
    assert(index < THREADS_MAX, 'the wait array has no free cell');
    occupyCell(thread, index, latch, request);
  }),
);

const giveCellBack = underArrayLock((thread) => {
  const { words, memory } = thread;
  words.fill(0, ownCell(thread), ownCell(thread) + CELL_WORDS);
  words[thread.slot + SLOT.cell] = 0;
  words[memory.at.waitArray + ARRAY.cellsInUse]--;
});

export const cancelCell = defineStep('cancel-cell', giveCellBack);
const freeCell = defineStep('free-cell', giveCellBack);

function detectDeadlock(thread: Thread): void {
  const cycle = findDeadlock(thread.memory, thread.id);
  if (!cycle) return;
  const text = ['DEADLOCK of threads detected!', ...cycle.map((cell) => cellText(thread.memory, cell))].join('\n');
  if (thread.debug === 'fatal') throw new FatalLatchError(text);
  thread.trace?.({ kind: 'deadlock-detected', thread: thread.id, text });
}

const beginWait = defineStep(
  'begin-wait',
  underArrayLock((thread) => {
    thread.words[ownCell(thread) + CELL.waiting] = 1;
    if (hasFault(thread, 'reset-event-at-sleep')) Atomics.store(thread.words, ownCell(thread) + CELL.event, 0);
    if (thread.debug === 'report' || thread.debug === 'fatal') detectDeadlock(thread);
  }),
);

function isEventSet(thread: Thread): boolean {
  return Atomics.load(thread.words, ownCell(thread) + CELL.event) === 1;
}

const sleep = defineStep(
  'sleep',
  (thread) => {
    while (!isEventSet(thread)) Atomics.wait(thread.words, ownCell(thread) + CELL.event, 0);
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
  underArrayLock((thread, latch) => {
    const { words, memory } = thread;
    words[memory.at.waitArray + ARRAY.signalCount]++;
    for (let index = 0; index < THREADS_MAX; index++) {
      if (words[cellAddress(memory, index) + CELL.latch] !== latch) continue;
      setEvent(words, cellAddress(memory, index));
      if (hasFault(thread, 'wake-one')) return;
    }
  }),
);
