/** The steps and verdicts in plain words. They are here, not in the app, because the command prints them too. */
import type { Violation } from './judge';

/** What a thread is about to do, then what it did: one sentence, or one for a result of 0 and one for 1. `#` is the latch. */
type Wording = readonly [label: string, did: string, didIfOne?: string];

const tries = (label: string, verb: string): Wording => [
  label,
  `${verb} and finds the lock word 0`,
  `${verb}, but the lock word is 1`,
];

const STEPS: Readonly<Record<string, Wording>> = {
  tas: tries('test-and-set', 'tries test-and-set'),
  'spin-tas': tries('test-and-set again', 'tries test-and-set again'),
  retry: tries('retry before sleeping', 'retries before it sleeps'),
  'tas-write': ['write 1, a step later', 'writes 1 to the lock word, on the strength of what it read earlier'],
  'read-spin': ['spin, reading the word', 'spins, and reads 0 in the lock word', 'spins, and reads 1 in the lock word'],
  'reserve-cell': ['reserve a wait cell', 'reserves a cell in the wait array, with its event reset'],
  'set-waiters': ['set waiters = 1', 'sets the waiters flag, to ask for a signal'],
  'cancel-cell': ['if won: give cell back', 'gives its wait cell back, having no need to sleep'],
  'begin-wait': ['begin to wait', 'begins to wait: it can go on only once its cell’s event is set'],
  sleep: ['sleep until signalled', 'wakes, because its cell’s event is set'],
  'free-cell': ['free cell, start over', 'frees its cell and starts over: waking grants nothing'],
  critical: ['critical section', 'does its work inside #'],
  release: ['release the word', 'sets the lock word to 0'],
  'read-waiters': [
    'read waiters',
    'reads the waiters flag as 0, so it will signal nobody',
    'reads the waiters flag as 1, so it must signal',
  ],
  'clear-waiters': ['clear waiters', 'clears the waiters flag'],
  signal: ['signal the cells', 'signals the cells reserved for #'],
  sweep: ['sweep the wait array', 'sweeps the wait array, and sets the event of each cell whose latch is free'],

  'guard-enter': ['enter the guard', 'enters the guard, the small mutex over the latch’s fields'],
  'guard-exit': ['leave the guard', 'leaves the guard'],
  'try-s': ['try S', 'tries for S, but a writer has the latch or has claimed it', 'gets S: there is no writer'],
  'try-x': ['try X', 'tries for X and fails', 'gets X'],
  'rw-spin': ['spin, unguarded', 'spins for a while, reading the latch without the guard'],
  'drop-s': ['drop S', 'drops S, with nobody to signal', 'drops S as the last reader, and clears the waiters flag'],
  'drop-x': ['drop X', 'drops X, with nobody to signal', 'drops X, and clears the waiters flag'],

  lock: ['lock the mutex', 'locks the mutex of #'],
  unlock: ['unlock the mutex', 'unlocks the mutex of #'],
  touch: ['read waiters', 'reads the mutex of # once more, after unlocking it'],
  'add-reader': ['add a reader', 'counts itself as a reader of #, which is all that a read lock is'],
  'remove-reader': ['remove a reader', 'stops reading #; other readers remain', 'stops reading #, as its last reader'],
  'check-readers': ['any readers?', 'finds no readers in #', 'finds readers in #'],
  'check-writers': ['any writers waiting?', 'finds no writer waiting for #', 'finds a writer waiting for #'],
  'add-waiter': ['add a waiting writer', 'counts itself as a writer waiting for readers'],
  'remove-waiter': ['stop waiting', 'no longer counts itself as waiting'],
  'cond-wait': ['wait on the condition', 'gives up the mutex and waits on a condition of #'],
  relock: ['woken: lock again', 'has been woken, and locks the mutex of # again'],
  'cond-signal': ['signal the condition', 'signals the condition of #'],
  'wake-readers': ['wake the readers', 'wakes all readers that wait for #'],
  'set-writer': ['set active_writer', 'becomes the writer of #, and keeps the mutex'],
  'clear-writer': ['clear active_writer', 'stops being the writer of #'],
  'read-writer': [
    'am I the writer?',
    'begins to unlock #, and finds that it is a reader',
    'begins to unlock #, and finds that it is the writer',
  ],
  count: ['count itself done', 'counts itself done', 'counts itself done, as the last, so it will destroy the lock'],
  destroy: ['destroy the lock', 'destroys #'],

  's-': ['take S', 'takes S on #'],
  'x-': ['take X', 'finds readers in #, so it claims wait-ex and waits for them to leave', 'takes X on #'],
  'free-': ['let go', 'lets go of #'],
};

const LATCH_WORDS: Readonly<Record<string, string>> = {
  A: 'lock A',
  B: 'lock B',
  lock: 'the prlock',
  left: 'the left leaf',
  right: 'the right leaf',
};

interface Worded {
  readonly name: string;
  readonly decides: boolean;
}

function wordingOf({ name, decides }: Worded): Wording {
  // The prlock's idle read shares its name with the spin mutex's.
  const key = name === 'read-waiters' && !decides ? 'touch' : name;
  return STEPS[key] ?? STEPS[name.slice(0, name.indexOf('-') + 1)] ?? [name, name];
}

export function stepLabel(kind: Worded): string {
  return wordingOf(kind)[0];
}

/** What follows the thread's name. */
export function stepWords(kind: Worded, result: number, latch: string): string {
  const [, did, didIfOne = did] = wordingOf(kind);
  return (result === 1 ? didIfOne : did).replace('#', LATCH_WORDS[latch] ?? `the ${latch}`);
}

export const VIOLATION_WORDS: Readonly<Record<Violation, { readonly title: string; readonly meaning: string }>> = {
  'exclusion-violated': {
    title: 'Exclusion violated',
    meaning: 'Two threads hold the latch, and one was meant to have it alone.',
  },
  'use-after-destroy': { title: 'Use after destroy', meaning: 'A thread has touched the lock after it was destroyed.' },
  'reader-blocked': { title: 'Reader blocked', meaning: 'A reader waits although the lock is only read-locked.' },
  'lost-wakeup': {
    title: 'Lost wake-up',
    meaning: 'A thread sleeps although it could go on, and nobody is left to signal it.',
  },
  deadlock: { title: 'Deadlock', meaning: 'Each thread that is left waits for another, or for itself.' },
};
