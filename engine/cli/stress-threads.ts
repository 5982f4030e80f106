/** Runs a live server's roles on worker threads for a time, and notices one that throws or hangs. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { type LiveHandle, type LiveRole, liveStats, requestStop, rolesOf } from '../scenes/live';
import { attachMemory } from '../threads/memory';
import { glimpse } from '../threads/parallel';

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
export async function runThreads(
  handle: LiveHandle,
  seconds: number,
  tick: (elapsed: number) => void,
): Promise<string[]> {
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
