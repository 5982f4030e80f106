// The scheduler thread takes the head of the queue when it is due, records the run, plans the next, and hands the body
// to a worker. The schedule has moved on before the body starts, so nothing that the body does can hold it up.

import { createThread, runAlone, type Task, type Thread } from '../../threads/thread';
import { plan } from '../../time/schedule';
import { SCHEDULER_THREAD } from '../events/lifecycle';
import { enqueue, takeSoonest } from '../events/queue';
import { holding, schedulerState, writeWord } from '../events/state';
import { eventKey, findEventRow, saveEventRow } from '../events/table';
import type { Server } from '../session/server';
import { type Firing, type Job, work } from './worker';

const WORKER_THREAD = SCHEDULER_THREAD + 1;

/** Lets the scheduler and a worker take turns until nothing is due, while no other thread runs. */
export function runDue(server: Server): Firing[] {
  const [scheduler, worker] = [SCHEDULER_THREAD, WORKER_THREAD].map((id) => createThread(server.memory, id));
  const firings: Firing[] = [];
  const fired = new Set<string>();
  for (;;) {
    // The clock stands still here, so a body that makes its own event due again must wait for the next call.
    const job = runAlone(scheduler, nextJob(server, scheduler, fired));
    if (!job) return firings;
    fired.add(eventKey(job));
    firings.push(runAlone(worker, work(server, worker, job)));
  }
}

/**
 * One round of a scheduler that has a thread of its own. It runs the bodies too, one at a time, through `run`. MariaDB:
 * `Event_scheduler::run`.
 */
export function* fireDue(server: Server, run: (job: Job) => Task): Task {
  const fired = new Set<string>();
  for (;;) {
    const job = yield* nextJob(server, server.thread, fired);
    if (!job) return;
    fired.add(eventKey(job));
    yield* run(job);
  }
}

function nextJob(server: Server, thread: Thread, except: ReadonlySet<string>): Task<Job | null> {
  return holding(thread, 'metadata', 'takeDue', takeAndRecord(server, thread, except));
}

function* takeAndRecord(server: Server, thread: Thread, except: ReadonlySet<string>): Task<Job | null> {
  if (schedulerState(server) !== 'ON') return null;
  const job = yield* holding(thread, 'queue', 'takeDue', () => takeDue(server, except));
  const user = { thread, catalog: server.catalog };
  const row = job && (yield* findEventRow(user, job));
  if (job && row) {
    const status = job.fate === 'requeued' ? row.status : 'DISABLED';
    yield* saveEventRow(user, { ...row, last_executed: job.at, status });
  }
  return job;
}

/** MariaDB: `Event_queue::get_top_for_execution_if_time`. */
function takeDue({ memory, settings, systemZone }: Server, except: ReadonlySet<string>): Job | null {
  const now = Math.floor(settings.now());
  const entry = takeSoonest(memory, systemZone, now, (run) => !except.has(eventKey(run)));
  writeWord(memory, 'isWaiting', Number(!entry));
  if (!entry) return null;
  const next = plan(entry.schedule, now, now);
  const run = { database: entry.database, name: entry.name, at: now, plannedFor: entry.at };
  if (typeof next === 'string')
    return { ...run, fate: next === 'finished' && !entry.preserve ? 'dropped' : 'disabled' };
  enqueue(memory, { ...entry, at: next, lastExecuted: now });
  return { ...run, fate: 'requeued' };
}
