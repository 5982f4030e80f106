/** A stage under the stepper: one action at a time, each judged as it is taken. */

import type { LatchCheckEvent } from '../../latches/holds';
import { checkLongWaits, clockSeconds, isMonitorOutputOn, type LongWaits, setClock } from '../../latches/monitor';
import { createStepper, type Stepper } from '../../threads/stepper';
import { type Violation, violationAfter, violationWhenStuck } from './judge';
import type { Program } from './outline';
import { runProgram } from './programs';
import { latchAround, resetStage, type Stage } from './stage';
import type { Whereabouts } from './thread-view';
import { stepWords } from './words';

export type LatchAction =
  { readonly kind: 'step'; readonly thread: number } | { readonly kind: 'wait'; readonly seconds: number };

export type LatchEvent =
  | {
      readonly kind: 'step';
      readonly thread: number;
      readonly name: string;
      /** The latch that the step acts on, and what a step that tests something found. */
      readonly latch: string;
      readonly result: number;
      readonly words: string;
      /** How many times in a row the thread has now taken this step with this outcome. */
      readonly times: number;
      readonly checks: readonly LatchCheckEvent[];
    }
  | ({
      readonly kind: 'wait';
      readonly seconds: number;
      readonly didSweep: boolean;
      readonly isMonitorOn: boolean;
    } & LongWaits);

export class Run {
  readonly events: LatchEvent[] = [];
  private readonly stepper: Stepper;
  private readonly progress: { place: number; round: number; isStarting: boolean }[];
  private broken: Violation | null = null;
  private checks: LatchCheckEvent[] = [];

  /** `programs` lets each thread be followed through its outline. */
  constructor(
    readonly stage: Stage,
    private readonly programs: readonly Program[] = [],
  ) {
    resetStage(stage);
    for (const { thread } of stage.actors) {
      thread.debug = 'report';
      thread.trace = (check) => {
        if (check.kind === 'level-checked' || check.kind === 'deadlock-detected') this.checks.push(check);
      };
    }
    const start = stage.actors.map((actor) => ({
      thread: actor.thread,
      task: runProgram(stage, actor, actor.thread, stage.setup.rounds),
    }));
    this.stepper = createStepper(start);
    this.progress = stage.actors.map(() => ({ place: 0, round: 0, isStarting: true }));
  }

  /** A violation ends the run. */
  runnable(): number[] {
    return this.broken ? [] : this.stepper.runnable();
  }

  /** Null while the run can go on. */
  verdict(): Violation | 'finished' | null {
    if (this.broken || this.runnable().length > 0) return this.broken;
    const isDone = this.stage.actors.every(({ role }, id) => !role || !this.stepper.pending(id));
    return isDone ? 'finished' : violationWhenStuck(this.stage);
  }

  readonly whereabouts = (id: number): Whereabouts => {
    const { place, round, isStarting } = this.progress[id];
    const step = this.stepper.pending(id);
    const line = step ? (this.programs[id]?.lineOfPlace[place] ?? -1) : -1;
    return { step, site: this.stage.actors[id].thread.site, line, round, isStarting };
  };

  /** Returns false, and does nothing, if the action is not possible now. */
  perform(action: LatchAction): boolean {
    if (action.kind === 'wait') this.events.push(this.wait(action.seconds));
    else if (this.runnable().includes(action.thread)) this.events.push(this.step(action.thread));
    else return false;
    return true;
  }

  private step(id: number): LatchEvent {
    const { thread } = this.stage.actors[id];
    const { site } = thread;
    this.checks = [];
    const taken = this.stepper.step(id);
    this.broken = violationAfter(this.stage, thread, taken);

    const progress = this.progress[id];
    const automaton = this.programs[id]?.automaton;
    progress.place = automaton?.[progress.place].next[taken.result] ?? 0;
    progress.isStarting = thread.site !== site;
    if (automaton?.[progress.place].step === null && this.stepper.pending(id))
      Object.assign(progress, { place: 0, round: progress.round + 1 });
    const { kind, result } = taken;
    const latch = latchAround(this.stage, taken.target)?.name ?? '';
    const words = stepWords(kind, result, latch);
    const last = this.events.at(-1);
    const times = last?.kind === 'step' && last.thread === id && last.words === words ? last.times + 1 : 1;
    return { kind: 'step', thread: id, name: kind.name, latch, result, words, times, checks: this.checks };
  }

  /** No thread runs meanwhile, except that a monitor, if there is one, sweeps. */
  private wait(seconds: number): LatchEvent {
    const { memory, actors } = this.stage;
    const monitor = this.runnable().find((id) => actors[id].role === null);
    if (monitor !== undefined) this.step(monitor);
    setClock(memory, clockSeconds(memory) + seconds);
    return {
      kind: 'wait',
      seconds,
      didSweep: monitor !== undefined,
      ...checkLongWaits(actors[0].thread),
      isMonitorOn: isMonitorOutputOn(memory),
    };
  }
}
