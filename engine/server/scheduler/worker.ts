// A worker runs one body, on a connection of its own: as the definer, in the event's database and in its zone.
import type { Task, Thread } from '../../threads/thread';
import { quoteAccount, splitAccount } from '../accounts';
import type { QualifiedName } from '../catalog/catalog';
import { execute } from '../dispatch';
import { errors } from '../errors';
import { removeEvent } from '../events/drop';
import { holding, readingEvents, readWord, writeWord } from '../events/state';
import { type EventRow, findEventRow, scheduleOf } from '../events/table';
import { BIT } from '../grants/bits';
import { findAccount, grantsOf } from '../grants/cache';
import { takeSnapshots } from '../grants/rights';
import { bitsOnDatabase } from '../grants/visibility';
import { createConnection } from '../session/connection';
import { log } from '../session/error-log';
import type { Server } from '../session/server';
import { readBody } from './body';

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

/** The first statement that fails ends the body. Those before it stand. */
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
