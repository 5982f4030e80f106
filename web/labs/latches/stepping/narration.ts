/** Sentences that suit any scenario: a step in the engine's words, a verdict, a search and a race. */
import { counted, grouped } from '../../../components/wording';
import { type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import { sayThreads } from '../../kit/rooms/threads';
import type { Beat, LatchEvent, LatchFrame, RaceSample, SearchResult, StageView } from '../worker';
import { mergedBeatsOf, type SteppingStep } from './beats';
import { sayThread } from './words';

const SIGNALS = ['signal', 'cond-signal', 'wake-readers', 'sweep'];

/** "a", "a and b", or "a, b, and c". */
export function joined(phrases: readonly string[]): string {
  if (phrases.length < 2) return phrases.join('');
  const hasComma = phrases.length > 2 || phrases.some((phrase) => /,| and /.test(phrase));
  return `${phrases.slice(0, -1).join(', ')}${hasComma ? ',' : ''} and ${phrases.at(-1)}`;
}

export const wokenIn = ({ before, after, event }: Beat): number[] =>
  after.threads
    .filter(({ id, status }) => before.threads[id].status === 'asleep' && status !== 'asleep')
    .map(({ id }) => id)
    .filter((id) => event.kind !== 'step' || id !== event.thread);

function stuckText({ cycle, owedSignal }: StageView): Sentence {
  if (owedSignal.length > 0)
    return say`${sayThreads(...owedSignal)} could go on but ${[owedSignal.length > 1 ? 'sleep' : 'sleeps']}, and nobody is left to signal.`;
  if (cycle?.length === 1) return say`${sayThreads(...cycle)} waits for itself.`;
  if (!cycle) return ['Nobody can take a step.'];
  return say`${sayThreads(...cycle)} ${[cycle.length === 2 ? 'wait for each other' : 'wait for each other in a ring']}, for ever.`;
}

/** Adds the run's outcome, if this is its last step. Playing lingers on a failure. */
export function withVerdict(narration: Narration, { verdict, view, event }: LatchFrame): Narration {
  if (!verdict || event?.kind === 'wait') return narration;
  const isStuck = verdict.kind === 'lost-wakeup' || verdict.kind === 'deadlock';
  const sentence = say`${narration.sentence} ${`${verdict.title}.`} ${isStuck ? stuckText(view) : [verdict.meaning]}`;
  return { ...narration, sentence, isDecisive: narration.isDecisive || verdict.kind !== 'finished' };
}

function timeText(event: LatchEvent & { readonly kind: 'wait' }): Sentence {
  const outcome = event.isFatal
    ? 'A wait has passed 600 seconds, so a real server would now stop itself.'
    : event.text
      ? 'The monitor warns of a long semaphore wait in the error log.'
      : 'No wait is over 240 seconds, so there is no warning.';
  return say`${counted(event.seconds, 'second')} pass.${[event.didSweep ? ' The sweep finds a forgotten sleeper.' : '']} ${[outcome]}`;
}

export function narrateStep(step: SteppingStep): Narration {
  const { event, view } = step.after;
  if (!event)
    return { sentence: ['Nothing has happened yet. Each thread’s marker stands at the step that it will take next.'] };
  if (event.kind === 'wait') return { sentence: timeText(event) };
  const beats = mergedBeatsOf(step);
  const done = beats.flatMap(({ event: each, count }) =>
    each.kind === 'step' ? `${each.words}${count > 1 ? ` (${count} times)` : ''}` : [],
  );
  const woken = beats.flatMap(wokenIn);
  const isSignal = beats.some((beat) => beat.event.kind === 'step' && SIGNALS.includes(beat.event.name));
  const sentence = [
    ...say`${sayThread(view.threads[event.thread])} ${[joined(done)]}.`,
    ...(woken.length > 0 ? say` That wakes ${sayThreads(...woken)}.` : isSignal ? [' Nobody was asleep there.'] : []),
    ...(step.timeline.steps.slice(step.from, step.position).some(({ isRefused }) => isRefused)
      ? say` ${'The latch order forbids that.'}`
      : []),
  ];
  return withVerdict({ sentence }, step.after);
}

/** A search that finds nothing has no schedule to show, so it speaks at the start. */
export function narrateSearch({ position }: SteppingStep, search: SearchResult | null): Narration | null {
  if (position > 0 || search?.verdict !== 'ok') return null;
  return {
    sentence: say`The explorer has been through all ${counted(search.states, 'state')}, and ${'no order of steps'} breaks it at this size.`,
  };
}

export function narrateRace(sample: RaceSample | undefined): Sentence {
  if (!sample) return ['Press Start, and each thread gets a Web Worker of its own. Nobody picks the order.'];
  const { state, verdict, view, updates, counter } = sample;
  if (state === 'starting') return ['The workers are starting…'];
  if (state === 'hung') return say`${'The run has hung.'} ${`${verdict?.title}:`} ${stuckText(view)}`;
  if (state === 'broken')
    return say`${`${verdict?.title}.`} ${[verdict?.meaning ?? '']} The threads were stopped there.`;
  if (updates !== counter) {
    return say`The threads have added one ${counted(updates, 'time')}, but the counter is ${grouped(counter)}: ${`${counted(updates - counter, 'update')} lost`}.`;
  }
  if (state === 'over')
    return say`The threads added one ${counted(updates, 'time')}, and the counter is ${`exactly ${grouped(counter)}`}.`;
  return [
    'The threads are racing. The pictures are glimpses of their shared memory, ten a second; most steps go unseen.',
  ];
}
