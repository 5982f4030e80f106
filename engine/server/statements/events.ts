// CREATE, ALTER and DROP EVENT, and how their clauses become columns of `mysql.event`. Under the metadata mutex the row
// changes first, so a failure leaves the queue alone.

import type { AlterEvent, CreateEvent, EventClauses, EventStatus, ScheduleClause } from '../../sql/event-tree';
import type { Expression, TableName } from '../../sql/expression-tree';
import type { StatementOf } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { IntervalUnit } from '../../time/interval';
import { toInstant, toWallTime } from '../../time/zone';
import { DEFAULT_COLLATION } from '../../types/collations';
import { joinAccount, quoteAccount } from '../accounts';
import type { Answer } from '../answer';
import { isValidName, NAME_LENGTH_MAX, readDatabases, requireDatabase } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { errors } from '../errors';
import { loadRow, removeEvent } from '../events/lifecycle';
import { removeEventRuns, requireRoomInQueue } from '../events/queue';
import { holding, isAvailable, schedulerState } from '../events/state';
import {
  countOf,
  type EventRow,
  findEventRow,
  INTERVAL_COUNT_MAX,
  isSameEvent,
  isTooFine,
  nameOf,
  saveEventRow,
} from '../events/table';
import { standalone } from '../expressions/compile';
import { asCalendarTime, asText } from '../expressions/convert';
import type { Standalone } from '../expressions/operand';
import { asInterval } from '../expressions/shift';
import { findAccount, grantsOf } from '../grants/cache';
import type { Context } from '../session/context';
import { resolveDatabase } from '../session/names';

const SERVER_ID = 1;

/** An event whose time has passed can be kept, but not enabled. */
function statusWhenPast({ diagnostics }: Context, asked: EventStatus = 'ENABLED'): EventStatus {
  if (asked !== 'ENABLED') return asked;
  diagnostics.note(errors.eventDisabled());
  return 'DISABLED';
}

/** MariaDB: `Events::create_event`. */
export function* createEvent(context: Context, statement: CreateEvent): Task<Answer> {
  const { server, thread, diagnostics } = context;
  const { preserve, status = 'ENABLED', comment = '' } = statement;
  const body = bodyColumns(context, statement.body);
  const { database, name } = qualifyEvent(context, statement.event);
  const definer = definerOf(context, statement);
  const timing = timingOf(context, statement.schedule);
  yield* requireDatabase(context, database);
  if (isPast(context, timing) && !preserve) {
    diagnostics.note(errors.eventVanished());
    return { affectedRows: 0 };
  }

  const row: EventRow = {
    db: database,
    name,
    definer,
    ...body,
    ...timing,
    created: Math.floor(context.now),
    modified: Math.floor(context.now),
    last_executed: null,
    status: isPast(context, timing) ? statusWhenPast(context, status) : status,
    on_completion: preserve ? 'PRESERVE' : 'DROP',
    comment,
    originator: SERVER_ID,
    character_set_client: DEFAULT_COLLATION.charset.name,
    collation_connection: DEFAULT_COLLATION.name,
    db_collation: (yield* readDatabases(context)).get(database)?.collation ?? DEFAULT_COLLATION.name,
  };
  yield* holding(thread, 'metadata', 'createEvent', add(context, statement, row));
  if (schedulerState(server) === 'OFF') diagnostics.warn(errors.schedulerOff());
  return { affectedRows: 0 };
}

function* add(context: Context, { orReplace, ifNotExists }: CreateEvent, row: EventRow): Task {
  const { server, thread, diagnostics, now } = context;
  const exists = yield* findEventRow(context, nameOf(row));
  if (exists && !orReplace) return diagnostics.failUnless(ifNotExists, errors.eventExists(row.name));
  if (row.status === 'ENABLED' && exists?.status !== 'ENABLED') requireRoomInQueue(server.memory);
  yield* saveEventRow(context, row);
  yield* holding(thread, 'queue', 'createEvent', () => {
    if (exists) removeEventRuns(server.memory, nameOf(row));
    loadRow(server, row, now);
  });
}

/** MariaDB: `Events::update_event`. */
export function* alterEvent(context: Context, statement: AlterEvent): Task<Answer> {
  const { schedule, renameTo, preserve, status, comment, body } = statement;
  const changes: Partial<EventRow> = body === undefined ? {} : bodyColumns(context, body);
  const event = qualifyEvent(context, statement.event);
  const { database: db, name } = renameTo ? qualifyEvent(context, renameTo) : event;
  Object.assign(changes, { db, name, definer: definerOf(context, statement), modified: Math.floor(context.now) });
  if (preserve !== undefined) changes.on_completion = preserve ? 'PRESERVE' : 'DROP';
  if (status !== undefined) changes.status = status;
  if (comment !== undefined) changes.comment = comment;
  const timing = schedule && timingOf(context, schedule);
  if (timing && isPast(context, timing) && preserve === false) throw errors.eventNotAltered();
  if (renameTo && isSameEvent(event, { database: db, name })) throw errors.sameEventName();
  yield* holding(
    context.thread,
    'metadata',
    'alterEvent',
    change(context, event, { database: db, name }, changes, timing),
  );
  return { affectedRows: 0 };
}

