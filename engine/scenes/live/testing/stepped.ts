/** Runs the roles of a live server under the stepper, in a seeded order. */
import { seededRandom } from '../../../threads/random';
import { createStepper } from '../../../threads/stepper';
import { WORKLOADS } from '../choices';
import { CONTROL, type LiveHandle, type LiveSetup, liveClock, requestStop, setLiveClock } from '../handle';
import { programOf, rolesOf } from '../roles';

/** One in so many turns of a resting thread wakes it. */
const WAKE_ODDS = 40;
const SECONDS_PER_STATEMENT = 120;

export function smallSetup(seed: number): LiveSetup {
  return {
    workload: seed % 2 ? 'mixed' : WORKLOADS[(seed / 2) % WORKLOADS.length],
    connections: 2 + (seed % 3),
    seed,
    zone: 'America/New_York',
    start: Date.UTC(2027, 2, 14, 6, 30) / 1000,
    checksOrder: true,
    rowsMax: 160,
  };
}

interface Limits {
  /** A stop is requested after so many. */
  readonly statements: number;
  /** The threads are abandoned after so many, wherever they are. */
  readonly steps?: number;
}

/** A stopped server goes on from where it was. Threads run in bursts of every length. Returns the names of the steps taken. */
export function runStepped(handle: LiveHandle, seed: number, { statements, steps = Infinity }: Limits): Set<string> {
  const random = seededRandom(seed);
  const reseeded = { ...handle, setup: { ...handle.setup, seed } };
  handle.control[CONTROL.stop] = 0;
  // Short bursts mix the steps of a protocol; long ones let a whole split pass while another thread stands still.
  const burstScale = 5 + random(8);
  let sent = 0;
  const beforeStatement = (): void => {
    setLiveClock(handle, liveClock(handle) + SECONDS_PER_STATEMENT);
    if (++sent >= statements) requestStop(handle);
  };
  const roles = rolesOf(handle.setup).filter(({ role }) => role !== 'console');
  const stepper = createStepper(roles.map(({ id }) => programOf(reseeded, id, { beforeStatement })));
  const isResting = (thread: number): boolean => stepper.pending(thread)?.kind.name === 'idle';
  const names = new Set<string>();
  for (let taken = 0; taken < steps && !stepper.finished(); ) {
    const runnable = stepper.runnable();
    // A resting thread holds nothing, so it could free nobody but by a sweep, which would hide a lost wake-up.
    if (runnable.every(isResting) && roles.some((_, i) => stepper.pending(i) && !isResting(i)))
      throw new Error(`Deadlock at ${roles.map((_, i) => stepper.pending(i)?.kind.name)}`);
    const thread = runnable[random(runnable.length)];
    if (isResting(thread) && random(WAKE_ODDS) > 0) continue;
    for (let burst = 2 ** random(burstScale); burst > 0 && taken < steps && stepper.canStep(thread); burst--, taken++) {
      names.add(stepper.step(thread).kind.name);
      if (isResting(thread)) break;
    }
  }
  return names;
}
