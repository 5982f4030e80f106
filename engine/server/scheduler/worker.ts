// A worker runs one event's body on a connection of its own: as the definer, in the event's database and in its zone. A
// body can run if it is one statement of the subset, or BEGIN ... END around several.

import { parseEventBody } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import type { ParsedStatement, Statement } from '../../sql/statement-tree';
import { runnable } from '../../sql/subset';
import type { Task, Thread } from '../../threads/thread';
import { quoteAccount, splitAccount } from '../accounts';
import type { QualifiedName } from '../catalog/definition';
import { execute } from '../dispatch';
import { errors, unsupported } from '../errors';
import { removeEvent } from '../events/lifecycle';
import { holding, readingEvents, readWord, writeWord } from '../events/state';
import { type EventRow, findEventRow, scheduleOf } from '../events/table';
import { AGGREGATORS } from '../expressions/aggregates';
import { FUNCTIONS } from '../expressions/functions/all';
import { BIT } from '../grants/bits';
import { findAccount, grantsOf } from '../grants/cache';
import { bitsOnDatabase, takeSnapshots } from '../grants/rights';
import { createConnection, dialectOf, foreignSyntaxIn } from '../session/connection';
import { log, type Server } from '../session/server';

export interface Job extends QualifiedName {
  readonly at: number;
  /** Earlier than `at` if the run is late. */
  readonly plannedFor: number;
  readonly fate: 'requeued' | 'dropped' | 'disabled';
}

interface Outcome {
  /** `not-run` is a body outside the subset. */
  readonly outcome: 'ran' | 'failed' | 'not-run';
  readonly message: string | null;
}

export type Firing = Job & Outcome;

/** MariaDB: `Event_worker_thread::run`. */
export function* work(server: Server, thread: Thread, job: Job): Task<Firing> {
  const { memory, catalog } = server;
  const add = (word: 'workers' | 'executed', amount: number): void =>
    writeWord(memory, word, readWord(memory, word) + amount);
  yield* holding(thread, 'scheduler', 'beginRun', () => [add('workers', 1), add('executed', 1)]);
  const row = yield* readingEvents(thread, findEventRow({ thread, catalog }, job));
  const outcome = row ? yield* runBody(server, thread, row) : failed(errors.unknownEvent(job.name));
  if (outcome.outcome === 'failed') {
    log(server, 'ERROR', `Event Scheduler: [${row?.definer ?? ''}][${job.database}.${job.name}] ${outcome.message}`);
  }
  // Dropping the event is the definer's work too. Without one the row stays, disabled.
  const isOrphan = row && !findAccount(grantsOf(server), splitAccount(row.definer));
  const fate = job.fate === 'dropped' && isOrphan ? 'disabled' : job.fate;
  if (fate === 'dropped') yield* holding(thread, 'metadata', 'dropEvent', removeEvent({ thread, catalog }, job));
  yield* holding(thread, 'scheduler', 'endRun', () => add('workers', -1));
  return { ...job, ...outcome, fate };
}

function failed({ message }: { message: string }): Outcome {
  return { outcome: 'failed', message };
}

/** The first statement that fails ends the body. Those before it stand. MariaDB: `Event_job_data::execute`. */
function* runBody(server: Server, thread: Thread, row: EventRow): Task<Outcome> {
  const schedule = scheduleOf(row, server.systemZone);
  if (!schedule) return failed(errors.cannotLoad('event'));
  const body = readBody(row.body, row.sql_mode);
  if ('obstacle' in body) return { outcome: 'not-run', message: body.obstacle };
  const definer = splitAccount(row.definer);
  if (!findAccount(grantsOf(server), definer)) return failed(errors.noDefiner(quoteAccount(definer)));

  const connection = {
    ...createConnection(definer.user, schedule.zone),
    ...takeSnapshots(server.memory, { account: definer, host: definer.host, role: null }, row.db),
    database: row.db,
    sqlMode: row.sql_mode,
  };
  if (!(bitsOnDatabase(server.memory, connection, row.db) & BIT.EVENT))
    return failed(errors.databaseDenied(quoteAccount(definer), row.db));
  for (const statement of body.statements) {
    const { error } = yield* execute(server, thread, connection, statement);
    if (error) return failed(error);
  }
  return { outcome: 'ran', message: null };
}

type Body = { statements: Statement[] } | { obstacle: string };

export function readBody(body: string, sqlMode: string): Body {
  try {
    const mode = foreignSyntaxIn(body, sqlMode);
    if (mode) throw new ParseError('unsupported', `the SQL mode ${mode}`, 0);
    return { statements: parseEventBody(body, dialectOf(sqlMode)).map(runnableInBody) };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const { reason, detail } = error;
    return {
      obstacle:
        reason === 'unsupported'
          ? unsupported(detail).message
          : `Latchwork cannot read the body: it expected ${detail}`,
    };
  }
}

const PROCEDURAL = /^(block|if|case|loop|for|declare-.*)$/;

function runnableInBody(parsed: ParsedStatement): Statement {
  if ('phrase' in parsed && PROCEDURAL.test(parsed.kind))
    throw new ParseError('unsupported', `${parsed.phrase} inside a body`, parsed.offset);
  const statement = runnable(parsed);
  const unknown = unknownFunctionIn(statement);
  if (unknown) throw new ParseError('unsupported', `the function ${unknown}`, 0);
  return statement;
}

function unknownFunctionIn(statement: Statement): string | undefined {
  const pending: unknown[] = [statement];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null) continue;
    const called = 'kind' in part && part.kind === 'call' && 'name' in part && String(part.name).toUpperCase();
    if (called && !FUNCTIONS.has(called) && !AGGREGATORS.has(called)) return called;
    for (const inner of Object.values(part)) pending.push(inner);
  }
  return undefined;
}
