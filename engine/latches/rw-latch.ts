/**
 * The S/X rw-latch. Every field changes under the latch's guard, a spin mutex.
 *
 * A writer that finds readers claims the latch as "wait-ex", which shuts out new readers: the latch prefers writers.
 * X is recursive; S is not. A hold with a pass value may be unlocked by another thread and never recurses.
 */
import { assert } from '../threads/assert';
import { MUTEX_WORDS } from '../threads/memory';
import { defineStep, performStep, type Step, type Task, type Thread } from '../threads/thread';
import { COUNTER, count } from './counters';
import { enterAsOneStep, exitAsOneStep, MUTEX } from './mutex';
import { REQUEST, reserveCell, signal, sleepInCell } from './wait-array';

export type Mode = 'S' | 'X';

/** The guard comes first, then the latch's own fields. A latch is named by the address of `readers`. */
export const RW_LATCH = {
  guard: -MUTEX_WORDS,
  readers: 0,
  writer: 1,
  writerThread: 2,
  writerCount: 3,
  pass: 4,
  waiters: 5,
  sharedSite: 6,
  exclusiveSite: 7,
  createSite: 8,
  level: 9,
  magic: 10,
  links: 11,
} as const;

export const WRITER = { none: 0, waitExclusive: 1, exclusive: 2 } as const;

const { guard, readers, writer, writerThread, writerCount, waiters } = RW_LATCH;

/** The name of the latch whose words begin at an address. */
export function rwLatchAt(start: number): number {
  return start - guard;
}

function hasWaitExclusive({ words, id }: Thread, latch: number): boolean {
  return words[latch + writer] === WRITER.waitExclusive && words[latch + writerThread] === id;
}

function tryShared(thread: Thread, latch: number): number {
  const { words } = thread;
  if (words[latch + writer] !== WRITER.none) return 0;
  words[latch + readers]++;
  words[latch + RW_LATCH.sharedSite] = thread.site;
  return 1;
}

function tryExclusive(thread: Thread, latch: number, pass: number): number {
  const { words } = thread;
  if (words[latch + writer] === WRITER.none || hasWaitExclusive(thread, latch)) {
    words[latch + writerThread] = thread.id;
    words[latch + RW_LATCH.pass] = pass;
    words[latch + writer] = words[latch + readers] > 0 ? WRITER.waitExclusive : WRITER.exclusive;
    if (words[latch + readers] > 0) return 0;
  } else if (words[latch + writerThread] !== thread.id || words[latch + RW_LATCH.pass] !== 0 || pass !== 0) {
    return 0;
  }
  words[latch + writerCount]++;
  words[latch + RW_LATCH.exclusiveSite] = thread.site;
  return 1;
}

/** Clears the waiters flag and returns what it was: 1 means that the caller must signal. */
function takeWaiters(words: Int32Array, latch: number): number {
  const flag = words[latch + waiters];
  words[latch + waiters] = 0;
  return flag;
}

function dropShared(thread: Thread, latch: number): number {
  const { words } = thread;
  assert(words[latch + readers] > 0, 'an S latch was unlocked that nobody holds');
  count(thread, COUNTER.sharedExits);
  return --words[latch + readers] === 0 ? takeWaiters(words, latch) : 0;
}

function dropExclusive(thread: Thread, latch: number): number {
  const { words } = thread;
  assert(words[latch + writerCount] > 0, 'an X latch was unlocked that nobody holds');
  count(thread, COUNTER.exclusiveExits);
  if (--words[latch + writerCount] > 0) return 0;
  words[latch + writer] = WRITER.none;
  words[latch + writerThread] = 0;
  return takeWaiters(words, latch);
}

const guardEnter = defineStep(
  'guard-enter',
  (thread, latch) => enterAsOneStep(thread, latch + guard),
  ({ words }, latch) => words[latch + guard + MUTEX.word] === 0,
);
const guardExit = defineStep('guard-exit', (thread, latch) => exitAsOneStep(thread, latch + guard));
const setWaiters = defineStep('set-waiters', ({ words }, latch) => Atomics.store(words, latch + waiters, 1));

/** Reads without the guard until the latch looks free. What it sees decides nothing, so it is one step. */
const spin = defineStep('rw-spin', (thread, latch) => {
  const blocker = latch + (hasWaitExclusive(thread, latch) ? readers : writer);
  for (let rounds = 0; Atomics.load(thread.words, blocker) !== 0; rounds++) {
    if (rounds === thread.spinRoundsMax) {
      thread.yieldProcessor();
      break;
    }
    thread.delay();
  }
  return 0;
});

interface ModeRules {
  readonly attempt: (latch: number, pass: number) => Step;
  readonly drop: (latch: number) => Step;
  readonly spins: number;
  readonly osWaits: number;
  readonly systemCalls: number;
}

const MODES: Record<Mode, ModeRules> = {
  S: {
    attempt: defineStep('try-s', tryShared),
    drop: defineStep('drop-s', dropShared),
    spins: COUNTER.sharedSpins,
    osWaits: COUNTER.sharedOsWaits,
    systemCalls: COUNTER.sharedSystemCalls,
  },
  X: {
    attempt: defineStep('try-x', tryExclusive),
    drop: defineStep('drop-x', dropExclusive),
    spins: COUNTER.exclusiveSpins,
    osWaits: COUNTER.exclusiveOsWaits,
    systemCalls: COUNTER.exclusiveSystemCalls,
  },
};

function* tryGuarded(latch: number, mode: Mode, pass: number): Task<boolean> {
  yield guardEnter(latch);
  const granted = yield MODES[mode].attempt(latch, pass);
  yield guardExit(latch);
  return granted === 1;
}

export function* lockLatch(thread: Thread, latch: number, mode: Mode, site: number, pass = 0): Task {
  const rules = MODES[mode];
  thread.site = site;
  if (yield* tryGuarded(latch, mode, pass)) return;
  for (;;) {
    count(thread, rules.spins);
    yield spin(latch);
    yield guardEnter(latch);
    if (yield rules.attempt(latch, pass)) break;
    // Still guarded, so no unlock can slip between the failed try and the flag.
    yield reserveCell(latch, REQUEST[mode]);
    yield setWaiters(latch);
    yield guardExit(latch);
    count(thread, rules.osWaits);
    count(thread, rules.systemCalls, 2);
    yield* sleepInCell(latch);
    if (mode === 'X' && (yield* tryGuarded(latch, mode, pass))) return;
  }
  yield guardExit(latch);
}

export function* unlockLatch(latch: number, mode: Mode): Task {
  yield guardEnter(latch);
  const mustSignal = yield MODES[mode].drop(latch);
  yield guardExit(latch);
  if (mustSignal) yield signal(latch);
}

/** The fast path, used as `if (!lockAtOnce(...)) yield* lockLatch(...)`. It declines while a driver is stepping. */
export function lockAtOnce(thread: Thread, latch: number, mode: Mode, site: number): boolean {
  if (!thread.fastPaths) return false;
  thread.site = site;
  enterAsOneStep(thread, latch + guard);
  const granted = mode === 'S' ? tryShared(thread, latch) : tryExclusive(thread, latch, 0);
  exitAsOneStep(thread, latch + guard);
  return granted === 1;
}

export function unlockAtOnce(thread: Thread, latch: number, mode: Mode): boolean {
  if (!thread.fastPaths) return false;
  enterAsOneStep(thread, latch + guard);
  const mustSignal = mode === 'S' ? dropShared(thread, latch) : dropExclusive(thread, latch);
  exitAsOneStep(thread, latch + guard);
  if (mustSignal) performStep(thread, signal(latch));
  return true;
}
