/**
 * The wait array: one cell for each thread that is about to sleep on a mutex or an rw-latch.
 *
 * A cell goes free -> reserved -> waiting -> signalled -> freed by its own thread. Its event stays set until the next
 * reservation, so a signal that comes before the sleep is not lost. The array has its own lock, which makes each
 * operation one step.
 *
 * The steps come first. Then the array is read from outside, to find who waits for what and who is in their way, and
 * last it is put in the words that the server prints.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, from `sync0arr.c`. The array is `sync_array_t`.
 */
import { assert } from '../threads/assert';
import { type Memory, nameOfId, THREADS_MAX } from '../threads/memory';
import { underPlainLock } from '../threads/os-sync';
import { type Action, defineStep, SLOT, type Task, type Thread } from '../threads/thread';
import { hasFault } from './faults';
import { FatalLatchError, holdsOf } from './holds';
import {
  ARRAY,
  CELL,
  CELL_WORDS,
  CLOCK,
  cellAddress,
  MUTEX,
  type Request,
  RW_LATCH,
  requestNamed,
  TICKS_PER_SECOND,
  WRITER,
} from './layout';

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

/** InnoDB: `os_event_set`. */
export function setEvent(words: Int32Array, cell: number): void {
  Atomics.store(words, cell + CELL.event, 1);
  Atomics.notify(words, cell + CELL.event);
}

/** Takes the lowest free cell. InnoDB: `sync_array_reserve_cell`. */
export const reserveCell = defineStep(
  'reserve-cell',
  underArrayLock((thread, latch, request) => {
    let index = 0;
    while (index < THREADS_MAX && thread.words[cellAddress(thread.memory, index) + CELL.latch] !== 0) index++;
    assert(index < THREADS_MAX, 'the wait array has no free cell');
    occupyCell(thread, index, latch, request);
  }),
);

/** InnoDB: `sync_array_free_cell`. */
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

/** InnoDB: `sync_array_wait_event`. */
export function* sleepInCell(latch: number): Task {
  yield beginWait(latch);
  yield sleep(latch);
  yield freeCell(latch);
}

/** Sets the event of every cell reserved for the latch. InnoDB: `sync_array_signal_object`. */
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

/** InnoDB: `sync_cell_t`. */
export interface Cell {
  readonly index: number;
  readonly latch: number;
  readonly request: Request;
  readonly thread: number;
  readonly site: number;
  readonly isWaiting: boolean;
  readonly isEventSet: boolean;
  readonly seconds: number;
}

/** The reserved cells, lowest first. */
export function readCells(memory: Memory): Cell[] {
  const { words } = memory;
  const cells: Cell[] = [];
  for (let index = 0; index < THREADS_MAX; index++) {
    const at = cellAddress(memory, index);
    const latch = words[at + CELL.latch];
    if (latch === 0) continue;
    cells.push({
      index,
      latch,
      request: requestNamed(words[at + CELL.request]),
      thread: words[at + CELL.thread],
      site: words[at + CELL.site],
      isWaiting: words[at + CELL.waiting] === 1,
      isEventSet: words[at + CELL.event] === 1,
      seconds: (words[memory.at.clock + CLOCK.now] - words[at + CELL.reservedAt]) / TICKS_PER_SECOND,
    });
  }
  return cells;
}

type Wish = Pick<Cell, 'latch' | 'request' | 'thread'>;

/** InnoDB: `sync_arr_cell_can_wake_up`. */
export function isGrantable({ words }: Memory, { latch, request, thread }: Wish): boolean {
  if (request === 'mutex') return words[latch + MUTEX.word] === 0;
  const writer = words[latch + RW_LATCH.writer];
  if (request === 'S') return writer === WRITER.none;
  const isOwnClaim = writer === WRITER.waitExclusive && words[latch + RW_LATCH.writerThread] === thread + 1;
  return words[latch + RW_LATCH.readers] === 0 && (writer === WRITER.none || isOwnClaim);
}

/** The threads that hold a latch in one mode, once for each hold. */
export function holdersOf(memory: Memory, latch: number, mode: Request): number[] {
  return Array.from({ length: THREADS_MAX }, (_, id) =>
    holdsOf(memory, id).flatMap((hold) => (hold.latch === latch && hold.mode === mode ? [id] : [])),
  ).flat();
}

