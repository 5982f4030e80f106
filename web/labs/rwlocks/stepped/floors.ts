/** Where each thread stands at a lock that is taken step by step, read from the lock's fields and the thread's next step. */
import { sum } from 'd3-array';
import type { Outline } from '../../latches/worker';
import { type Figure, type Floor, floorOf } from '../floor/floor';
import type { Needs } from '../floor/plan';
import type { LatchView, StageView, ThreadView } from '../worker';

/** The threads that ever come to one lock, and those of them that read it or may sleep there. Seats follow these lists. */
export interface Cast {
  readonly outlines: readonly Outline[];
  readonly visitors: readonly number[];
  readonly readers: readonly number[];
  readonly sleepers: readonly number[];
  /** Those whose last operation is on this lock. */
  readonly finishers: readonly number[];
  readonly prefersWriters: boolean;
}

const DONE = 'done';

/** An outline names the lock after the verb, as in "read A", only where there are two. */
const isOn = (name: string, operation = ''): boolean => (operation.split(' ')[1] ?? name) === name;

/** What each verb adds to a thread's holds. */
const HOLDS_ADDED: Readonly<Record<string, number>> = { read: 1, write: 1, S: 1, X: 1, unlock: -1 };
const holdsAddedBy = (operation: string): number => HOLDS_ADDED[operation.split(' ')[0]] ?? 0;

export function castOf(outlines: readonly Outline[], { latches }: StageView, lock: number): Cast {
  const isHere = (operation?: string): boolean => isOn(latches[lock].name, operation);
  const taking = (...steps: string[]): number[] =>
    outlines.flatMap(({ lines, operations }, thread) =>
      lines.some((line) => steps.includes(line.step) && isHere(operations[line.operation])) ? [thread] : [],
    );
  const readers = taking('add-reader', 'try-s');
  return {
    outlines,
    visitors: taking('lock', 'guard-enter'),
    readers,
    // Readers sleep behind writers.
    sleepers: taking('cond-wait', 'reserve-cell').sort(
      (a, b) => Number(readers.includes(a)) - Number(readers.includes(b)),
    ),
    finishers: [...outlines.keys()].filter((thread) => isHere(outlines[thread].operations.at(-1))),
    prefersWriters: outlines.some(({ lines }) => lines.some(({ step }) => step === 'wake-readers')),
  };
}

export function needsOf({ visitors, readers, sleepers }: Cast): Needs {
  const { length } = visitors;
  return { lobby: length, bay: sleepers.length, inside: readers.length, exit: length, isStepped: true };
}

/** The figure of a thread that is asking for the lock or has just left it, as against one that holds it. */
function passerBy(cast: Cast, view: StageView, floor: Floor, thread: ThreadView, depth: number): Figure | null {
  const { id, status, next, wait, operation } = thread;
  const { operations, role } = cast.outlines[id];
  const own = { thread: id, depth, mode: thread.mode ?? 'X', seat: cast.visitors.indexOf(id), isAsleep: false, wait };
  if (status === 'finished') {
    const mode = role.includes('writer') ? 'X' : 'S';
    return cast.finishers.includes(id) ? { ...own, mode, zone: 'exit', remark: DONE } : null;
  }
  if (thread.latch !== floor.name) return null;
  const isHere = (each: string): boolean => isOn(floor.name, each);
  const heldBefore = sum(operations.slice(0, operation).filter(isHere), holdsAddedBy);
  if (holdsAddedBy(operations[operation]) <= 0) {
    const hasLeft = depth < heldBefore || operations[operation] === 'destroy';
    return hasLeft ? { ...own, zone: 'exit', remark: next?.endsWith('signal') ? 'to signal' : undefined } : null;
  }
  if (depth > heldBefore) return null;
  const cell = view.cells.find((each) => each.thread === id);
  if (cell || next === 'relock') {
    const remark = cell && cell.state !== 'signalled' ? undefined : 'woken';
    const seat = cell?.index ?? cast.sleepers.indexOf(id);
    return { ...own, zone: 'bay', seat, isAsleep: status === 'asleep', remark };
  }
  if (floor.keyHolder === id) return { ...own, zone: 'door', seat: 0 };
  const held = thread.holds.at(0)?.latch;
  return {
    ...own,
    zone: 'lobby',
    remark: status === 'trying' ? 'trying' : depth > 0 ? 'again' : held && `has ${held}`,
  };
}

function holders(cast: Cast, { id, holds, wait }: ThreadView, latch: LatchView): Figure[] {
  const own = holds.filter((hold) => hold.latch === latch.name);
  return own.map(({ mode }, depth) => ({
    thread: id,
    depth,
    mode: mode === 'S' ? 'S' : 'X',
    zone: 'inside',
    seat: mode === 'S' ? 1 + cast.readers.indexOf(id) : 0,
    isAsleep: false,
    wait: wait?.latch === latch.name && (wait.where === 'mutex' || wait.where === 'guard') ? wait : null,
  }));
}

export function floorAt(cast: Cast, view: StageView, lock: number): Floor {
  const latch = view.latches[lock];
  const floor = floorOf(latch, [], cast.prefersWriters);
  const figures = view.threads.flatMap((thread) => {
    const inside = holders(cast, thread, latch);
    return inside.concat(passerBy(cast, view, floor, thread, inside.length) ?? []);
  });
  return { ...floor, figures };
}

/** For a moment within a step, when the key is gone too briefly to be worth a note under every thread. */
export function withoutKeyWaits(floor: Floor): Floor {
  const figures = floor.figures.map((figure) => (figure.isAsleep ? figure : { ...figure, wait: null }));
  return { ...floor, figures };
}

/** A thread that has finished stays in view only while it is the last to have moved. */
export function withoutFinished(floor: Floor, mover: number | null): Floor {
  return { ...floor, figures: floor.figures.filter(({ remark, thread }) => remark !== DONE || thread === mover) };
}
