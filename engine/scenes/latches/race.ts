/**
 * A scenario on real threads. They run in laps of a few rounds and wait for each other between laps: a lost wake-up
 * is otherwise mended by the next thread that comes by, and the counter can be checked only while nobody is inside.
 */
import { createPrlock } from '../../latches/prlock';
import { attachMemory, type MemoryHandle } from '../../threads/memory';
import { runParallel } from '../../threads/parallel';
import { seededRandom } from '../../threads/random';
import { defineStep, type Step, type Task, type Thread } from '../../threads/thread';
import { type Violation, violationAfter } from './judge';
import { type Around, runProgram, workInside } from './programs';
import { type LatchSetup, layOutStage, type Stage } from './stage';

/** Offsets from a stage's spare words. The page steers through these, since a blocked worker reads no messages. */
export const RACE = {
  stopWanted: 0,
  spinRounds: 1,
  holdMicroseconds: 2,
  arrived: 3,
  lap: 4,
  isOver: 5,
  updates: 6,
  /** The two counts as they stood when the last lap ended. */
  updatesAtLap: 7,
  counterAtLap: 8,
  violation: 9,
  tallies: 16,
} as const;
export const TALLY = { grants: 0, waitMicroseconds: 1, longestWaitMicroseconds: 2, words: 4 } as const;

export const RACE_VIOLATIONS: readonly Violation[] = ['exclusion-violated', 'use-after-destroy', 'reader-blocked'];
export const FINISH_LAP = 'finish-lap';

/** A lock that is destroyed at the end of a lap gets laps of one round, so that this happens often. */
const LAP_ROUNDS = 20;
/** With a fault on, one step in this many is followed by a pause, as if the thread had been preempted. */
const PREEMPTION_ODDS = 6;
const LONG_PREEMPTION_ODDS = 100;
const LONG_PREEMPTION_MILLISECONDS = 3;

const finishLap = defineStep(FINISH_LAP, ({ words }, race, lap) => {
  while (Atomics.load(words, race + RACE.lap) === lap) Atomics.wait(words, race + RACE.lap, lap);
});

/** The last thread to arrive takes stock, and starts the next lap. */
function* meetOthers({ memory: { words }, latches, setup, countWord, spareWords: race }: Stage): Task {
  const lap = Atomics.load(words, race + RACE.lap);
  if (Atomics.add(words, race + RACE.arrived, 1) + 1 === setup.threads) {
    words[race + RACE.counterAtLap] = latches.reduce((sum, { data }) => sum + words[data], 0);
    words[race + RACE.updatesAtLap] = words[race + RACE.updates];
    words[race + RACE.isOver] = words[race + RACE.stopWanted];
    words[race + RACE.arrived] = 0;
    words[countWord] = 0;
    if (setup.scenario === 'prlock-destroy') createPrlock(words, latches[0].address);
    Atomics.add(words, race + RACE.lap, 1);
    Atomics.notify(words, race + RACE.lap);
  }
  yield finishLap(race, lap);
}

function timingLocks({ spareWords: race }: Stage, thread: Thread, milliseconds: () => number): Around {
  const { words } = thread;
  const tally = race + RACE.tallies + thread.id * TALLY.words;
  return function* ({ verb, mode }, latch, perform) {
    thread.spinRoundsMax = words[race + RACE.spinRounds];
    const askedAt = milliseconds();
    yield* perform;
    if (verb !== 'lock') return;
    const waited = Math.round((milliseconds() - askedAt) * 1000);
    words[tally + TALLY.grants]++;
    words[tally + TALLY.waitMicroseconds] += waited;
    words[tally + TALLY.longestWaitMicroseconds] = Math.max(waited, words[tally + TALLY.longestWaitMicroseconds]);
    if (mode === 'X') Atomics.add(words, race + RACE.updates, 1);
    // The mutex's program has its own critical section.
    if (latch.kind !== 'mutex') yield workInside(latch, mode);
  };
}

/** Judged before a step, because after it the lock may rightly be gone. */
function judging(stage: Stage, thread: Thread): (step: Step) => void {
  const { words } = thread;
  const found = stage.spareWords + RACE.violation;
  const random = seededRandom(thread.id);
  return (step) => {
    if (random(PREEMPTION_ODDS) === 0) thread.yieldProcessor();
    if (random(LONG_PREEMPTION_ODDS) === 0)
      Atomics.wait(words, stage.memory.at.nothing, 0, LONG_PREEMPTION_MILLISECONDS);
    const violation = violationAfter(stage, thread, step);
    if (violation) Atomics.compareExchange(words, found, 0, RACE_VIOLATIONS.indexOf(violation) + 1);
    // A broken mutex goes on losing updates. Any other broken lock stops here, to be looked at.
    while (words[found] !== 0 && stage.setup.scenario !== 'mutex') Atomics.wait(words, found, words[found]);
  };
}

/** Runs one thread of a race in the calling worker, until the race is stopped. It may never return. */
export function runRacer(handle: MemoryHandle, setup: LatchSetup, id: number, milliseconds: () => number): void {
  const stage = layOutStage(attachMemory(handle), setup);
  const actor = stage.actors[id];
  const { thread } = actor;
  const race = stage.spareWords;
  thread.work = () => {
    const until = milliseconds() + thread.words[race + RACE.holdMicroseconds] / 1000;
    while (milliseconds() < until);
  };
  const around = timingLocks(stage, thread, milliseconds);
  function* laps(): Task {
    for (yield* meetOthers(stage); !thread.words[race + RACE.isOver]; yield* meetOthers(stage)) {
      yield* runProgram(stage, actor, thread, setup.scenario === 'prlock-destroy' ? 1 : LAP_ROUNDS, around);
    }
  }
  runParallel(thread, laps(), setup.faults.length > 0 ? judging(stage, thread) : undefined);
}
