/** The programs of the purge thread and the monitor. */
import { checkLongWaits, clockSeconds, setClock, sweep } from '../../latches/monitor';
import { underTableLock } from '../../server/mdl/table-lock';
import { purgeSome } from '../../server/purge';
import { log } from '../../server/session/server';
import { logState } from '../../storage/log/log';
import { checkpoint } from '../../storage/mtr/checkpoint';
import type { Step, Task } from '../../threads/thread';
import { type Actor, IDLE_MILLISECONDS, idle } from './actor';
import { isStopping } from './control';

const PURGE_IDLE_MILLISECONDS = 10;
const IDLES_PER_SECOND = 1000 / IDLE_MILLISECONDS;

/** It takes a checkpoint when half of the log is in use, so that writers seldom have to. */
export function* purge({ server, handle }: Actor): Task {
  const { thread, memory } = server;
  while (!isStopping(handle)) {
    const purged = yield* underTableLock(thread, 'shared', purgeSome(server, thread));
    const { lsn, checkpointLsn, capacityBytes } = logState(memory);
    if (lsn - checkpointLsn > capacityBytes / 2) yield* checkpoint(thread);
    if (purged === 0) yield idle(PURGE_IDLE_MILLISECONDS);
  }
}

/** In a scenario the monitor waits until there is somebody to wake. Here it looks whether there is or not. */
function sweepAnyway(waitArray: number): Step {
  const step = sweep(waitArray);
  return { ...step, kind: { ...step.kind, ready: undefined } };
}

/** Waits are timed by counting its own rests, so a pause of all threads adds nothing. A long wait is only logged. */
export function* monitor({ server, handle }: Actor): Task {
  const { thread, memory } = server;
  for (let idles = 1; !isStopping(handle); idles++) {
    yield idle();
    if (idles % IDLES_PER_SECOND !== 0) continue;
    setClock(memory, clockSeconds(memory) + 1);
    yield sweepAnyway(memory.at.waitArray);
    const { text } = checkLongWaits(thread);
    if (text) log(server, 'Note', text);
  }
}
