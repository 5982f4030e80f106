/** One connection on a thread of its own, taken from one named step of the servers code to the next. */
import { createConnection } from '../../server/connection';
import { execute } from '../../server/execute';
import { failureOf } from '../../server/failure';
import type { Server } from '../../server/server';
import { lookUpServer, openRemoteTable, releaseRemoteTables, type ServerDefinition } from '../../server/servers/index';
import { createThread, isReady, performStep, type Step, type Task } from '../../threads/thread';
import { type LoggedStatement, logged, statementsOf } from '../script-log';
import type { Job } from './scene';

export interface ActorView {
  readonly job: Job | null;
  /** The named steps that the job has taken. */
  readonly taken: readonly string[];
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

export function createActor(server: Server, id: number, faults: readonly string[]): Actor {
  const thread = { ...createThread(server.memory, id), fastPaths: false, faults: new Set(faults) };
  const connection = createConnection('root', server.systemZone);
  let state: Omit<ActorView, 'pending' | 'isBlocked'> = { job: null, taken: [], answers: [], clone: null };
  let running: { readonly task: Task; readonly pending: Step } | null = null;

  function* work(job: Job): Task {
    if (job.kind === 'release') return yield* releaseRemoteTables(thread);
    if (job.kind === 'sql') {
      for (const text of statementsOf(job.text)) {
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
      state = { ...state, job, taken: [], answers: [] };
      advance(work(job), 0);
      return true;
    },
    step() {
      if (!running || !isReady(thread, running.pending)) return false;
      const { task, pending } = running;
      state = { ...state, taken: [...state.taken, pending.kind.name] };
      advance(task, performStep(thread, pending));
      return true;
    },
  };
}
