/** One connection on a thread of its own, taken from one named step of the servers code to the next. */

import { failureOf } from '../../server/answer';
import { findTable } from '../../server/catalog/names';
import { execute } from '../../server/dispatch';
import { lookUpServer, openRemoteTable, releaseRemoteTables, serverNamedBy } from '../../server/servers/servers';
import type { ServerDefinition } from '../../server/servers/table';
import { createConnection } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { peek } from '../../server/session/server';
import { parseStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import { createThread, isReady, performStep, type Step, type Task } from '../../threads/thread';
import { type LoggedStatement, logged, statementsOf } from '../script-log';
import type { Job } from './scene';

export interface ActorView {
  readonly job: Job | null;
  /** The named steps that the job has taken. */
  readonly taken: readonly string[];
  /** The last of them met a failure that the scene has switched on. */
  readonly hasFailed: boolean;
  /** The name of the server that its latest lookup or statement is about. */
  readonly subject: string | null;
  readonly pending: string | null;
  readonly isBlocked: boolean;
  readonly answers: readonly LoggedStatement[];
  /** What its latest lookup gave. */
  readonly clone: ServerDefinition | null;
}

interface Actor {
  view(): ActorView;
  /** These two return whether they could. */
  begin(job: Job): boolean;
  step(): boolean;
}

const isNamed = ({ kind }: Step): boolean => kind.name.startsWith('servers-');
const isWait = ({ kind }: Step): boolean => kind.name.startsWith('servers-wait');

/** Counts how often the engine has asked for a failure that is switched on. */
class WatchedFaults extends Set<string> {
  strikes = 0;

  override has(fault: string): boolean {
    const isOn = super.has(fault);
    if (isOn) this.strikes++;
    return isOn;
  }
}

function subjectOfStatement(text: string): string | null {
  try {
    const statement = parseStatement(text);
    const { kind } = statement;
    return kind === 'create-server' || kind === 'alter-server' || kind === 'drop-server' ? statement.name : null;
  } catch (error) {
    if (error instanceof ParseError) return null;
    throw error;
  }
}

function subjectOfJob(server: Server, job: Job): string | null {
  if (job.kind !== 'open') return job.kind === 'lookup' ? job.name : null;
  const table = peek(server, (user) => findTable(user, job));
  return table ? serverNamedBy(table) : null;
}

export function createActor(server: Server, id: number, faults: readonly string[]): Actor {
  const watched = new WatchedFaults(faults);
  const thread = { ...createThread(server.memory, id), fastPaths: false, faults: watched };
  const connection = createConnection('root', server.systemZone);
  let state: Omit<ActorView, 'pending' | 'isBlocked'> = {
    job: null,
    taken: [],
    hasFailed: false,
    subject: null,
    answers: [],
    clone: null,
  };
  let running: { readonly task: Task; readonly pending: Step } | null = null;

  function* work(job: Job): Task {
    if (job.kind === 'release') return yield* releaseRemoteTables(thread);
    if (job.kind === 'sql') {
      for (const text of statementsOf(job.text)) {
        state = { ...state, subject: subjectOfStatement(text) };
        const answer = yield* execute(server, thread, connection, text);
        state = { ...state, answers: [...state.answers, logged(text, answer)] };
        if (answer.error) return;
      }
      return;
    }
    try {
      const clone = yield* job.kind === 'open'
        ? openRemoteTable(server, thread, job)
        : lookUpServer(server, thread, job.name);
      state = { ...state, clone };
    } catch (error) {
      state = { ...state, answers: [logged(job.name, { error: failureOf(error, '') })] };
    }
  }

  function advance(task: Task, result: number): void {
    let next = task.next(result);
    while (!next.done && !isNamed(next.value)) next = task.next(performStep(thread, next.value));
    running = next.done ? null : { task, pending: next.value };
  }

  return {
    view: () => ({
      ...state,
      pending: running?.pending.kind.name ?? null,
      isBlocked: running !== null && isWait(running.pending) && !isReady(thread, running.pending),
    }),
    begin(job) {
      if (running) return false;
      state = { ...state, job, taken: [], hasFailed: false, subject: subjectOfJob(server, job), answers: [] };
      advance(work(job), 0);
      return true;
    },
    step() {
      if (!running || !isReady(thread, running.pending)) return false;
      const { task, pending } = running;
      state = { ...state, taken: [...state.taken, pending.kind.name] };
      const { strikes } = watched;
      advance(task, performStep(thread, pending));
      state = { ...state, hasFailed: watched.strikes > strikes };
      return true;
    },
  };
}
