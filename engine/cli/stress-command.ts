/**
 * `latchwork stress`: runs the mixed workload on worker threads for a time, notices a thread that throws or hangs, and
 * then checks every invariant.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { readCounters } from '../latches/layout';
import {
  checkLive,
  type LiveHandle,
  type LiveRole,
  liveStats,
  requestStop,
  rolesOf,
  setLiveClock,
  setUpLive,
} from '../scenes/live';
import { readControl } from '../scenes/live/handle';
import { treeCounts } from '../storage/btree/tree';
import { rowLockCounts } from '../storage/lock/row-locks';
import { attachMemory } from '../threads/memory';
import { glimpse } from '../threads/parallel';
import { startProgress } from './progress';

const TICK_MILLISECONDS = 20;
const HANG_SECONDS = 30;

interface Runner extends LiveRole {
  readonly worker: Worker;
  state: 'loading' | 'running' | 'ended';
  statements: number;
  /** When it last showed a sign of life. */
  seenAt: number;
}

const secondsNow = (): number => performance.now() / 1000;

function launch(handle: LiveHandle, role: LiveRole, failures: string[]): Runner {
  const worker = new Worker(new URL('stress-worker.js', import.meta.url), { workerData: { handle, id: role.id } });
  const runner: Runner = { ...role, worker, state: 'loading', statements: 0, seenAt: secondsNow() };
  worker.on('message', () => Object.assign(runner, { state: 'running' }));
  worker.on('exit', () => Object.assign(runner, { state: 'ended' }));
  worker.on('error', (error) => failures.push(`${role.name} stopped: ${error.message}`));
  return runner;
}

/** Connections show that they live by their answers. The other threads are timed only once they are asked to stop. */
function hangsOf(handle: LiveHandle, runners: Runner[], stopAt: number): string[] {
  const { statements } = liveStats(handle);
  const now = secondsNow();
  return runners.flatMap((runner) => {
    const { id, role, name, state } = runner;
    const isAlive = role === 'connection' ? statements[id] !== runner.statements : now < stopAt;
    if (isAlive) Object.assign(runner, { statements: statements[id], seenAt: now });
    if (state === 'ended' || now - runner.seenAt < HANG_SECONDS) return [];
    const step = glimpse(attachMemory(handle.memory), id).step?.kind.name ?? 'none';
    return [`${name} has hung for ${HANG_SECONDS} seconds. Its last step: ${step}.`];
  });
}

/** Returns what went wrong. If anything did, the threads were killed where they stood. */
async function runThreads(handle: LiveHandle, seconds: number, tick: (elapsed: number) => void): Promise<string[]> {
  const failures: string[] = [];
  const roles = rolesOf(handle.setup).filter(({ role }) => role !== 'console');
  const runners = roles.map((role) => launch(handle, role, failures));
  const isAny = (state: Runner['state']): boolean =>
    failures.length === 0 && runners.some((each) => each.state === state);
  // All start together, so that loading is no part of the time.
  while (isAny('loading')) await sleep(TICK_MILLISECONDS);
  const start = secondsNow();
  for (const runner of runners) {
    runner.seenAt = start;
    runner.worker.postMessage('start');
  }
  while (isAny('running')) {
    await sleep(TICK_MILLISECONDS);
    const elapsed = secondsNow() - start;
    if (elapsed < seconds) tick(elapsed);
    else requestStop(handle);
    failures.push(...hangsOf(handle, runners, start + seconds));
  }
  await Promise.all(runners.map(({ worker }) => worker.terminate()));
  return failures;
}

interface StressOptions {
  readonly threads: number;
  readonly seconds: number;
  readonly seed: number;
  readonly json?: boolean;
}

/** Half an hour before the zone's clocks go forward. */
const CLOCK = { zone: 'America/New_York', start: Date.UTC(2027, 2, 14, 6, 30) / 1000 };
const SIMULATED_SECONDS_PER_SECOND = 3600;
const VIOLATIONS_SHOWN_MAX = 20;

const LABELS = {
  operations: 'Statements',
  osWaits: 'OS waits for latches',
  rowLockWaits: 'Waits for row locks',
  splits: 'Page splits',
  merges: 'Page merges',
  firings: 'Event runs',
  rows: 'Rows at the end',
};
type Counts = Record<keyof typeof LABELS, number>;

function print(counts: Counts, violations: string[]): void {
  for (const name of Object.keys(LABELS) as (keyof Counts)[])
    console.log(`${LABELS[name].padEnd(22)}${counts[name].toLocaleString('en').padStart(12)}`);
  if (violations.length === 0) console.log('\nNo violation: every invariant holds.');
  else console.log(`\nViolations: ${violations.length}\n${violations.slice(0, VIOLATIONS_SHOWN_MAX).join('\n')}`);
}

export async function stressCommand({ threads, seconds, seed, json }: StressOptions): Promise<number> {
  const handle = setUpLive({ workload: 'mixed', connections: threads, seed, checksOrder: true, ...CLOCK });
  const memory = attachMemory(handle.memory);
  const before = treeCounts(memory);
  const progress = startProgress('Running', seconds);
  const failures = await runThreads(handle, seconds, (elapsed) => {
    setLiveClock(handle, CLOCK.start + elapsed * SIMULATED_SECONDS_PER_SECOND);
    progress.update(elapsed);
  });
  progress.end();

  // Killed threads leave their work half done, so there is then nothing to check.
  const { violations, rows } = failures.length > 0 ? { violations: failures, rows: 0 } : checkLive(handle);
  const { mutexOsWaits, sharedOsWaits, exclusiveOsWaits } = readCounters(memory);
  const { splits, merges } = treeCounts(memory);
  const counts: Counts = {
    operations: liveStats(handle).statements.reduce((sum, each) => sum + each),
    osWaits: mutexOsWaits + sharedOsWaits + exclusiveOsWaits,
    rowLockWaits: rowLockCounts(memory).waits,
    splits: splits - before.splits,
    merges: merges - before.merges,
    firings: readControl(handle, 'firingCount'),
    rows,
  };
  if (json) console.log(JSON.stringify({ ...counts, violations }));
  else print(counts, violations);
  return violations.length === 0 ? 0 : 1;
}
