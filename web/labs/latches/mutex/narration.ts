/** The sentence for a step of the mutex, in the words of its picture. */
import { type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import { sayThreads } from '../../kit/rooms/threads';
import { type MergedBeat, mergedBeatsOf, type SteppingStep } from '../stepping/beats';
import { joined, narrateStep, withVerdict, wokenIn } from '../stepping/narration';
import { sayThread } from '../stepping/words';
import type { StageView } from '../worker';
import { isLap } from './acts';
import { fieldOf } from './pose';
import { forgottenIn, motionMillisecondsOf } from './script';

const holdersIn = ({ threads }: StageView): number[] =>
  threads.filter(({ holds }) => holds.length > 0).map(({ id }) => id);

function tryText({ before, after, count }: MergedBeat, id: number, name: string, result: number): Sentence {
  const holder = sayThreads(...holdersIn(before));
  if (result === 1) {
    if (name === 'tas')
      return say`tries the door with ${'test-and-set'}. The lock word is 1, since ${holder} is inside, so it bounces off.`;
    if (name === 'spin-tas') return ['tries the door again, and bounces off again.'];
    return say`tries the door ${[count > 1 ? `${count} more times` : 'once more']}, in case ${holder} has just left. It is still shut.`;
  }
  if (after.threads[id].holds.length === 0)
    return say`reads the lock word and finds ${0}. It has not written its 1 yet, so the door stays open.`;
  if (name === 'tas')
    return say`tries the door with ${'test-and-set'}. The lock word was 0, so it gets in, and the door shuts behind it.`;
  return [
    name === 'retry'
      ? 'retries just before sleeping, finds the door open, and gets in.'
      : 'tries the door again, and this time gets in.',
  ];
}

function signalText(beat: MergedBeat): Sentence {
  const woken = wokenIn(beat);
  const { cells } = beat.after;
  const reached = cells.filter(({ state }) => state === 'signalled');
  if (cells.length === 0) return ['sends a signal, but no cell is reserved, so it reaches nobody.'];
  if (woken.length === 0)
    return ['signals the wait array. No sleeper wakes, but a reserved cell remembers the signal.'];
  const who = woken.length > 4 ? say`all ${woken.length} sleepers` : sayThreads(...woken);
  if (reached.length < cells.length) return say`signals ${'only the first cell'}. That wakes ${who}, and nobody else.`;
  return say`signals ${'every cell'} that is reserved for this mutex, which wakes ${who}.`;
}

/** What follows the thread's name, when the beat is the whole step. */
function inFull(beat: MergedBeat): Sentence {
  const { event, before, after } = beat;
  if (event.kind !== 'step') return [];
  const { thread: id, name, result } = event;
  switch (name) {
    case 'tas':
    case 'spin-tas':
    case 'retry':
      return tryText(beat, id, name, result);
    case 'tas-write':
      return ['writes 1 and walks in, trusting the 0 that it read earlier.'];
    case 'read-spin':
      if (isLap(beat))
        return say`${'spins'}: it stays awake and keeps reading the lock word, hoping that the wait is short.`;
      return [
        result === 1
          ? 'reads the lock word once more. It is still 1, and the spin is over.'
          : 'reads the lock word, and sees that the door is open.',
      ];
    case 'reserve-cell':
      return say`prepares to sleep. It ${'reserves a cell'} in the wait array, where a signal can find it.`;
    case 'cancel-cell':
      return ['gives its cell back, having no need to sleep.'];
    case 'set-waiters':
      return fieldOf(before, 'waiters')
        ? ['raises the waiters flag too. It was up already: one flag stands for all who wait.']
        : say`raises the ${'waiters flag'}, which asks whoever leaves the mutex to send a signal.`;
    case 'begin-wait':
      return after.threads[id].status === 'asleep'
        ? say`goes to its cell and ${'falls asleep'}. Only a signal can wake it.`
        : ['goes to its cell, but a signal has been there already, so it need not sleep.'];
    case 'sleep':
      return ['wakes, because its cell has been signalled.'];
    case 'free-cell':
      return say`frees its cell. Waking ${'grants nothing'}, so it must try the door again.`;
    case 'critical':
      return ['does the work that the mutex protects.'];
    case 'release':
      return say`${'leaves'}, and sets the lock word to 0. The door is open.`;
    case 'read-waiters':
      return result === 1
        ? say`looks at the flag. It is ${'up'}, so somebody may be asleep.`
        : say`looks at the flag. It is ${'down'}, so it will signal nobody.`;
    case 'clear-waiters':
      return ['lowers the flag. Whoever still has to wait must raise it again.'];
    case 'sweep':
      return say`sweeps the wait array, finds ${sayThreads(...wokenIn(beat))} asleep at a free mutex, and sends the signal.`;
    default:
      return signalText(beat);
  }
}

const BRIEFLY: Readonly<Record<string, string>> = {
  'tas-write': 'walks in',
  'reserve-cell': 'reserves a cell',
  'cancel-cell': 'gives its cell back',
  'set-waiters': 'raises the flag',
  'clear-waiters': 'lowers the flag',
  sleep: 'wakes',
  critical: 'does its work',
  release: 'leaves',
  signal: 'signals',
};

/** The same, as one of several. Some beats go without saying. */
function inBrief(beat: MergedBeat, index: number, { length }: readonly MergedBeat[]): string | [] {
  const { event, after } = beat;
  if (event.kind !== 'step') return [];
  const { name, result, thread } = event;
  const isAtEnds = index === 0 || index === length - 1;
  if (name === 'tas' || name === 'spin-tas' || name === 'retry') {
    if (result === 1) return isAtEnds || name === 'spin-tas' ? 'bounces off the door' : [];
    return after.threads[thread].holds.length > 0 ? 'gets in' : 'reads 0';
  }
  if (name === 'read-spin') return result === 1 ? 'spins' : 'sees the door open';
  if (name === 'read-waiters') return `sees the flag ${result === 1 ? 'up' : 'down'}`;
  if (name === 'begin-wait')
    return after.threads[thread].status === 'asleep' ? 'falls asleep' : 'finds its cell signalled';
  if (name === 'free-cell') return isAtEnds ? 'frees its cell' : [];
  return BRIEFLY[name] ?? [];
}

function openingText({ threads }: StageView): Sentence {
  const ids = threads.filter(({ isMonitor }) => !isMonitor).map(({ id }) => id);
  const who = ids.length > 4 ? say`${ids.length} threads` : sayThreads(...ids);
  return say`${who} ${[ids.length > 1 ? 'want' : 'wants']} to get into the mutex, a room for one thread at a time. Its door is open.`;
}

function stepText(beats: readonly MergedBeat[]): Sentence {
  const last = beats[beats.length - 1];
  if (beats.length === 1) return inFull(last);
  if (beats.length === 2 && last.event.kind === 'step' && last.event.name === 'free-cell')
    return say`wakes and ${inFull(last)}`;
  return [`${joined([...new Set(beats.flatMap(inBrief))])}.`];
}

export function narrateMutex(step: SteppingStep): Narration {
  const { event, view, verdict } = step.after;
  if (!event) return { sentence: openingText(view) };
  const motionMilliseconds = motionMillisecondsOf(step);
  if (event.kind === 'wait') return { ...narrateStep(step), motionMilliseconds };
  const forgotten = verdict ? [] : forgottenIn(step.after);
  const sentence = [
    ...say`${sayThread(view.threads[event.thread])} ${stepText(mergedBeatsOf(step))}`,
    ...(forgotten.length > 0
      ? say` Yet ${sayThreads(...forgotten)} ${[forgotten.length > 1 ? 'sleep' : 'sleeps']} on, with no signal to come.`
      : []),
  ];
  const isDecisive = event.name === 'signal' || event.name === 'sweep' || forgotten.length > 0;
  return withVerdict({ sentence, isDecisive, motionMilliseconds }, step.after);
}
