/** The sentence and the caption for a step of the latch order. */
import { type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import { nameOfThread, sayThreads } from '../../kit/rooms/threads';
import type { SteppingStep } from '../stepping/beats';
import { narrateStep, withVerdict } from '../stepping/narration';
import { latchName } from '../stepping/words';

/** What a step does to one latch. */
interface Deed {
  readonly id: number;
  readonly latch: string;
  readonly kind: 'take' | 'claim' | 'free';
  readonly level: number;
  /** The lowest level that the thread held already. */
  readonly lowest: number | undefined;
  readonly isRefused: boolean;
}

export function deedOf({ after: { event, view, beats }, timeline, position }: SteppingStep): Deed | null {
  if (event?.kind !== 'step') return null;
  const { thread: id, latch, name, result } = event;
  const held = beats[beats.length - 1].before.threads[id].holds.map(({ level }) => level);
  return {
    id,
    latch,
    kind: name.startsWith('free-') ? 'free' : name.startsWith('x-') && result === 0 ? 'claim' : 'take',
    level: view.latches.find((each) => each.name === latch)?.level ?? 0,
    lowest: held.length > 0 ? Math.min(...held) : undefined,
    isRefused: timeline.steps[position - 1].isRefused,
  };
}

export function captionOf({ id, latch, kind, level, lowest, isRefused }: Deed): string {
  if (kind !== 'take')
    return `${nameOfThread(id)} ${kind === 'free' ? `lets go of ${latchName(latch)}` : 'waits for the readers'}`;
  if (isRefused) return `✕ ${level} after ${lowest}: against the order`;
  return lowest === undefined ? `${nameOfThread(id)} takes ${latchName(latch)}` : `✓ ${level} after ${lowest}: allowed`;
}

function deedText({ id, latch, kind, level, lowest, isRefused }: Deed, { before }: SteppingStep): Sentence {
  const name = [latchName(latch)];
  if (kind === 'free') return say`lets go of ${name}.`;
  if (kind === 'claim') return say`asks for ${name} to write, which shuts out new readers.`;
  const taking = say`takes ${name} to ${[before.view.threads[id].mode === 'S' ? 'read (S)' : 'write (X)']}.`;
  return isRefused
    ? say`${taking} That is level ${level} after ${lowest ?? level}, and ${'the latch order forbids that'}.`
    : taking;
}

function waitsText({ before, after }: SteppingStep, mover: number): Sentence {
  const { wait } = after.view.threads[mover];
  if (wait) return say` It now waits for ${sayThreads(...wait.blockers)} to let go of ${[latchName(wait.latch)]}.`;
  const changed = (isWaiting: boolean): number[] =>
    after.view.threads
      .filter(
        ({ id, wait: now }) =>
          id !== mover && (now !== null) === isWaiting && (before.view.threads[id].wait !== null) !== isWaiting,
      )
      .map(({ id }) => id);
  const [stopped, freed] = [changed(true), changed(false)];
  if (stopped.length > 0) return say` ${sayThreads(...stopped)} must wait.`;
  return freed.length > 0 ? say` ${sayThreads(...freed)} can go on.` : [];
}

export function narrateTree(step: SteppingStep): Narration {
  if (step.position === 0)
    return {
      sentence: ['Each box is a latch. Many threads may hold it to read (S), or one thread to write (X).'],
    };
  const deed = deedOf(step);
  if (!deed) return narrateStep(step);
  const { id } = deed;
  const { view, verdict } = step.after;
  const sentence = say`${sayThreads(id)}, the ${[step.timeline.outlines[id].role]}, ${deedText(deed, step)}${verdict ? [] : waitsText(step, id)}`;
  return withVerdict(
    { sentence, isDecisive: deed.isRefused, motionMilliseconds: view.cycle ? 2500 : 1500 },
    step.after,
  );
}
