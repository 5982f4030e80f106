/** Sets a race up, steers it and takes samples of it. It takes no latch, so the racing threads never wait for it. */

import { THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { setClock, sweep } from '../../latches/monitor';
import type { Memory } from '../../threads/memory';
import { createMemory, handleOf, type MemoryHandle } from '../../threads/memory';
import type { RingEntry } from '../../threads/parallel';
import { glimpse, sampleRing } from '../../threads/parallel';
import { isReady, performStep } from '../../threads/thread';
import { violationWhenStuck } from './judge';
import { type Outline, type Program, programsOf } from './outline';
import { FINISH_LAP, RACE, RACE_VIOLATIONS, TALLY } from './race';
import { type Verdict, verdictOf } from './session';
import { type LatchSetup, layOutStage, resetStage, type Stage } from './stage';
import type { Whereabouts } from './thread-view';
import { type StageView, viewStage } from './view';

export interface RaceTuning {
  readonly spinRounds: number;
  readonly holdMicroseconds: number;
}

export interface RaceSample {
  readonly view: StageView;
  readonly outlines: readonly Outline[];
  readonly state: 'starting' | 'running' | 'over' | 'hung' | 'broken';
  readonly verdict: Verdict | null;
  /** As the last lap ended: how often a writer added one to the counter, and what the counter held. */
  readonly updates: number;
  readonly counter: number;
  /** By thread. */
  readonly waits: readonly {
    readonly grants: number;
    readonly meanMicroseconds: number;
    readonly longestMicroseconds: number;
  }[];
  /** Once nothing moves, the last steps of all threads in the order in which they were taken. */
  readonly lastSteps: readonly { readonly thread: number; readonly step: string }[];
}

const HANG_SECONDS = 1.5;
const SWEEP_SECONDS = 1;
const LAST_STEPS_SHOWN = 14;
const GLIMPSES_MAX = 4;

function seemsShared({ threads }: StageView): boolean {
  const holds = threads.flatMap(({ id, holds: own }) => own.map((hold) => ({ id, ...hold })));
  return holds.some((a) => a.mode !== 'S' && holds.some((b) => a.id !== b.id && a.latch === b.latch));
}

export class RaceWatch {
  readonly handle: MemoryHandle;
  private readonly stage: Stage;
  private readonly programs: Program[];
  private lastMove = { steps: -1, seconds: 0 };
  private sweptAt = 0;

  constructor(setup: LatchSetup, tuning: RaceTuning) {
    const memory = createMemory(THREAD_AND_LATCH_REGIONS);
    this.handle = handleOf(memory);
    this.programs = programsOf(memory, setup);
    this.stage = layOutStage(memory, setup);
    resetStage(this.stage);
    this.tune(tuning);
  }

  tune({ spinRounds, holdMicroseconds }: RaceTuning): void {
    this.write(RACE.spinRounds, spinRounds);
    this.write(RACE.holdMicroseconds, holdMicroseconds);
  }

  /** The threads stop at the end of their lap. */
  stop(): void {
    this.write(RACE.stopWanted, 1);
  }

  /** `seconds` is the time since the start. If the scenario has a monitor, this is also its tick. */
  sample(seconds: number): RaceSample {
    const { memory, actors, setup } = this.stage;
    setClock(memory, seconds);
    const monitor = actors.find(({ role }) => role === null)?.thread;
    if (monitor && seconds - this.sweptAt >= SWEEP_SECONDS) {
      performStep(monitor, sweep(0));
      this.sweptAt = seconds;
    }
    const steps = Atomics.load(memory.words, memory.at.ringClock);
    if (steps !== this.lastMove.steps) this.lastMove = { steps, seconds };

    const view = this.glimpseStage();
    const isStuck =
      seconds - this.lastMove.seconds >= HANG_SECONDS &&
      view.threads.some(({ wait }) => wait) &&
      view.threads.every(({ wait, status, isMonitor }) => wait || isMonitor || status === 'finished') &&
      !(monitor && isReady(monitor, sweep(0)));
    const violation =
      RACE_VIOLATIONS[this.read(RACE.violation) - 1] ?? (isStuck ? violationWhenStuck(this.stage) : null);
    const isFrozen = this.read(RACE.violation) !== 0 && setup.scenario !== 'mutex';
    const inMotion = this.read(RACE.isOver) ? 'over' : this.read(RACE.lap) === 0 ? 'starting' : 'running';
    return {
      view,
      outlines: this.programs.map(({ outline }) => outline),
      state: isFrozen ? 'broken' : isStuck ? 'hung' : inMotion,
      verdict: violation && verdictOf(violation),
      updates: this.read(RACE.updatesAtLap),
      counter: this.read(RACE.counterAtLap),
      waits: Array.from({ length: setup.threads }, (_, id) => {
        const [grants, total, longest] = [TALLY.grants, TALLY.waitMicroseconds, TALLY.longestWaitMicroseconds].map(
          (field) => this.read(RACE.tallies + id * TALLY.words + field) >>> 0,
        );
        return { grants, meanMicroseconds: total / Math.max(1, grants), longestMicroseconds: longest };
      }),
      lastSteps: isFrozen || isStuck ? latestSteps(memory, setup.threads) : [],
    };
  }

  /** Threads are read one after another, so a latch that changes hands meanwhile would seem to have two holders. */
  private glimpseStage(): StageView {
    for (let tries = 1; ; tries++) {
      const view = viewStage(this.stage, this.whereabouts);
      if (tries === GLIMPSES_MAX || !seemsShared(view)) return view;
    }
  }

  private readonly whereabouts = (id: number): Whereabouts => {
    const { role, sites } = this.stage.actors[id];
    const { step, site } = role ? glimpse(this.stage.memory, id) : { step: sweep(0), site: 0 };
    const operation = Math.max(0, sites.indexOf(site));
    const line = this.programs[id].outline.lines.findIndex(
      (each) => each.operation === operation && each.step === step?.kind.name,
    );
    return { step: step?.kind.name === FINISH_LAP ? null : step, site, line, round: 0, isStarting: false };
  };

  private read(field: number): number {
    return Atomics.load(this.stage.memory.words, this.stage.spareWords + field);
  }

  private write(field: number, value: number): void {
    Atomics.store(this.stage.memory.words, this.stage.spareWords + field, value);
  }
}

/** The last steps of all threads, merged in the order in which they were taken. */
function latestSteps(memory: Memory, threads: number): RingEntry[] {
  const entries = Array.from({ length: threads }, (_, id) => sampleRing(memory, id).slice(-LAST_STEPS_SHOWN)).flat();
  return entries.sort((a, b) => (a.sequence - b.sequence) | 0).slice(-LAST_STEPS_SHOWN);
}
