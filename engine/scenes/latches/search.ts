/** Hands a stage to the explorer: which of its words are state, and which threads are interchangeable. */
import { addHold, holdsOf } from '../../latches/holds';
import {
  ARRAY,
  CELL,
  CELL_WORDS,
  cellAddress,
  MUTEX,
  PRLOCK,
  REQUEST,
  RW_LATCH,
  requestNamed,
} from '../../latches/layout';
import { THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { occupyCell } from '../../latches/wait-array';
import { type Automaton, learnAutomaton } from '../../threads/automaton';
import { type Exploration, explore, type SearchProgress } from '../../threads/explorer';
import { createMemory } from '../../threads/memory';
import type { Model, Snapshot } from '../../threads/state-space';
import { SLOT, type Thread } from '../../threads/thread';
import { type Violation, violationAfter, violationWhenStuck } from './judge';
import { runProgram } from './programs';
import type { LatchKind } from './scenarios';
import { type LatchSetup, layOutStage, resetStage, type Stage } from './stage';

export const SEARCH_BYTES_MAX = 512 * 2 ** 20;

const RW_FIELDS = {
  plain: [RW_LATCH.guard + MUTEX.word, RW_LATCH.readers, RW_LATCH.writer, RW_LATCH.writerCount, RW_LATCH.waiters],
  owners: [RW_LATCH.guard + MUTEX.owner, RW_LATCH.writerThread],
};

/** The fields that steps act on. Those that name a thread are kept with that thread. */
const FIELDS: Record<LatchKind, { plain: number[]; owners: number[] }> = {
  mutex: { plain: [MUTEX.word, MUTEX.waiters], owners: [MUTEX.owner] },
  'rw-latch': RW_FIELDS,
  ideal: RW_FIELDS,
  prlock: {
    plain: [PRLOCK.mutex, PRLOCK.activeReaders, PRLOCK.writersWaitingReaders, PRLOCK.activeWriter, PRLOCK.destroyed],
    owners: [PRLOCK.mutexOwner],
  },
};

function stateOf(stage: Stage): Pick<Model<Violation>, 'snapshot' | 'restore'> {
  const { memory, latches, actors, countWord, setup } = stage;
  const { words } = memory;
  const addresses = (which: 'plain' | 'owners'): number[] =>
    latches.flatMap(({ kind, address }) => FIELDS[kind][which].map((field) => address + field));
  const [plain, owners] = [[...addresses('plain'), countWord], addresses('owners')];
  // Which cell a thread has matters only to a signal that stops at the lowest.
  const keepsCellOrder = setup.faults.includes('wake-one');

  function ownState({ id, slot }: Thread): number[] {
    const cell = words[slot + SLOT.cell];
    const index = cell && keepsCellOrder ? (cell - cellAddress(memory, 0)) / CELL_WORDS : -1;
    return [
      owners.reduce((bits, word, i) => bits | (words[word] === id + 1 ? 1 << i : 0), 0),
      words[slot + SLOT.condition],
      words[slot + SLOT.placeInQueue],
      index,
      ...[CELL.latch, CELL.request, CELL.event].map((field) => (cell ? words[cell + field] : 0)),
      ...holdsOf(memory, id).flatMap(({ latch, mode }) => [latch, REQUEST[mode]]),
    ];
  }

  function restoreOwn(
    thread: Thread,
    [owned, condition, place, index, latch, request, event, ...holds]: readonly number[],
  ): void {
    const { id, slot } = thread;
    for (const [i, word] of owners.entries()) if (owned & (1 << i)) words[word] = id + 1;
    words.fill(0, slot, slot + SLOT.counters);
    words[slot + SLOT.condition] = condition;
    words[slot + SLOT.placeInQueue] = place;
    if (latch) {
      occupyCell(thread, index < 0 ? id : index, latch, request);
      // Whether the wait has begun is in the thread's place, and only the judge of a stuck state asks, when it has.
      words[words[slot + SLOT.cell] + CELL.waiting] = 1;
      words[words[slot + SLOT.cell] + CELL.event] = event;
    }
    for (let i = 0; i < holds.length; i += 2)
      addHold(thread, { latch: holds[i], mode: requestNamed(holds[i + 1]), level: 0, site: 0 });
  }

  return {
    snapshot: () => ({ common: plain.map((word) => words[word]), own: actors.map(({ thread }) => ownState(thread)) }),
    restore({ common, own }: Snapshot) {
      for (const [i, word] of plain.entries()) words[word] = common[i];
      for (const word of owners) words[word] = 0;
      words.fill(0, memory.at.waitArray + ARRAY.cellsInUse, cellAddress(memory, actors.length));
      for (const [id, { thread }] of actors.entries()) restoreOwn(thread, own[id]);
    },
  };
}

/** One for each actor; those with the same program get the same object. */
export function automataOf(stage: Stage, rounds: number): Automaton[] {
  const learnt = new Map<string, Automaton>();
  return stage.actors.map((actor) => {
    const program = JSON.stringify(actor.role);
    const automaton =
      learnt.get(program) ?? learnAutomaton(actor.thread, (thread) => runProgram(stage, actor, thread, rounds));
    learnt.set(program, automaton);
    return automaton;
  });
}

export function exploreScenario(
  setup: LatchSetup,
  report?: (progress: SearchProgress) => void,
  bytesMax = SEARCH_BYTES_MAX,
): Exploration<Violation> {
  const stage = layOutStage(createMemory(THREAD_AND_LATCH_REGIONS), setup);
  const automata = automataOf(stage, setup.rounds);
  resetStage(stage);
  const model: Model<Violation> = {
    ...stateOf(stage),
    threads: stage.actors.map(({ thread, role }, id) => ({ thread, automaton: automata[id], isDaemon: role === null })),
    violationAfter: (thread, step) => violationAfter(stage, thread, step),
    violationWhenStuck: () => violationWhenStuck(stage),
  };
  return explore(model, bytesMax, report);
}
