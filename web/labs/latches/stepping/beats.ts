/** A step on screen may be several of the engine's, all taken by one thread. Each of those is a beat. */
import { range } from 'd3-array';
import type { Course } from '../../../player/player';
import type { Step } from '../../kit/lab-types';
import type { Beat, LatchesSession, LatchSetup, LatchTimeline, StepSummary } from '../worker';

export type SteppingStep = Step<LatchesSession>;

/** Whether a step and the one that its thread takes straight after it are shown as one. */
export type Folding = (step: StepSummary, next: StepSummary, setup: LatchSetup) => boolean;

export const isRepeat = (step: StepSummary, next: StepSummary): boolean =>
  step.name === next.name && step.result === next.result;

/** A frame holds at least this many beats. */
const FOLDED_MAX = 16;

export function courseOf({ steps, landmarks, scene }: LatchTimeline, folds: Folding): Course {
  const stops = [0];
  for (const position of range(1, steps.length + 1)) {
    const [step, next] = [steps[position - 1], steps.at(position)];
    const isFolded = step.thread !== null && step.thread === next?.thread && folds(step, next, scene);
    if (!isFolded || position - stops[stops.length - 1] === FOLDED_MAX) stops.push(position);
  }
  return { length: steps.length, landmarks, stops };
}

/** None at position 0, and none on real threads. */
export const beatsOf = ({ from, after }: SteppingStep): readonly Beat[] =>
  after.beats.filter(({ position }) => position > from);

export interface MergedBeat extends Beat {
  /** How many times in a row the step was taken. */
  readonly count: number;
}

/** The same, with each run of repeats as one beat. */
export function mergedBeatsOf(step: SteppingStep): MergedBeat[] {
  const merged: MergedBeat[] = [];
  for (const beat of beatsOf(step)) {
    const last = merged.at(-1);
    if (last && beat.event.kind === 'step' && beat.event.times > 1)
      merged[merged.length - 1] = { ...beat, before: last.before, count: last.count + 1 };
    else merged.push({ ...beat, count: 1 });
  }
  return merged;
}

export function moverOf({ after: { event } }: SteppingStep): number | null {
  return event?.kind === 'step' ? event.thread : null;
}
