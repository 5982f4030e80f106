/** A scenario laid out in memory: its latches and its threads. Every driver starts from one. */
import { clearCounters, defineSite, type Mode, RW_LATCH, rwLatchAt, WRITER } from '../../latches/layout';
import { createMutex, createRwLatch } from '../../latches/lifecycle';
import { createPrlock } from '../../latches/prlock';
import { hasWaitExclusive, lockLatch, tryAsOneStep, unlockAsOneStep } from '../../latches/rw-latch';
import { assert } from '../../threads/assert';
import type { Memory } from '../../threads/memory';
import {
  createThread,
  defineStep,
  defineTest,
  pathLength,
  rejoin,
  runToEnd,
  type Step,
  type Task,
  type Thread,
} from '../../threads/thread';
import type { Fault } from './fault-list';
import { type LatchDesign, type Role, SCENARIOS, type Scenario, type ScenarioName } from './scenarios';

const hasNoWriter = ({ words }: Thread, latch: number): boolean => words[latch + RW_LATCH.writer] === WRITER.none;

/** A stepped thread comes here only when it need not wait; a real one waits in the wait array. */
function lockWhole(thread: Thread, latch: number, mode: Mode): number {
  runToEnd(thread, lockLatch(thread, latch, mode, thread.site));
  return 1;
}

/** Returns 0 if it found readers, and so only claimed wait-ex. */
function claimOrLock(thread: Thread, latch: number): number {
  if (hasWaitExclusive(thread, latch)) return lockWhole(thread, latch, 'X');
  if (tryAsOneStep(thread, latch, 'X')) return 1;
  return hasWaitExclusive(thread, latch) ? 0 : lockWhole(thread, latch, 'X');
}

interface IdealLatch {
  lock(thread: Thread, latch: number, mode: Mode): Task;
  unlock(latch: number, mode: Mode): Step;
}

/**
 * The real rw-latch, with locking and unlocking each taken as a single step, for scenarios about the order of latches.
 * The steps are named after the latch.
 */
function idealLatch(name: string): IdealLatch {
  const share = defineStep(`s-${name}`, (thread, latch) => lockWhole(thread, latch, 'S'), hasNoWriter);
  const claim = defineTest(`x-${name}`, claimOrLock, (thread, latch) =>
    hasWaitExclusive(thread, latch) ? thread.words[latch + RW_LATCH.readers] === 0 : hasNoWriter(thread, latch),
  );
  const free = defineStep(`free-${name}`, (thread, latch, isShared) =>
    unlockAsOneStep(thread, latch, isShared ? 'S' : 'X'),
  );
  return {
    *lock(thread, latch, mode) {
      if (mode === 'S') yield share(latch);
      else for (const since = pathLength(thread); !(yield claim(latch)); ) rejoin(thread, since);
    },
    unlock: (latch, mode) => free(latch, mode === 'S' ? 1 : 0),
  };
}

export const THREADS_PER_SCENARIO_MAX = 16;
export const ROUNDS_MAX = 50;

export interface LatchSetup {
  readonly scenario: ScenarioName;
  readonly faults: readonly Fault[];
  readonly threads: number;
  readonly rounds: number;
}

export interface StagedLatch extends LatchDesign {
  readonly address: number;
  /** A counter that the latch protects. */
  readonly data: number;
  readonly ideal: IdealLatch | null;
}

export interface Actor {
  readonly thread: Thread;
  /** Null for the monitor. */
  readonly role: Role | null;
  /** The site of each operation, which is also how a step is traced back to its operation. */
  readonly sites: readonly number[];
}

export interface Stage {
  readonly setup: LatchSetup;
  readonly memory: Memory;
  readonly latches: readonly StagedLatch[];
  readonly actors: readonly Actor[];
  /** The word that `count` steps add to. */
  readonly countWord: number;
  /** The words after the latches', for whoever drives the stage. */
  readonly spareWords: number;
}

const WORDS_PER_LATCH = 32;
const LATCHES_MAX = 4;

/** Only names places in memory; `resetStage` writes to them. `custom` replaces the named scenario's latches and roles. */
export function layOutStage(memory: Memory, setup: LatchSetup, custom?: Scenario): Stage {
  const scenario: Scenario = custom ?? SCENARIOS[setup.scenario];
  const faults = new Set<string>(setup.faults);
  const roles = scenario.roles((fault) => faults.has(fault));
  const latches = scenario.latches.map((design, i): StagedLatch => {
    const start = memory.at.scenario + i * WORDS_PER_LATCH;
    const address = design.kind === 'rw-latch' || design.kind === 'ideal' ? rwLatchAt(start) : start;
    return {
      ...design,
      address,
      data: start + WORDS_PER_LATCH - 1,
      ideal: design.kind === 'ideal' ? idealLatch(design.name) : null,
    };
  });
  const cast = Array.from({ length: setup.threads }, (_, id): Role | null => roles[id % roles.length]);
  const actors = [...cast, ...(faults.has('sweep') ? [null] : [])].map((role, id): Actor => {
    const thread: Thread = { ...createThread(memory, id), faults, debug: 'record', spinRoundsMax: 1 };
    return {
      thread,
      role,
      sites: role?.operations.map((_, line) => defineSite(role.name.replace(' ', '-'), line + 1)) ?? [],
    };
  });
  // Declared here too, so that every worker can print the sites that another has written.
  for (const line of latches.keys()) creationSite(setup, line);
  const countWord = memory.at.scenario + LATCHES_MAX * WORDS_PER_LATCH;
  return { setup, memory, latches, actors, countWord, spareWords: countWord + 16 };
}

function creationSite({ scenario }: LatchSetup, latch: number): number {
  return defineSite(scenario, latch + 1);
}

/** Wipes the memory and creates the latches. No thread may be running. */
export function resetStage(stage: Stage): void {
  const { memory, latches, actors, setup } = stage;
  const { thread } = actors[0];
  // The lists of holds are long, and nothing reads past their counts.
  memory.words.fill(0, 0, memory.at.holds).fill(0, memory.at.ringClock);
  latches.forEach(({ kind, address, level }, i) => {
    if (kind === 'prlock') createPrlock(memory.words, address);
    else (kind === 'mutex' ? createMutex : createRwLatch)(thread, address, creationSite(setup, i), level);
  });
  clearCounters(thread);
}

export function latchNamed({ latches }: Stage, name: string): StagedLatch {
  const latch = latches.find((each) => each.name === name);
  assert(latch, `the scenario has no latch called ${name}`);
  return latch;
}

/** The latch whose words include an address, such as that of its guard or of one of its conditions. */
export function latchAround({ memory, latches }: Stage, address: number): StagedLatch | undefined {
  return latches[Math.floor((address - memory.at.scenario) / WORDS_PER_LATCH)];
}
