/**
 * The S/X rw-latch. Every field changes under the latch's guard, a spin mutex.
 *
 * A writer that finds readers claims the latch as "wait-ex", which shuts out new readers: the latch prefers writers.
 * X is recursive; S is not. A hold with a pass value may be unlocked by another thread and never recurses.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, from `sync0rw.c`. The latch is `rw_lock_t`.
 */
import { assert } from '../threads/assert';
import {
  defineStep,
  defineTest,
  pathLength,
  performStep,
  rejoin,
  type Step,
  type Task,
  type Thread,
} from '../threads/thread';
import { hasFault, mayTakeFastPath } from './faults';
import { noteGrant, noteRelease } from './holds';
import { COUNTER, count, type Mode, MUTEX, REQUEST, RW_LATCH, WRITER } from './layout';
import { enterAsOneStep, exitAsOneStep } from './mutex';
import { reserveCell, signal, sleepInCell } from './wait-array';

const { guard, readers, writer, writerThread, writerCount, waiters } = RW_LATCH;

/** InnoDB: `RW_LOCK_WAIT_EX`. */
export function hasWaitExclusive({ words, id }: Thread, latch: number): boolean {
  return words[latch + writer] === WRITER.waitExclusive && words[latch + writerThread] === id + 1;
}

/** InnoDB: `rw_lock_s_lock_low`. */
function tryShared(thread: Thread, latch: number, pass: number): number {
  const { words } = thread;
  if (words[latch + writer] !== WRITER.none) return 0;
  words[latch + readers]++;
  words[latch + RW_LATCH.sharedSite] = thread.site;
  if (pass === 0) noteGrant(thread, latch, 'S', words[latch + RW_LATCH.level]);
  return 1;
}

/** InnoDB: `rw_lock_x_lock_low`. */
function tryExclusive(thread: Thread, latch: number, pass: number, mayClaim = true): number {
  const { words } = thread;
  if (words[latch + writer] === WRITER.none || hasWaitExclusive(thread, latch)) {
    const mustWait = words[latch + readers] > 0 && !hasFault(thread, 'x-ignores-readers');
    if (mustWait && (!mayClaim || hasFault(thread, 'no-wait-ex'))) return 0;
    words[latch + writerThread] = thread.id + 1;
    words[latch + RW_LATCH.pass] = pass;
    words[latch + RW_LATCH.claimSite] = thread.site;
    words[latch + writer] = mustWait ? WRITER.waitExclusive : WRITER.exclusive;
    if (mustWait) return 0;
  } else {
    const isOwn = words[latch + writerThread] === thread.id + 1 && words[latch + RW_LATCH.pass] === 0 && pass === 0;
    if (!isOwn || hasFault(thread, 'no-x-recursion')) return 0;
  }
  words[latch + writerCount]++;
  words[latch + RW_LATCH.exclusiveSite] = thread.site;
  if (pass === 0) noteGrant(thread, latch, 'X', words[latch + RW_LATCH.level]);
  return 1;
}

/** Clears the waiters flag and returns what it was: 1 means that the caller must signal. */
function takeWaiters(words: Int32Array, latch: number): number {
  const flag = words[latch + waiters];
  words[latch + waiters] = 0;
  return flag;
}

function dropShared(thread: Thread, latch: number, pass: number): number {
  const { words } = thread;
  assert(words[latch + readers] > 0, 'an S latch was unlocked that nobody holds');
  count(thread, COUNTER.sharedExits);
  if (pass === 0) noteRelease(thread, latch, 'S');
  return --words[latch + readers] === 0 && !hasFault(thread, 'last-reader-silent') ? takeWaiters(words, latch) : 0;
}

