// CREATE, ALTER and DROP EVENT. Under the metadata mutex the row changes first, so a failure leaves the queue alone.
import type { AlterEvent, CreateEvent, EventStatus } from '../../../sql/event-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { DEFAULT_COLLATION } from '../../../types/collations';
import type { Answer } from '../../answer';
import { type QualifiedName, readDatabases } from '../../catalog/catalog';
import { errors } from '../../errors';
import { removeEvent } from '../../events/drop';
import { loadRow } from '../../events/load';
import { removeFromQueue, requireRoomInQueue } from '../../events/queue';
import { holding, schedulerState } from '../../events/state';
import { type EventRow, findEventRow, isSameEvent, nameOf, saveEventRow } from '../../events/table';
import type { Context } from '../../session/context';
import { requireDatabase } from '../../session/names';
import { bodyColumns, definerOf, isPast, qualifyEvent, type Timing, timingOf } from './clauses';

const SERVER_ID = 1;

/** An event whose time has passed can be kept, but not enabled. */
function statusWhenPast({ diagnostics }: Context, asked: EventStatus = 'ENABLED'): EventStatus {
  if (asked !== 'ENABLED') return asked;
  diagnostics.note(errors.eventDisabled());
  return 'DISABLED';
}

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
    if (exists) removeFromQueue(server.memory, (run) => isSameEvent(run, nameOf(row)));
    loadRow(server, row, now);
  });
}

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
    removeFromQueue(server.memory, (run) => isSameEvent(run, event));
    loadRow(server, row, now, 'alter');
  });
}

export function* dropEvent(context: Context, { event, ifExists }: StatementOf<'drop-event'>): Task<Answer> {
  const removal = removeEvent(context, qualifyEvent(context, event));
  if (!(yield* holding(context.thread, 'metadata', 'dropEvent', removal))) {
    if (!ifExists) throw errors.unknownEvent(event.name);
    context.diagnostics.note(errors.noEventToDrop(event.name));
  }
  return { affectedRows: 0 };
}
