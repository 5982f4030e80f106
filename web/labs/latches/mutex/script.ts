/** A whole step of the mutex as a function of its progress: its beats in turn, and then any wake-up that goes missing. */
import { cumsum, sum } from 'd3-array';
import { phase, within } from '../../kit/motion';
import { type Folding, isRepeat, type MergedBeat, mergedBeatsOf, type SteppingStep } from '../stepping/beats';
import type { SteppingFrame } from '../worker';
import { actOf, glide, isLap } from './acts';
import { type Remark, remarkOn, remarkOnMiss } from './captions';
import { CROWD_MIN, type Layout } from './layout';
import { signalRoute } from './places';
import { type Effect, type Pose, placeIn, poseAtRest } from './pose';

export interface Moment {
  readonly pose: Pose;
  readonly remark: (Remark & { readonly opacity: number }) | null;
  /** The sleepers that are seen to have been forgotten. */
  readonly forgotten: readonly number[];
}

const MILLISECONDS: Readonly<Record<string, number>> = {
  signal: 2500,
  sweep: 1800,
  'begin-wait': 1500,
  release: 1400,
  sleep: 400,
  critical: 800,
};
const BEAT_MILLISECONDS = 1200;
const REPEAT_MILLISECONDS = 250;
const MISS_MILLISECONDS = 1600;
/** A crowd's threads take many steps at a time, and hurry through them. */
const STEP_MILLISECONDS_MAX = 3200;

/** In a crowd, a thread's whole trip to the room or to its cell is one step, and so is its work and its leaving. */
export const folds: Folding = (step, next, { threads }) => {
  if (threads >= CROWD_MIN) return !['tas', 'critical', 'signal'].includes(next.name);
  const isOpenDoorSeen = step.name === 'read-spin' && step.result === 0;
  return isRepeat(step, next) || isOpenDoorSeen || step.name === 'sleep';
};

/** The sleepers at a free mutex, once no thread is left that could signal. A glimpse of real threads may be torn, so there it takes a verdict. */
export function forgottenIn({ view, verdict, sample }: SteppingFrame): readonly number[] {
  const isQuiet = view.threads.every(
    ({ isMonitor, status }) => isMonitor || status === 'asleep' || status === 'finished',
  );
  return (sample ? verdict?.kind === 'lost-wakeup' : isQuiet) ? view.owedSignal : [];
}

const isMissed = ({ before, after }: SteppingStep): boolean => forgottenIn(after).length > forgottenIn(before).length;

function millisecondsOf(beat: MergedBeat): number {
  const { event, count } = beat;
  if (event.kind === 'wait') return MILLISECONDS.sweep;
  if (event.name === 'read-spin') return isLap(beat) ? 1500 : 700;
  return (MILLISECONDS[event.name] ?? BEAT_MILLISECONDS) + (count - 1) * REPEAT_MILLISECONDS;
}

const partsOf = (step: SteppingStep): number[] => [
  ...mergedBeatsOf(step).map(millisecondsOf),
  ...(isMissed(step) ? [MISS_MILLISECONDS] : []),
];

export const motionMillisecondsOf = (step: SteppingStep): number => Math.min(STEP_MILLISECONDS_MAX, sum(partsOf(step)));

/** The way that the missing signal would have taken, from the thread that left last. */
function missedRoutes(layout: Layout, { timeline, position }: SteppingStep, frame: SteppingFrame): Effect[] {
  const rest = poseAtRest(layout, frame.view);
  const left = frame.sample
    ? frame.sample.lastSteps.findLast(({ step }) => step === 'release')
    : timeline.steps.slice(0, position).findLast(({ name }) => name === 'release');
  const leaver = left?.thread ?? rest.threads.findIndex(({ area }) => area === 'exit');
  if (leaver < 0) return [];
  return forgottenIn(frame).map((id) => ({
    kind: 'miss',
    route: signalRoute(
      layout,
      placeIn(rest, leaver),
      rest.cells.findIndex(({ owner }) => owner === id),
    ),
    share: 1,
  }));
}

export function scriptOf(layout: Layout, step: SteppingStep): (progress: number) => Moment {
  const { before, after } = step;
  const beats = mergedBeatsOf(step);
  const [missedBefore, missed] = [missedRoutes(layout, step, before), missedRoutes(layout, step, after)];
  if (beats.length === 0) {
    const act = glide(layout, poseAtRest(layout, before.view), poseAtRest(layout, after.view));
    const remark = missed.length > 0 ? { ...remarkOnMiss(layout), opacity: 1 } : null;
    return (progress) => ({ pose: { ...act(progress), effects: missed }, remark, forgotten: forgottenIn(after) });
  }
  const acts = beats.map((beat) => actOf(layout, beat));
  const parts = partsOf(step);
  const ends = cumsum(parts.map((part) => part / sum(parts)));
  return (progress) => {
    const found = ends.findIndex((end) => end > progress);
    const index = found < 0 || progress >= 1 ? parts.length - 1 : found;
    const time = progress >= 1 ? 1 : within(progress, ends[index - 1] ?? 0, ends[index]);
    if (index === beats.length) {
      const effects = missed.map((effect) => ({ ...effect, share: within(time, 0, 0.85) }));
      const remark = { ...remarkOnMiss(layout), opacity: phase(time, 0.7, 0.9) };
      return { pose: { ...acts[index - 1](1), effects }, remark, forgotten: time > 0.7 ? forgottenIn(after) : [] };
    }
    const pose = acts[index](time);
    // A miss from an earlier step stays until the sleeper is woken after all.
    const isStillMissed = forgottenIn(after).length > 0 || progress < 0.1;
    const remark = remarkOn(layout, beats[index]);
    return {
      pose: isStillMissed ? { ...pose, effects: [...missedBefore, ...pose.effects] } : pose,
      remark: { ...remark, opacity: phase(time, remark.since, remark.since + 0.12) },
      forgotten: isStillMissed ? forgottenIn(before) : [],
    };
  };
}
