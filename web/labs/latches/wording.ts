/** Names and sentences about threads and latches, shared by the pictures and the narration. */
import { counted, grouped } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import type { LatchFrame, RaceSample, SearchResult, StageView, Status, ThreadView, Wait } from '../../workers/latches';

const HUES = 5;

export const hueClass = (thread: number): string => `hue-${1 + (thread % HUES)}`;
export const threadName = ({ id, isMonitor }: ThreadView): string => (isMonitor ? 'The monitor' : `Thread ${id}`);
export const listOf = (threads: readonly number[]): string => threads.map((id) => `T${id}`).join(', ');

export const STATUS_TEXT: Record<Status, string> = {
  outside: 'outside',
  trying: 'trying',
  blocked: 'blocked',
  asleep: 'asleep',
  woken: 'signalled',
  holding: 'holds',
  leaving: 'leaving',
  finished: 'finished',
};

function latchName(latch: string): string {
  if (latch === 'lock') return 'the prlock';
  return latch.length === 1 ? latch : `the ${latch}${latch === 'left' || latch === 'right' ? ' leaf' : ''}`;
}

export function holdsText({ holds }: ThreadView): string {
  return holds
    .map(({ latch, mode }) => `${latchName(latch)}${mode === 'mutex' ? '' : mode === 'S' ? ' to read' : ' to write'}`)
    .join(', ');
}

export function waitText({ latch, where, blockers }: Wait): string {
  const name = latchName(latch);
  const who = listOf(blockers);
  if (blockers.length === 0)
    return where === 'mutex' || where === 'guard' ? `waits for ${name}` : `sleeps, though ${name} is free for it`;
  if (where === 'condition') return `waits for ${who} to stop reading ${name}`;
  if (where === 'readers-gate') return `waits behind writer ${who} at ${name}`;
  return `waits for ${where === 'mutex' || where === 'guard' ? `${name}’s ${where}` : name}, held by ${who}`;
}

export function microseconds(time: number): string {
  return time >= 1000 ? `${(time / 1000).toFixed(1)} ms` : `${Math.round(time)} µs`;
}

function stuckText({ cycle, owedSignal }: StageView): Sentence {
  if (owedSignal.length > 0)
    return say`${listOf(owedSignal)} could go on but ${[owedSignal.length > 1 ? 'sleep' : 'sleeps']}, and nobody is left to signal.`;
  if (cycle?.length === 1) return say`${listOf(cycle)} waits for itself.`;
  return cycle
    ? say`${listOf([...cycle, cycle[0]]).replaceAll(', ', ' → ')}: each waits for the next.`
    : ['Nobody can take a step.'];
}

function eventText({ event, view, before }: LatchFrame): Sentence {
  if (!event) return ['Nothing has happened yet. Each card’s lit line is the step that its thread will take next.'];
  if (event.kind === 'wait') {
    const outcome = event.isFatal
      ? 'A wait has passed 600 seconds, so a real server would now stop itself.'
      : event.text
        ? 'The monitor warns of a long semaphore wait in the error log.'
        : 'No wait is over 240 seconds, so there is no warning.';
    return say`${counted(event.seconds, 'second')} pass.${[event.didSweep ? ' The sweep finds a forgotten sleeper.' : '']} ${[outcome]}`;
  }
  const actor = view.threads[event.thread];
  const woken = view.threads.filter(
    ({ id, status }) => id !== actor.id && before.threads[id].status === 'asleep' && status !== 'asleep',
  );
  const isSignal = ['signal', 'cond-signal', 'wake-readers', 'sweep'].includes(event.name);
  const refusal = event.marks.some((mark) => mark.kind === 'level-checked' && !mark.admission.admitted);
  return [
    ...say`${threadName(actor)} ${[event.words]}${[event.times > 1 ? ` (${event.times} times now)` : '']}.`,
    ...(actor.holds.at(-1)?.mode === 'mutex' && before.threads[actor.id].holds.length === 0
      ? [' It takes the mutex.']
      : []),
    ...(woken.length > 0
      ? say` That wakes ${listOf(woken.map(({ id }) => id))}.`
      : isSignal
        ? [' Nobody was asleep there.']
        : []),
    ...(refusal ? say` ${'The latch order forbids that.'}` : []),
  ];
}

export function narrateStep(frame: LatchFrame, search?: SearchResult | null): Sentence {
  const { verdict, view, event } = frame;
  if (!event && search?.verdict === 'ok')
    return say`The explorer has been through all ${counted(search.states, 'state')}, and ${'no order of steps'} breaks it at this size.`;
  if (!verdict || event?.kind === 'wait') return eventText(frame);
  const isStuck = verdict.kind === 'lost-wakeup' || verdict.kind === 'deadlock';
  return say`${eventText(frame)} ${`${verdict.title}.`} ${isStuck ? stuckText(view) : [verdict.meaning]}`;
}

export function narrateRace(sample: RaceSample | undefined, isRunning: boolean): Sentence {
  if (!sample || sample.state === 'starting') {
    return [
      isRunning
        ? 'The workers are starting…'
        : 'Press Start, and each thread gets a Web Worker of its own. Nobody picks the order.',
    ];
  }
  const { state, verdict, view, updates, counter } = sample;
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