function dropExclusive(thread: Thread, latch: number, pass: number): number {
  const { words } = thread;
  assert(words[latch + writerCount] > 0, 'an X latch was unlocked that nobody holds');
  count(thread, COUNTER.exclusiveExits);
  if (pass === 0) noteRelease(thread, latch, 'X');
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
const tryWithoutClaim = defineTest('try-x', (thread, latch, pass) => tryExclusive(thread, latch, pass, false));

/** Reads without the guard until the latch looks free. What it sees decides nothing, so it is one step. */
const spin = defineStep('rw-spin', (thread, latch) => {
  const blocker = latch + (hasWaitExclusive(thread, latch) ? readers : writer);
  for (let rounds = 0; Atomics.load(thread.words, blocker) !== 0; rounds++) {
    if (rounds >= thread.spinRoundsMax) return thread.yieldProcessor();
    thread.delay();
  }
});

interface ModeRules {
  readonly attempt: (latch: number, pass: number) => Step;
  readonly drop: (latch: number, pass: number) => Step;
  readonly spins: number;
  readonly osWaits: number;
  readonly systemCalls: number;
}

const MODES: Record<Mode, ModeRules> = {
  S: {
    attempt: defineTest('try-s', tryShared),
    drop: defineTest('drop-s', dropShared),
    spins: COUNTER.sharedSpins,
    osWaits: COUNTER.sharedOsWaits,
    systemCalls: COUNTER.sharedSystemCalls,
  },
  X: {
    attempt: defineTest('try-x', tryExclusive),
    drop: defineTest('drop-x', dropExclusive),
    spins: COUNTER.exclusiveSpins,
    osWaits: COUNTER.exclusiveOsWaits,
    systemCalls: COUNTER.exclusiveSystemCalls,
  },
};

function* guarded(step: Step): Task<boolean> {
  yield guardEnter(step.target);
  const result = yield step;
  yield guardExit(step.target);
  return result === 1;
}

export interface LockOptions {
  readonly pass?: number;
  /** In place of the level that the latch was created with. */
  readonly level?: number;
}

/** InnoDB: `rw_lock_s_lock` and `rw_lock_x_lock`. */
export function* lockLatch(
  thread: Thread,
  latch: number,
  mode: Mode,
  site: number,
  { pass = 0, level = 0 }: LockOptions = {},
): Task {
  const rules = MODES[mode];
  thread.site = site;
  thread.level = level;
  if (yield* guarded(rules.attempt(latch, pass))) return;
  for (const since = pathLength(thread); ; rejoin(thread, since)) {
    count(thread, rules.spins);
    yield spin(latch);
    yield guardEnter(latch);
    if (yield rules.attempt(latch, pass)) break;
    // The guard must still be held here, or an unlock could slip between the failed try and the flag.
    if (hasFault(thread, 'register-after-guard')) yield guardExit(latch);
    yield reserveCell(latch, REQUEST[mode]);
    yield setWaiters(latch);
    if (!hasFault(thread, 'register-after-guard')) yield guardExit(latch);
    count(thread, rules.osWaits);
    count(thread, rules.systemCalls, 2);
    yield* sleepInCell(latch);
    if (mode === 'X' && (yield* guarded(rules.attempt(latch, pass)))) return;
  }
  yield guardExit(latch);
}

/**
 * Returns whether the latch was granted. A writer that fails claims nothing. InnoDB: `rw_lock_s_lock_nowait` and
 * `rw_lock_x_lock_nowait`.
 */
export function* lockLatchNoWait(thread: Thread, latch: number, mode: Mode, site: number): Task<boolean> {
  thread.site = site;
  thread.level = 0;
  return yield* guarded(mode === 'S' ? MODES.S.attempt(latch, 0) : tryWithoutClaim(latch));
}

/** InnoDB: `rw_lock_s_unlock` and `rw_lock_x_unlock`. */
export function* unlockLatch(latch: number, mode: Mode, pass = 0): Task {
  if (yield* guarded(MODES[mode].drop(latch, pass))) yield signal(latch);
}

/** One guarded try, which may claim wait-ex. */
export function tryAsOneStep(thread: Thread, latch: number, mode: Mode): boolean {
  enterAsOneStep(thread, latch + guard);
  const granted = mode === 'S' ? tryShared(thread, latch, 0) : tryExclusive(thread, latch, 0);
  exitAsOneStep(thread, latch + guard);
  return granted === 1;
}

/** `unlockLatch` as a plain call. The explorer never runs it, so fast-paths.test.ts holds it to the same accesses. */
export function unlockAsOneStep(thread: Thread, latch: number, mode: Mode): void {
  enterAsOneStep(thread, latch + guard);
  const mustSignal = mode === 'S' ? dropShared(thread, latch, 0) : dropExclusive(thread, latch, 0);
  exitAsOneStep(thread, latch + guard);
  if (mustSignal) performStep(thread, signal(latch));
}

/**
 * The fast path, used as `if (!lockAtOnce(...)) yield* lockLatch(...)`. It declines while a driver is stepping. A
 * writer that is declined may have claimed wait-ex, as the first try of the task would, so the task must follow.
 */
export function lockAtOnce(thread: Thread, latch: number, mode: Mode, site: number, level = 0): boolean {
  thread.site = site;
  thread.level = level;
  return mayTakeFastPath(thread) && tryAsOneStep(thread, latch, mode);
}

export function unlockAtOnce(thread: Thread, latch: number, mode: Mode): boolean {
  if (!mayTakeFastPath(thread)) return false;
  unlockAsOneStep(thread, latch, mode);
  return true;
}
