/**
 * The same arrivals fed to the prlock and to the rw-latch. Time goes in ticks; within a tick every thread that can
 * move takes all the steps it can, so only the time spent inside the lock, and waiting for it, is counted.
 */
import type { Mode } from '../../latches/layout';
import { THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { createMemory } from '../../threads/memory';
import { seededRandom } from '../../threads/random';
import { Run } from './run';
import { type LatchDesign, prlockDesign, RW_LATCH_DESIGN, role } from './scenarios';
import { layOutStage, THREADS_PER_SCENARIO_MAX } from './stage';
import { type StageView, viewStage, viewThreads } from './view';

export interface Arrival {
  readonly mode: Mode;
  /** The tick at which it asks for the lock, from 1, and for how many ticks it then holds it. */
  readonly at: number;
  readonly hold: number;
}

export interface Visit extends Arrival {
  readonly grantedAt: number;
  /** The threads that had come earlier and were still waiting when this one got in. */
  readonly passed: readonly number[];
}

interface Signal {
  readonly from: number;
  readonly woken: readonly number[];
}

/** One lock in one tick. Those who came earlier leave and go in first, and then the newcomers ask. */
export interface LockTick {
  readonly beforeNewcomers: StageView;
  readonly view: StageView;
  readonly signals: readonly Signal[];
}

export interface ArrivalsSide {
  readonly visits: readonly Visit[];
  /** From tick 0, until the last thread has left this lock. */
  readonly ticks: readonly LockTick[];
}

export interface ArrivalsRun {
  readonly prlock: ArrivalsSide;
  readonly rwLatch: ArrivalsSide;
  readonly ticks: number;
}

const SIGNAL_STEPS = new Set(['signal', 'cond-signal']);

function feed(design: LatchDesign, arrivals: readonly Arrival[]): ArrivalsSide {
  const { name } = design;
  const roles = arrivals.map(({ mode }) =>
    role(mode === 'S' ? 'reader' : 'writer', `${mode} ${name}, work ${name}, ${mode.toLowerCase()} ${name}`),
  );
  const setup = {
    scenario: design.kind === 'prlock' ? 'prlock' : 'rw-latch',
    faults: [],
    threads: arrivals.length,
    rounds: 1,
  } as const;
  const run = new Run(
    layOutStage(createMemory(THREAD_AND_LATCH_REGIONS), setup, { latches: [design], roles: () => roles }),
  );
  const visits: Visit[] = [];
  const isInside = (id: number): boolean => run.whereabouts(id).step?.kind.name === 'critical';
  const look = (): StageView => viewStage(run.stage, run.whereabouts);
  const sleepers = (): number[] =>
    viewThreads(run.stage, run.whereabouts).flatMap(({ id, status }) => (status === 'asleep' ? [id] : []));
  const ticks: LockTick[] = [{ beforeNewcomers: look(), view: look(), signals: [] }];

  /** Moves the threads that have come by the tick `comeBy`. The lowest one that can move is the one that came first. */
  function settle(tick: number, comeBy: number): Signal[] {
    const signals: Signal[] = [];
    const mayMove = (id: number): boolean =>
      isInside(id) ? tick >= visits[id].grantedAt + visits[id].hold : comeBy >= arrivals[id].at;
    for (let id = run.runnable().find(mayMove); id !== undefined; id = run.runnable().find(mayMove)) {
      const asleep = SIGNAL_STEPS.has(run.whereabouts(id).step?.kind.name ?? '') ? sleepers() : null;
      run.perform({ kind: 'step', thread: id });
      if (asleep) signals.push({ from: id, woken: asleep.filter((other) => !sleepers().includes(other)) });
      if (!isInside(id)) continue;
      const passed = [...arrivals.keys()].filter((other) => other < id && !visits[other]);
      visits[id] = { ...arrivals[id], grantedAt: tick, passed };
    }
    return signals;
  }

  for (let tick = 1; run.verdict() === null; tick++) {
    const signals = settle(tick, tick - 1);
    const beforeNewcomers = look();
    settle(tick, tick);
    ticks.push({ beforeNewcomers, signals, view: look() });
  }
  return { visits, ticks };
}

/** Threads are numbered in order of arrival. There must be at least one; those past the limit are left out. */
export function playArrivals(given: readonly Arrival[]): ArrivalsRun {
  const arrivals = given.toSorted((a, b) => a.at - b.at).slice(0, THREADS_PER_SCENARIO_MAX);
  const [prlock, rwLatch] = [feed(prlockDesign(), arrivals), feed(RW_LATCH_DESIGN, arrivals)];
  return { prlock, rwLatch, ticks: Math.max(prlock.ticks.length, rwLatch.ticks.length) - 1 };
}

export function seededArrivals(seed: number): Arrival[] {
  const random = seededRandom(seed);
  let at = 0;
  return Array.from({ length: 10 }, (_, i) => {
    at += 1 + random(2);
    const isWriter = i === 2 || (i > 2 && random(5) === 0);
    return { mode: isWriter ? 'X' : 'S', at, hold: isWriter ? 2 : 3 + random(3) };
  });
}
