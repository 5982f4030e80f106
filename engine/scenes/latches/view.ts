/** Everything that can be seen of a stage at one moment. It is the same whether threads are stepped or real. */

import { type Counters, MUTEX, PRLOCK, type Request, RW_LATCH, readCounters } from '../../latches/layout';
import { clockSeconds } from '../../latches/monitor';
import { fullReport } from '../../latches/reports';
import { findCycle, readCells } from '../../latches/wait-array';
import { waitersOn } from '../../threads/os-sync';
import { needlessSleepers } from './judge';
import type { LatchDesign } from './scenarios';
import { latchAround, type Stage, type StagedLatch } from './stage';
import { type ThreadView, viewThread, type Whereabouts } from './thread-view';

export interface LatchView extends LatchDesign {
  readonly fields: readonly (readonly [name: string, value: string])[];
  /** The writers on a prlock's condition, the longest waiter first. */
  readonly queue: readonly number[];
  readonly isDestroyed: boolean;
}

interface CellView {
  readonly index: number;
  readonly thread: number;
  readonly latch: string;
  readonly request: Request;
  readonly state: 'reserved' | 'waiting' | 'signalled';
}

export interface StageView {
  readonly latches: readonly LatchView[];
  readonly threads: readonly ThreadView[];
  readonly cells: readonly CellView[];
  /** Threads that each wait for the next, the last for the first. */
  readonly cycle: readonly number[] | null;
  readonly owedSignal: readonly number[];
  readonly counters: Counters;
  readonly seconds: number;
  /** Empty where no latch is of a kind that the server reports on. */
  readonly report: string;
}

function fieldsOf({ memory }: Stage, { kind, address }: StagedLatch): LatchView['fields'] {
  const word = (field: number): string => String(memory.words[address + field]);
  const owner = (field: number, none: string): string =>
    word(field) === '0' ? none : `T${memory.words[address + field] - 1}`;
  if (kind === 'mutex') {
    return [
      ['lock word', word(MUTEX.word)],
      ['waiters', word(MUTEX.waiters)],
      ['owner', owner(MUTEX.owner, 'none')],
    ];
  }
  if (kind === 'prlock') {
    return [
      ['lock', owner(PRLOCK.mutexOwner, 'free')],
      ['no_active_readers', `${waitersOn(memory, address + PRLOCK.noActiveReaders).length} queued`],
      ['active_readers', word(PRLOCK.activeReaders)],
      ['writers_waiting_readers', word(PRLOCK.writersWaitingReaders)],
      ['active_writer', word(PRLOCK.activeWriter)],
    ];
  }
  const mode = ['none', 'wait-ex', 'X'][memory.words[address + RW_LATCH.writer]];
  const modes = [
    ['readers', word(RW_LATCH.readers)],
    ['writer', `${mode} ${owner(RW_LATCH.writerThread, '')}`.trim()],
  ] as const;
  if (kind === 'ideal') return modes;
  return [
    ['guard', owner(RW_LATCH.guard + MUTEX.owner, 'free')],
    ...modes,
    ['writer count', word(RW_LATCH.writerCount)],
    ['waiters', word(RW_LATCH.waiters)],
  ];
}

function viewLatch(stage: Stage, latch: StagedLatch): LatchView {
  const { name, kind, level, address } = latch;
  const isPrlock = kind === 'prlock';
  const queue = isPrlock ? waitersOn(stage.memory, address + PRLOCK.noActiveReaders) : [];
  return {
    name,
    kind,
    level,
    queue,
    fields: fieldsOf(stage, latch),
    isDestroyed: isPrlock && stage.memory.words[address + PRLOCK.destroyed] === 1,
  };
}

export function viewThreads(stage: Stage, whereabouts: (id: number) => Whereabouts): ThreadView[] {
  const cells = readCells(stage.memory);
  return stage.actors.map((actor, id) => viewThread(stage, actor, whereabouts(id), cells));
}

export function viewStage(stage: Stage, whereabouts: (id: number) => Whereabouts): StageView {
  const { memory, latches } = stage;
  const threads = viewThreads(stage, whereabouts);
  const waitsFor = (id: number): readonly number[] => threads[id]?.wait?.blockers ?? [];
  return {
    latches: latches.map((latch) => viewLatch(stage, latch)),
    threads,
    cells: readCells(memory).map(({ index, thread, latch, request, isWaiting, isEventSet }) => {
      const state = isEventSet ? 'signalled' : isWaiting ? 'waiting' : 'reserved';
      return { index, thread, request, state, latch: latchAround(stage, latch)?.name ?? '' };
    }),
    cycle: threads.reduce<number[] | null>((cycle, { id }) => cycle ?? findCycle(id, waitsFor), null),
    owedSignal: needlessSleepers(stage),
    counters: readCounters(memory),
    seconds: clockSeconds(memory),
    report: latches.some(({ kind }) => kind !== 'prlock') ? fullReport(memory) : '',
  };
}
