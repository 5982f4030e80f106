/** What is said of a step, in the picture's terms: the lock's inner mutex, or its guard, is the key. */
import { greatest } from 'd3-array';
import { type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import { nameOfThread, sayThreads } from '../../kit/rooms/threads';
import { beatsOf, type SteppingStep } from '../../latches/stepping/beats';
import { joined, narrateStep, withVerdict } from '../../latches/stepping/narration';
import type { Beat } from '../../latches/worker';
import type { Remark } from '../floor/FloorView';
import { floorOf } from '../floor/floor';
import { SIGNAL_STEPS, signalledIn } from './moves';

/** Of the beats of a step, the one with the highest rank gives the caption. */
type Telling = readonly [phrase: string, caption: string, rank: number];

const DECISIVE = 5;
const BEAT_MILLISECONDS = 850;

/** One for a result of 0, and another if 1 differs. */
const TELLINGS: Readonly<Record<string, readonly Telling[]>> = {
  lock: [['takes the key', 'has the key', 1]],
  unlock: [['hangs the key back', 'hangs the key back', 1]],
  'guard-enter': [['takes the key', 'has the key', 1]],
  'guard-exit': [['hangs the key back', 'hangs the key back', 1]],
  'read-waiters': [['reaches for the key’s hook once more', 'touches the hook again', 2]],
  'add-reader': [['counts itself in as a reader', 'goes in to read', 3]],
  'remove-reader': [
    ['leaves while others still read', 'leaves', 3],
    ['leaves as the last reader', 'was the last reader', 3],
  ],
  'check-readers': [
    ['sees no readers inside', 'sees no readers', 2],
    ['sees readers inside', 'sees readers inside', 2],
  ],
  'check-writers': [
    ['sees no writer waiting', 'has nobody to wake', 2],
    ['sees that a writer is waiting', 'sees a writer waiting', 2],
  ],
  'read-writer': [
    ['checks that it is a reader', 'is a reader', 0],
    ['checks that it is the writer', 'is the writer', 0],
  ],
  'add-waiter': [['counts itself as a waiting writer', 'will have to wait', 3]],
  'remove-waiter': [['stops counting itself as waiting', 'stops waiting', 1]],
  'cond-wait': [['gives up the key to sleep on the condition', 'falls asleep', 3]],
  relock: [['comes back for the key', 'has the key again', 1]],
  'cond-signal': [['signals the condition', 'signals', 3]],
  'wake-readers': [['signals the readers that were held back', 'signals the readers', 3]],
  'set-writer': [['goes in to write, keeping the key', 'keeps the key', 3]],
  'clear-writer': [['leaves the room', 'leaves', 3]],
  count: [
    ['counts itself done', 'counts itself done', 3],
    ['counts itself done. It is the last, so it will destroy the lock', 'is the last', 3],
  ],
  destroy: [['destroys the lock', 'destroys the lock', 4]],
  'try-s': [
    ['finds the door shut', 'is turned away', 3],
    ['goes in to read', 'goes in to read', 3],
  ],
  'try-x': [
    ['tries in vain to get in', 'cannot go in', 3],
    ['goes in to write', 'goes in to write', 3],
  ],
  'rw-spin': [['spins for a while', 'spins', 1]],
  'reserve-cell': [['takes a cell in the wait array', 'takes a cell', 1]],
  'set-waiters': [['raises the waiters flag to ask for a signal', 'asks for a signal', 2]],
  'begin-wait': [['waits in its cell', 'waits for a signal', 3]],
  sleep: [['wakes', 'wakes', 1]],
  'free-cell': [['frees its cell. It must ask again, since waking grants nothing', 'must ask again', 2]],
  'drop-s': [
    ['stops reading', 'stops reading', 3],
    ['lowers the waiters flag as it leaves', 'must now signal', 3],
  ],
  'drop-x': [
    ['lets go of one write hold', 'lets go once', 3],
    ['lowers the waiters flag as it leaves', 'must now signal', 3],
  ],
  signal: [['signals the wait array', 'signals', 3]],
};

/** Where the same step means more because of who else is there. */
function specialTelling(beat: Beat, previous: string | undefined): Telling | undefined {
  const { event, before, after } = beat;
  if (event.kind !== 'step') return undefined;
  const { name, thread, latch, result } = event;
  const [was, now] = [before, after].map(({ latches }) =>
    floorOf(latches.find((each) => each.name === latch) ?? latches[0], []),
  );
  const holdsOf = ({ threads }: Beat['after']): number =>
    threads[thread].holds.filter((hold) => hold.latch === latch).length;
  const isGoingIn = holdsOf(after) > holdsOf(before);
  if (was.isDestroyed)
    return [`${TELLINGS[name]?.[0][0] ?? 'touches it'}, but the lock is gone`, 'touches a destroyed lock', DECISIVE];
  if (now.claimant === thread && was.claimant === null)
    return ['shuts the door on new readers (wait-ex)', 'shuts the door', DECISIVE];
  if (name === 'add-reader' && was.waiters > 0)
    return ['goes in past the waiting writer', 'walks past the writer', DECISIVE];
  if (isGoingIn && holdsOf(before) > 0) return ['takes a second hold', 'holds it twice', 4];
  if (name === 'try-s' && result === 0 && holdsOf(before) > 0)
    return ['finds the door shut on its second request', 'is turned away too', DECISIVE];
  if (name === 'drop-x' && result === 0 && holdsOf(after) === 0) return ['leaves', 'leaves', 3];
  if (name === 'relock' && after.threads[thread].next === 'remove-waiter')
    return ['comes back for the key, and does not look for readers again', 'does not look again', DECISIVE];
  if (name === 'check-readers' && previous === 'relock')
    return result
      ? ['finds readers when it looks again', 'looks again: readers', 4]
      : ['finds no readers when it looks again', 'looks again: no readers', 4];
  if (name === 'cond-wait' && after.threads[thread].mode === 'S')
    return ['gives up the key to sleep behind the writer', 'is held back', 4];
  if (name === 'unlock' && after.threads[thread].next === 'cond-signal')
    return ['hangs the key back, with its signal still to send', 'still owes a signal', 4];
  if (SIGNAL_STEPS.includes(name) && signalledIn(beat).length === 0)
    return [TELLINGS[name][0][0], 'finds nobody to wake', 3];
  return undefined;
}

function tellingsOf(step: SteppingStep): Telling[] {
  return beatsOf(step).flatMap((beat) => {
    if (beat.event.kind !== 'step') return [];
    const { name, result, words, thread } = beat.event;
    const previous = step.timeline.steps.slice(0, beat.position - 1).findLast((each) => each.thread === thread)?.name;
    return [specialTelling(beat, previous) ?? TELLINGS[name]?.[result] ?? TELLINGS[name]?.[0] ?? [words, '', 0]];
  });
}

const FAILURES: Readonly<Record<string, string>> = {
  'exclusion-violated': 'A writer and a reader, both inside',
  deadlock: 'Deadlock: the waits form a ring',
  'lost-wakeup': 'Asleep, and no signal will come',
  'reader-blocked': 'A reader waits for readers',
};

/** The caption, and the name of the lock at which it stands. */
export function remarkOf(step: SteppingStep): (Remark & { readonly latch: string }) | null {
  const { event, verdict, view } = step.after;
  if (!event) return null;
  const [{ name }] = view.latches;
  if (event.kind === 'wait') return { text: `${event.seconds} seconds pass`, latch: name };
  const caption = greatest(tellingsOf(step).toReversed(), ([, , rank]) => rank)?.[1];
  const text = FAILURES[verdict?.kind ?? ''] ?? (caption && `${nameOfThread(event.thread)} ${caption}`);
  return text
    ? {
        text,
        thread: view.owedSignal.length > 0 && verdict ? view.owedSignal[0] : event.thread,
        isAside: verdict?.kind === 'deadlock',
        latch: event.latch || name,
      }
    : null;
}

function openingOf({ after: { view } }: SteppingStep): Sentence {
  const isPrlock = view.latches[0].kind === 'prlock';
  const rooms =
    view.latches.length > 1 ? 'Each room is a prlock' : `The room is ${isPrlock ? 'a prlock' : 'an rw-latch'}`;
  return [
    `${rooms}. To go in or out, a thread needs the key: a small mutex${isPrlock ? '' : ', called the guard,'} that only one can hold at a time.`,
  ];
}

export function narrate(step: SteppingStep): Narration {
  const { event, view } = step.after;
  if (!event) return { sentence: openingOf(step) };
  if (event.kind === 'wait') return narrateStep(step);
  const [beats, tellings] = [beatsOf(step), tellingsOf(step)];
  const woken = beats.flatMap(signalledIn);
  const isSignal = SIGNAL_STEPS.includes(event.name) && !view.latches[0].isDestroyed;
  const place = view.latches.length > 1 ? [`At ${event.latch}, `] : [];
  const sentence = [
    ...say`${place}${sayThreads(event.thread)} ${[joined(tellings.map(([phrase]) => phrase))]}.`,
    ...(woken.length > 0 ? say` That wakes ${sayThreads(...woken)}.` : isSignal ? [' Nobody was asleep there.'] : []),
  ];
  const isDecisive = tellings.some(([, , rank]) => rank === DECISIVE);
  const motionMilliseconds = Math.max(isSignal ? 1500 : 1000, beats.length * BEAT_MILLISECONDS);
  return withVerdict({ sentence, isDecisive, motionMilliseconds }, step.after);
}
