/**
 * Plays scenes of the Remote servers lab, which are plain data, and serves their frames. Each connection has a thread
 * of its own, and is taken from one named step of the servers code to the next.
 */
import { failureOf } from '../../server/answer';
import { findTable } from '../../server/catalog/catalog';
import { execute } from '../../server/dispatch';
import { SERVER_FAULTS, SERVER_STEPS } from '../../server/servers/lock';
import {
  lookUpServer,
  openRemoteTable,
  peekServers,
  releaseRemoteTables,
  type ServersState,
  serverNamedBy,
} from '../../server/servers/servers';
import type { ServerDefinition } from '../../server/servers/table';
import { createConnection } from '../../server/session/connection';
import { peek, type Server } from '../../server/session/server';
import { parseStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import { createThread, isReady, performStep, type Step, type Task } from '../../threads/thread';
import { type LoggedStatement, logged, statementsOf } from '../script-log';
import { createUsualServer, setUpServer } from '../usual-server';

/** A scene of the Servers lab is plain data. */
const SERVERS_CONNECTIONS = 3;

export type Job =
  | { readonly kind: 'sql'; readonly text: string }
  | { readonly kind: 'lookup'; readonly name: string }
  | { readonly kind: 'open'; readonly database: string; readonly name: string }
  | { readonly kind: 'release' };

/** `run` is as many steps as the connection can take before it ends or is blocked. */
export type ServersAction =
  | { readonly kind: 'begin'; readonly connection: number; readonly job: Job }
  | { readonly kind: 'step' | 'run'; readonly connection: number };

export interface ServersScene {
  readonly setup: string;
  /** The steps that are made to fail. */
  readonly faults: readonly string[];
  readonly actions: readonly ServersAction[];
}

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

/** One connection on a thread of its own, taken from one named step of the servers code to the next. */
function createActor(server: Server, id: number, faults: readonly string[]): Actor {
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

/** Connection n runs on thread n + 1. */
interface Moment extends ServersState {
  readonly action: ServersAction | null;
  readonly actors: readonly ActorView[];
}

export interface ServersFrame extends Moment {
  readonly before: Moment;
}

export interface ServersTimeline {
  /** The action that led to each position after the first, with every `run` spelled out. */
  readonly actions: readonly ServersAction[];
  readonly landmarks: readonly number[];
  /** The positions that leave table, cache, lock and open tables as they were, and meet no failure or wait. */
  readonly uneventful: readonly { readonly position: number; readonly step: string | null }[];
  readonly operations: readonly (readonly ServerStep[])[];
  readonly faults: readonly ServerFault[];
}

type ServerStep = (typeof SERVER_STEPS)[keyof typeof SERVER_STEPS][number];
export type ServerFault = (typeof SERVER_FAULTS)[keyof typeof SERVER_FAULTS];

const POOL_BYTES = 16 * 2 ** 20;

const sharedText = ({ table, cache, lock, openTables }: Moment): string =>
  JSON.stringify([table, cache, lock, openTables]);

export class ServersSession {
  private moments: Moment[] = [];

  play({ setup, faults, actions }: ServersScene): ServersTimeline {
    const server = createUsualServer({ poolBytes: POOL_BYTES, now: () => 0 });
    setUpServer(server, setup);
    const actors = Array.from({ length: SERVERS_CONNECTIONS }, (_, i) => createActor(server, i + 1, faults));
    const moments: Moment[] = [];
    const record = (action: ServersAction | null): number =>
      moments.push({ ...peekServers(server), action, actors: actors.map((actor) => actor.view()) });

    record(null);
    for (const action of actions) {
      const actor = actors[action.connection];
      if (action.kind === 'run') while (actor.step()) record({ ...action, kind: 'step' });
      else if (action.kind === 'begin' ? actor.begin(action.job) : actor.step()) record(action);
    }
    this.moments = moments;
    return {
      actions: moments.flatMap(({ action }) => action ?? []),
      landmarks: moments.flatMap(({ action }, position) => (action?.kind === 'begin' ? [position] : [])),
      uneventful: moments.flatMap(({ action, actors: views }, position) => {
        const actor = action && views[action.connection];
        const isSame = position > 0 && sharedText(moments[position]) === sharedText(moments[position - 1]);
        return actor && isSame && !actor.hasFailed && !actor.isBlocked
          ? { position, step: actor.taken.at(-1) ?? null }
          : [];
      }),
      operations: Object.values(SERVER_STEPS),
      faults: Object.values(SERVER_FAULTS),
    };
  }

  frame(position: number): ServersFrame {
    return { ...this.moments[position], before: this.moments[Math.max(0, position - 1)] };
  }
}
