/** What one thread is doing, read from memory and from the step that it is about to take. */

import { holdsOf } from '../../latches/holds';
import { MUTEX, PRLOCK, type Request, RW_LATCH } from '../../latches/layout';
import { blockersOf, type Cell, holdersOf } from '../../latches/wait-array';
import { conditionOf, waitersOn } from '../../threads/os-sync';
import { isReady, type Step, type Thread } from '../../threads/thread';
import { type Actor, latchAround, type Stage, type StagedLatch } from './stage';

export type Status = 'outside' | 'trying' | 'blocked' | 'asleep' | 'woken' | 'holding' | 'leaving' | 'finished';

export interface Wait {
  readonly latch: string;
  readonly where: 'cell' | 'condition' | 'readers-gate' | 'mutex' | 'guard' | 'latch';
  /** The threads in its way. A sleeper with none is owed a signal. */
  readonly blockers: readonly number[];
}

export interface ThreadView {
  readonly id: number;
  readonly isMonitor: boolean;
  readonly status: Status;
  readonly canStep: boolean;
  /** The name of its next step. */
  readonly next: string | null;
  /** The operation that it is in, the latch and mode of that, and its next step's line in the outline, or -1. */
  readonly operation: number;
  readonly latch: string | null;
  readonly mode: 'S' | 'X' | null;
  readonly line: number;
  readonly round: number;
  readonly holds: readonly { readonly latch: string; readonly mode: Request; readonly level: number }[];
  readonly wait: Wait | null;
}

/** Where a driver has got to with a thread. */
export interface Whereabouts {
  readonly step: Step | null;
  readonly site: number;
  readonly line: number;
  readonly round: number;
  /** Whether the step is the first of its operation. */
  readonly isStarting: boolean;
}

function waitOnPrlock({ memory }: Stage, thread: Thread, { name: latch, address }: StagedLatch): Wait {
  const condition = conditionOf(thread);
  if (condition === address + PRLOCK.noActiveReaders)
    return { latch, where: 'condition', blockers: [...new Set(holdersOf(memory, address, 'S'))] };
  const owner = memory.words[address + PRLOCK.mutexOwner];
  if (condition === 0) return { latch, where: 'mutex', blockers: owner ? [owner - 1] : [] };
  return {
    latch,
    where: 'readers-gate',
    blockers: [...waitersOn(memory, address + PRLOCK.noActiveReaders), ...holdersOf(memory, address, 'X')],
  };
}

function waitOf(stage: Stage, thread: Thread, step: Step, cell: Cell | undefined): Wait | null {
  const { memory } = stage;
  const latch = latchAround(stage, cell?.latch ?? step.target);
  if (!latch) return null;
  if (cell?.isWaiting && !cell.isEventSet)
    return { latch: latch.name, where: 'cell', blockers: blockersOf(memory, cell) };
  if (isReady(thread, step)) return null;
  if (latch.kind === 'prlock') return waitOnPrlock(stage, thread, latch);
  if (latch.kind === 'ideal') {
    const request = step.kind.name.startsWith('s-') ? 'S' : 'X';
    return {
      latch: latch.name,
      where: 'latch',
      blockers: blockersOf(memory, { latch: latch.address, request, thread: thread.id }),
    };
  }
  const owner = latch.kind === 'rw-latch' ? memory.words[latch.address + RW_LATCH.guard + MUTEX.owner] : 0;
  return { latch: latch.name, where: 'guard', blockers: owner ? [owner - 1] : [] };
}

export function viewThread(
  stage: Stage,
  { thread, role, sites }: Actor,
  where: Whereabouts,
  cells: readonly Cell[],
): ThreadView {
  const { step, line, round } = where;
  const index = Math.max(0, sites.indexOf(where.site));
  const operation = step ? role?.operations[index] : undefined;
  const holds = holdsOf(stage.memory, thread.id).map(({ latch, mode, level }) => ({
    latch: latchAround(stage, latch)?.name ?? '',
    mode,
    level,
  }));
  const wait =
    step && role
      ? waitOf(
          stage,
          thread,
          step,
          cells.find((cell) => cell.thread === thread.id),
        )
      : null;

  function statusOf(): Status {
    if (!step) return 'finished';
    if (!role || !operation) return 'outside';
    if (wait)
      return wait.where === 'cell' || wait.where === 'condition' || wait.where === 'readers-gate'
        ? 'asleep'
        : 'blocked';
    if (step.kind.name === 'sleep') return 'woken';
    if (operation.verb !== 'lock') return holds.length > 0 || operation.verb === 'critical' ? 'holding' : 'leaving';
    if (where.isStarting) return holds.length > 0 ? 'holding' : 'outside';
    const before = role.operations.slice(0, index);
    const heldBefore =
      before.filter(({ verb }) => verb === 'lock').length - before.filter(({ verb }) => verb === 'unlock').length;
    return holds.length > heldBefore ? 'holding' : 'trying';
  }
  return {
    id: thread.id,
    isMonitor: role === null,
    status: statusOf(),
    canStep: step !== null && isReady(thread, step),
    next: step?.kind.name ?? null,
    operation: index,
    latch: operation?.latch ?? null,
    mode: operation?.mode ?? null,
    line,
    round,
    holds,
    wait,
  };
}