function* change(
  context: Context,
  event: QualifiedName,
  newName: QualifiedName,
  changes: Partial<EventRow>,
  timing?: Timing,
): Task {
  const { server, thread, now } = context;
  yield* requireDatabase(context, event.database);
  yield* requireDatabase(context, newName.database);
  if (!isSameEvent(event, newName) && (yield* findEventRow(context, newName))) throw errors.eventExists(newName.name);
  const old = yield* findEventRow(context, event);
  if (!old) throw errors.unknownEvent(event.name);

  const row = { ...old, ...changes, ...timing };
  // A recurring schedule without ENDS keeps the old one, even if that lies before the new STARTS.
  if (timing?.interval_field) row.ends ??= old.ends;
  if (timing && isPast(context, timing)) {
    if (row.on_completion === 'DROP') throw errors.eventNotAltered();
    row.status = statusWhenPast(context, changes.status);
  }
  if (row.status === 'ENABLED' && old.status !== 'ENABLED') requireRoomInQueue(server.memory);
  yield* saveEventRow(context, row, event);
  yield* holding(thread, 'queue', 'alterEvent', () => {
    removeEventRuns(server.memory, event);
    loadRow(server, row, now, 'alter');
  });
}

/** MariaDB: `Events::drop_event`. */
export function* dropEvent(context: Context, { event, ifExists }: StatementOf<'drop-event'>): Task<Answer> {
  const removal = removeEvent(context, qualifyEvent(context, event));
  if (!(yield* holding(context.thread, 'metadata', 'dropEvent', removal))) {
    if (!ifExists) throw errors.unknownEvent(event.name);
    context.diagnostics.note(errors.noEventToDrop(event.name));
  }
  return { affectedRows: 0 };
}

type Timing = Pick<EventRow, 'time_zone' | 'execute_at' | 'interval_value' | 'interval_field' | 'starts' | 'ends'>;

/** Every statement about one event begins with this. */
export function qualifyEvent(context: Context, { database: named, name }: TableName): QualifiedName {
  if (name.length > NAME_LENGTH_MAX) throw errors.nameTooLong(name);
  if (!isValidName(name)) throw errors.badRoutineName(name);
  const database = resolveDatabase(context, named);
  if (!isAvailable(context.server)) throw errors.schedulerUnavailable();
  context.usedTables = true;
  return { database, name };
}

function definerOf(
  { thread, connection, diagnostics }: Context,
  { definer = connection.account }: EventClauses,
): string {
  if (!findAccount(grantsOf(thread), definer)) diagnostics.note(errors.noDefiner(quoteAccount(definer)));
  return joinAccount(definer);
}

/** A body keeps the SQL mode that it was written under. */
function bodyColumns({ connection }: Context, body: string): Pick<EventRow, 'body' | 'body_utf8' | 'sql_mode'> {
  if (/^CREATE\s+(OR\s+REPLACE\s+)?EVENT\b/i.test(body)) throw errors.eventRecursion();
  if (/^USE\b/i.test(body)) throw errors.notInBody('USE');
  return { body, body_utf8: body, sql_mode: connection.sqlMode };
}

function refuse(clause: string, given: Standalone): never {
  throw errors.wrongValue(clause, given.read(asText) ?? 'NULL');
}

/** The expression gives a wall time, and only that is turned into an instant. */
function instantOf(context: Context, given: Standalone): number | null {
  const parsed = given.read(asCalendarTime);
  return (parsed && toInstant(context.connection.zone, parsed.time)) || null;
}

function requireInstant(context: Context, clause: string, expression: Expression): number {
  const given = standalone(context, expression, 'SELECT');
  return instantOf(context, given) ?? refuse(clause, given);
}

function requireCount(context: Context, unit: IntervalUnit, amount: Expression): number {
  if (isTooFine(unit)) throw errors.notYet('MICROSECOND');
  const given = standalone(context, amount, 'SELECT');
  const count = countOf(unit, given.read((operand) => asInterval(unit, operand)) ?? refuse('INTERVAL', given));
  if (count < 1 || count > INTERVAL_COUNT_MAX) throw errors.badEventInterval();
  return count;
}

function timingOf(context: Context, clause: ScheduleClause): Timing {
  const { zone } = context.connection;
  const none = {
    time_zone: zone.name,
    execute_at: null,
    interval_value: null,
    interval_field: null,
    starts: null,
    ends: null,
  };
  if (clause.kind === 'at') return { ...none, execute_at: requireInstant(context, 'AT', clause.at) };

  const count = requireCount(context, clause.unit, clause.amount);
  // Even "now" goes by way of the wall clock, so in the second pass of a fold it lands in the first.
  const starts = clause.starts
    ? requireInstant(context, 'STARTS', clause.starts)
    : toInstant(zone, toWallTime(zone, Math.floor(context.now)));
  const ends = clause.ends ? instantOf(context, standalone(context, clause.ends, 'SELECT')) : null;
  if (clause.ends && (ends ?? 0) <= (starts ?? 0)) throw errors.badEventEnd();
  return { ...none, interval_value: count, interval_field: clause.unit, starts, ends };
}

function isPast({ now }: Context, { execute_at, ends }: Timing): boolean {
  return (execute_at ?? ends ?? Infinity) < Math.floor(now);
}
