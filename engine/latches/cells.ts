/** Reading the wait array from outside: who waits for what, whether they need to, and who is in their way. */
import { type Memory, THREADS_MAX } from '../threads/memory';
import { holdsOf } from './holds';
import {
  ARRAY,
  CELL,
  CLOCK,
  cellAddress,
  MUTEX,
  type Request,
  RW_LATCH,
  requestNamed,
  TICKS_PER_SECOND,
  WRITER,
} from './layout';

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

export function isWaitArrayValid(memory: Memory): boolean {
  return readCells(memory).length === memory.words[memory.at.waitArray + ARRAY.cellsInUse];
}

type Wish = Pick<Cell, 'latch' | 'request' | 'thread'>;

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

/** A cell that is not waiting yet, or has been signalled, is a dead end. So a lost wake-up is no deadlock. */
export function findDeadlock(memory: Memory, thread: number): Cell[] | null {
  const asleep = readCells(memory).filter(({ isWaiting, isEventSet }) => isWaiting && !isEventSet);
  const cellsOf = (id: number): Cell[] => asleep.filter((cell) => cell.thread === id);
  return findCycle(thread, (id) => cellsOf(id).flatMap((cell) => blockersOf(memory, cell)))?.flatMap(cellsOf) ?? null;
}
