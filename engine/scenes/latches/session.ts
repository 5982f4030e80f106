/**
 * Plays scenes of the Latches and RW locks labs. A scene is a set-up and a schedule of at most a few thousand steps,
 * which run again from the start faster than a frame is drawn, so going back needs no recording of the memory.
 */

import type { LatchCheckEvent } from '../../latches/holds';
import { LEVEL, type LevelName, ruleOf } from '../../latches/levels';
import { THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { assert } from '../../threads/assert';
import { createMemory } from '../../threads/memory';
import { seededRandom } from '../../threads/random';
import { type FaultInfo, faultNamed, faultsOf } from './fault-list';
import type { Violation } from './judge';
import { type Outline, type Program, programsOf } from './outline';
import { type LatchAction, type LatchEvent, Run } from './run';
import { type LatchSetup, layOutStage } from './stage';
import type { Status, ThreadView } from './thread-view';
import { type StageView, viewStage, viewThreads } from './view';
import { VIOLATION_WORDS } from './words';

export interface LatchScene extends LatchSetup {
  readonly actions: readonly LatchAction[];
}

/** A way to lengthen a schedule: to its end in a seeded order, one thread until something stops it, or one action. */
export type Plan =
  | LatchAction
  | { readonly seed: number }
  | { readonly thread: number; readonly until: 'blocked' | 'operation-done' | { readonly before: string } };

interface Span {
  /** Positions: the status holds from `from` up to `to`. */
  readonly from: number;
  to: number;
  readonly status: Status;
}

export interface Verdict {
  readonly kind: Violation | 'finished';
  readonly title: string;
  readonly meaning: string;
}

export interface StepSummary {
  /** Null where only time passes. */
  readonly thread: number | null;
  readonly name: string;
  readonly result: number;
  /** It took a latch against the latch order. */
  readonly isRefused: boolean;
}

/** A holder is no less inside while another thread has an inner mutex for a moment. A writer that keeps it does block. */
function laneStatusOf({ status, wait, holds }: ThreadView, threads: readonly ThreadView[]): Status {
  if (holds.length === 0 || (wait?.where !== 'mutex' && wait?.where !== 'guard')) return status;
  const isWriting = (id: number): boolean =>
    threads[id].holds.some(({ latch, mode }) => latch === wait.latch && mode === 'X');
  return wait.blockers.some(isWriting) ? status : 'holding';
}

export interface LatchTimeline {
  /** The scene as it was played, with its plans turned into steps. */
  readonly scene: LatchScene;
  /** The first leads to position 1. */
  readonly steps: readonly StepSummary[];
  readonly lanes: readonly (readonly Span[])[];
  readonly landmarks: readonly number[];
  readonly outlines: readonly Outline[];
  readonly faults: readonly FaultInfo[];
  readonly levels: readonly { readonly name: string; readonly level: number; readonly rule: string }[];
}

export type LevelCheck = Omit<Extract<LatchCheckEvent, { kind: 'level-checked' }>, 'latch'>;

/** One action, with the stage on either side of it. */
export interface Beat {
  /** The position that it leads to. */
  readonly position: number;
  readonly event: LatchEvent;
  readonly before: StageView;
  readonly after: StageView;
}

export interface LatchFrame {
  readonly position: number;
  readonly view: StageView;
  readonly event: LatchEvent | null;
  /** The steps that the last thread to move has taken in a row, so that several can be shown as one. */
  readonly beats: readonly Beat[];
  readonly verdict: Verdict | null;
  /** The latest grant that was checked against the latch order, and the latest that was refused. */
  readonly lastCheck: LevelCheck | null;
  readonly lastRefusal: LevelCheck | null;
  /** What the debug checks and the monitor have printed so far. */
  readonly errorLog: string;
}

const LANDMARK_STEPS = new Set(['begin-wait', 'cond-wait']);
/** A seeded order favours the thread that ran last, as a real scheduler does, which makes it easier to follow. */
const STAY_PERCENT = 55;
/** A protocol with several faults on might spin for ever. */
const PLANNED_STEPS_MAX = 20_000;
/** Enough for the longest way from waking to the next sleep. */
const BEATS_MAX = 16;

export function verdictOf(kind: Violation | 'finished'): Verdict {
  return kind === 'finished'
    ? { kind, title: 'All finished', meaning: 'This order of steps did no harm.' }
    : { kind, ...VIOLATION_WORDS[kind] };
}

function chooser(run: Run, plan: Exclude<Plan, LatchAction>): () => number | undefined {
  if ('seed' in plan) {
    const random = seededRandom(plan.seed);
    let last: number | undefined;
    return () => {
      const runnable = run.runnable();
      const stays = last !== undefined && runnable.includes(last) && random(100) < STAY_PERCENT;
      if (!stays) last = runnable.length > 0 ? runnable[random(runnable.length)] : undefined;
      return last;
    };
  }
  const { thread, until } = plan;
  const start = run.whereabouts(thread);
  return () => {
    const now = run.whereabouts(thread);
    const isThere =
      until === 'operation-done'
        ? now.site !== start.site
        : until !== 'blocked' && now.step?.kind.name === until.before;
    return isThere || !run.runnable().includes(thread) ? undefined : thread;
  };
}

function summaryOf(event: LatchEvent): StepSummary {
  if (event.kind === 'wait') return { thread: null, name: 'time passes', result: 0, isRefused: false };
  const { thread, name, result, checks } = event;
  const isRefused = checks.some((check) => check.kind === 'level-checked' && !check.admission.admitted);
  return { thread, name, result, isRefused };
}

/** The position at which one thread's unbroken run of steps up to `position` began. */
function startOfTurn(actions: readonly LatchAction[], position: number): number {
  const last = actions[position - 1];
  const isSameThread = (action?: LatchAction): boolean =>
    action?.kind === 'step' && last.kind === 'step' && action.thread === last.thread;
  let start = Math.max(0, position - 1);
  while (position - start < BEATS_MAX && isSameThread(actions[start - 1])) start--;
  return start;
}

function errorLogOf(events: readonly LatchEvent[]): string {
  const texts = events.flatMap((event) =>
    event.kind === 'wait'
      ? [event.text]
      : event.checks.map((check) => (check.kind === 'level-checked' ? check.admission.message : check.text)),
  );
  return texts.filter(Boolean).join('\n');
}

export class LatchSession {
  private readonly memory = createMemory(THREAD_AND_LATCH_REGIONS);
  private current: { scene: LatchScene; programs: Program[]; run: Run } | null = null;
  /** Those of the last frame by position, so that the next frame need not run the scene again from its start. */
  private views = new Map<number, StageView>();

  /** An action that is not possible ends the schedule there. */
  play(wanted: LatchScene, plans: readonly Plan[] = []): LatchTimeline {
    const absent = plans.find(
      (plan) => 'thread' in plan && plan.thread >= wanted.threads + Number(wanted.faults.includes('sweep')),
    );
    if (absent) throw new Error(`the scene has too few threads for ${JSON.stringify(absent)}`);
    const stranger = wanted.faults.find((fault) => !faultNamed(wanted.scenario, fault));
    if (stranger) throw new Error(`the ${wanted.scenario} scenario has no fault called ${stranger}`);
    const programs = programsOf(this.memory, wanted);
    const run = new Run(layOutStage(this.memory, wanted), programs);
    const actions: LatchAction[] = [];
    const lanes: Span[][] = run.stage.actors.map(() => []);
    const note = (): void => {
      const threads = viewThreads(run.stage, run.whereabouts);
      for (const thread of threads) {
        const [id, status] = [thread.id, laneStatusOf(thread, threads)];
        const last = lanes[id].at(-1);
        if (last?.status === status) last.to++;
        else lanes[id].push({ from: actions.length, to: actions.length + 1, status });
      }
    };
    const take = (action: LatchAction): boolean => {
      if (!run.perform(action)) return false;
      actions.push(action);
      note();
      return true;
    };
    note();
    wanted.actions.every(take);
    for (const plan of plans) {
      if ('kind' in plan) {
        take(plan);
        continue;
      }
      const choose = chooser(run, plan);
      for (let thread = choose(); thread !== undefined && actions.length < PLANNED_STEPS_MAX; thread = choose())
        take({ kind: 'step', thread });
    }

    const scene = { ...wanted, actions };
    this.current = { scene, programs, run };
    this.views.clear();
    const steps = run.events.map(summaryOf);
    return {
      scene,
      steps,
      lanes,
      landmarks: steps.flatMap(({ name }, i) => (LANDMARK_STEPS.has(name) ? [i + 1] : [])),
      outlines: programs.map(({ outline }) => outline),
      faults: faultsOf(scene.scenario),
      levels: (Object.keys(LEVEL) as LevelName[]).map((name) => ({ name, level: LEVEL[name], rule: ruleOf(name) })),
    };
  }

  frame(wanted: number): LatchFrame {
    assert(this.current, 'no scene is being played');
    const { scene, programs } = this.current;
    const position = Math.max(0, Math.min(wanted, scene.actions.length));
    const start = startOfTurn(scene.actions, position);
    const taken = this.current.run.events.length;
    if (taken > position || (taken > start && !this.views.has(start)))
      this.current.run = new Run(this.current.run.stage, programs);
    const { run } = this.current;
    const views = Array.from({ length: position - start + 1 }, (_, i): StageView => {
      while (run.events.length < start + i) run.perform(scene.actions[run.events.length]);
      return this.views.get(start + i) ?? viewStage(run.stage, run.whereabouts);
    });
    this.views = new Map(views.map((each, i) => [start + i, each]));
    const view = views[position - start];
    const verdict = run.verdict();
    const checks = run.events
      .flatMap((event) => (event.kind === 'step' ? event.checks : []))
      .filter((check) => check.kind === 'level-checked');
    return {
      position,
      view: verdict ? { ...view, threads: view.threads.map((thread) => ({ ...thread, canStep: false })) } : view,
      event: run.events.at(-1) ?? null,
      beats: run.events
        .slice(start)
        .map((event, i) => ({ position: start + i + 1, event, before: views[i], after: views[i + 1] })),
      verdict: verdict && verdictOf(verdict),
      lastCheck: checks.at(-1) ?? null,
      lastRefusal: checks.findLast(({ admission }) => !admission.admitted) ?? null,
      errorLog: errorLogOf(run.events),
    };
  }
}