/** A thread can block itself. A hold with a pass value blocks nobody here, since another thread will end it. */
export function blockersOf(memory: Memory, { latch, request, thread }: Wish): number[] {
  const { words } = memory;
  if (request === 'mutex')
    return words[latch + MUTEX.word] && words[latch + MUTEX.owner] ? [words[latch + MUTEX.owner] - 1] : [];
  const hasWriter = words[latch + RW_LATCH.writer] !== WRITER.none && words[latch + RW_LATCH.pass] === 0;
  const writers = hasWriter ? [words[latch + RW_LATCH.writerThread] - 1] : [];
  if (request === 'S') return writers;
  return [...new Set([...writers.filter((id) => id !== thread), ...holdersOf(memory, latch, 'S')])];
}

/** A way from a thread back to itself, each thread on it waiting for the next, or null. */
export function findCycle(from: number, waitsFor: (thread: number) => readonly number[]): number[] | null {
  const visited = new Set<number>();
  const search = (path: number[]): number[] | null => {
    for (const blocker of waitsFor(path[path.length - 1])) {
      if (blocker === from) return path;
      const cycle = visited.size < visited.add(blocker).size ? search([...path, blocker]) : null;
      if (cycle) return cycle;
    }
    return null;
  };
  return search([from]);
}

/**
 * A cell that is not waiting yet, or has been signalled, is a dead end. So a lost wake-up is no deadlock. InnoDB:
 * `sync_array_detect_deadlock`.
 */
function findDeadlock(memory: Memory, thread: number): Cell[] | null {
  const asleep = readCells(memory).filter(({ isWaiting, isEventSet }) => isWaiting && !isEventSet);
  const cellsOf = (id: number): Cell[] => asleep.filter((cell) => cell.thread === id);
  return findCycle(thread, (id) => cellsOf(id).flatMap((cell) => blockersOf(memory, cell)))?.flatMap(cellsOf) ?? null;
}

export const addressText = (address: number): string => `0x${(address * 4).toString(16)}`;
export const siteText = (site: number): string => nameOfId(site) ?? 'unknown line 0';

function mutexLines({ words }: Memory, mutex: number): string[] {
  return [
    `Mutex at ${addressText(mutex)} created file ${siteText(words[mutex + MUTEX.createSite])}, lock var ${words[mutex + MUTEX.word]}`,
    `Last time reserved in file ${siteText(words[mutex + MUTEX.grantSite])}, waiters flag ${words[mutex + MUTEX.waiters]}`,
  ];
}

function rwLatchLines({ words }: Memory, { latch, request }: Cell): string[] {
  const field = (name: keyof typeof RW_LATCH): number => words[latch + RW_LATCH[name]];
  const mode = field('writer') === WRITER.exclusive ? 'exclusive' : 'wait exclusive';
  return [
    `${request}-lock on RW-latch at ${addressText(latch)} created in file ${siteText(field('createSite'))}`,
    ...(field('writer') === WRITER.none
      ? []
      : [`a writer (thread id ${field('writerThread') - 1}) has reserved it in mode ${mode}`]),
    `number of readers ${field('readers')}, waiters flag ${field('waiters')}`,
    `Last time read locked in file ${siteText(field('sharedSite'))}`,
    `Last time write locked in file ${siteText(field('exclusiveSite'))}`,
  ];
}

/** "wait has ended" is also printed for a wait that has not begun. InnoDB: `sync_array_cell_print`. */
export function cellText(memory: Memory, cell: Cell): string {
  return [
    `--Thread ${cell.thread} has waited at ${siteText(cell.site)} for ${cell.seconds.toFixed(2)} seconds the semaphore:`,
    ...(cell.request === 'mutex' ? mutexLines(memory, cell.latch) : rwLatchLines(memory, cell)),
    ...(cell.isWaiting ? [] : ['wait has ended']),
    ...(cell.isEventSet ? ['wait is ending'] : []),
  ].join('\n');
}

/** InnoDB: `sync_array_print_info`. */
export function waitArrayText(memory: Memory): string {
  const count = (field: number): number => memory.words[memory.at.waitArray + field] >>> 0;
  const head = `OS WAIT ARRAY INFO: reservation count ${count(ARRAY.reservationCount)}, signal count ${count(ARRAY.signalCount)}`;
  return [head, ...readCells(memory).map((cell) => cellText(memory, cell))].join('\n');
}
