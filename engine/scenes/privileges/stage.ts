/**
 * A real server with a scene's connections, on which its moves are played. A statement can be stopped between two
 * phases of its check; each phase is a moment, and so is each answer.
 */
import { type Answer, failureOf } from '../../server/answer';
import { execute } from '../../server/dispatch';
import type { CheckEvent } from '../../server/grants/check-events';
import { ask } from '../../server/pasted/ask';
import { loadGrants } from '../../server/pasted/load';
import { type Connection, connectAs } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { quoteName } from '../../sql/quoting';
import { assert } from '../../threads/assert';
import { createThread, performStep, runAlone } from '../../threads/thread';
import { createUsualServer, setUpServer } from '../usual-server';
import { ADMIN, type Login, type Move, type PrivilegesScene, type SqlMove } from './scene';

export interface Stage {
  readonly server: Server;
  readonly connections: Map<string, { readonly connection: Connection; readonly login: Login }>;
  readonly isImported: boolean;
  readonly problems: readonly { readonly line: number; readonly message: string }[];
}

export interface Outcome {
  readonly answer: Answer;
  readonly events: readonly CheckEvent[];
}

const POOL_BYTES = 32 * 2 ** 20;
const NO_SUCH_TABLE = 1146;
const IMPORTED_LOGINS_MAX = 4;
const NOW = Date.UTC(2027, 0, 1) / 1000;
/** These change only the connection or nothing, and a question makes no sense without them. */
const ALWAYS_RUN = /^\s*(use|set|show)\b/i;

function logIn({ server, connections }: Stage, name: string, login: Login): Answer {
  try {
    const connection = connectAs(server, login);
    const use = login.database === null ? null : `USE ${quoteName(login.database)}`;
    const answer = use ? runAlone(server.thread, execute(server, server.thread, connection, use)) : {};
    if (!answer.error) connections.set(name, { connection, login });
    return answer;
  } catch (error) {
    return { error: failureOf(error, '') };
  }
}

export function setStage({ setup, logins }: PrivilegesScene): Stage {
  const server = createUsualServer({ poolBytes: POOL_BYTES, now: () => NOW });
  const report = setup.kind === 'import' ? loadGrants(server, setup.text) : null;
  if (!report) setUpServer(server, setup.text);

  const stage: Stage = {
    server,
    connections: new Map(),
    isImported: report !== null,
    problems: report?.problems ?? [],
  };
  for (const { user, host } of report?.accounts.slice(0, IMPORTED_LOGINS_MAX) ?? []) {
    logIn(stage, `${user}@${host}`, { user, host, database: null });
  }
  for (const [name, login] of Object.entries(logins)) logIn(stage, name, login);
  logIn(stage, ADMIN, { user: ADMIN, host: 'localhost', database: null });
  return stage;
}

/** Pauses wherever another statement could land, and gives the phases so far. */
function* phasesOf(stage: Stage, move: SqlMove, threadId: number): Generator<readonly CheckEvent[], Outcome> {
  const { server } = stage;
  const connection = stage.connections.get(move.connection)?.connection;
  assert(connection, `connection ${move.connection} is not open`);
  const thread = createThread(server.memory, threadId);
  const events: CheckEvent[] = [];
  thread.fastPaths = false;
  connection.onCheck = (event) => events.push(event);
  const task = (move.asks && !ALWAYS_RUN.test(move.text) ? ask : execute)(server, thread, connection, move.text);
  let next = task.next(0);
  while (!next.done) {
    if (next.value.kind.name === 'check-phase') yield events;
    next = task.next(performStep(thread, next.value));
  }
  return { answer: next.value, events };
}

/** On thread 0, so that it can be done while another statement is paused. */
export function performWhole(stage: Stage, move: Move): Outcome {
  if (move.kind === 'login') return { answer: logIn(stage, move.connection, move.login), events: [] };
  const phases = phasesOf(stage, move, 0);
  let next = phases.next();
  while (!next.done) next = phases.next();
  // The user's own server has the tables that they did not paste, so root may grant on those too.
  const namesUnpasted =
    stage.isImported &&
    move.connection === ADMIN &&
    /^grant\b/i.test(move.text) &&
    next.value.answer.error?.code === NO_SUCH_TABLE;
  return namesUnpasted && loadGrants(stage.server, move.text).problems.length === 0
    ? { ...next.value, answer: {} }
    : next.value;
}

export interface Happening {
  /** The index of the move that has just got further. */
  readonly move: number;
  /** The check on show: that of `move`, or the one that `move` has landed in. */
  readonly check: { readonly move: number; readonly events: readonly CheckEvent[]; readonly isOver: boolean };
  readonly answer: Outcome['answer'] | null;
}

const duringOf = (move: Move | undefined): number | undefined => (move?.kind === 'sql' ? move.during : undefined);

/** Plays a scene's moves. Each phase of a check is a moment, and so is each answer. */
export function* playMoves(stage: Stage, moves: readonly Move[]): Generator<Happening> {
  let waiting = 0;
  while (waiting < moves.length) {
    const index = waiting++;
    const move = moves[index];
    // Root holds everything globally, so its checks are not worth a step for each phase.
    if (move.kind === 'login' || move.connection === ADMIN) {
      const { answer, events } = performWhole(stage, move);
      yield { move: index, answer, check: { move: index, events, isOver: true } };
      continue;
    }
    const phases = phasesOf(stage, move, 1);
    let shown = 0;
    for (let next = phases.next(); ; next = phases.next()) {
      const events = next.done ? next.value.events : next.value;
      const check = (isOver: boolean): Happening['check'] => ({ move: index, events: events.slice(0, shown), isOver });
      while (shown < events.length) {
        shown++;
        yield { move: index, answer: null, check: check(false) };
      }
      if (next.done) {
        yield { move: index, answer: next.value.answer, check: check(true) };
        break;
      }
      while ((duringOf(moves[waiting]) ?? Number.POSITIVE_INFINITY) <= shown) {
        const { answer } = performWhole(stage, moves[waiting]);
        yield { move: waiting++, answer, check: check(false) };
      }
    }
  }
}
