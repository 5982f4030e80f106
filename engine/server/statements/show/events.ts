// SHOW EVENTS and SHOW CREATE EVENT.

import type { EventStatus } from '../../../sql/event-tree';
import type { Expression } from '../../../sql/expression-tree';
import { quoteName, quoteString } from '../../../sql/quoting';
import type { SelectItem } from '../../../sql/row-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import type { Schedule } from '../../../time/schedule';
import { formatTime } from '../../../time/wall-time';
import { toWallTime } from '../../../time/zone';
import { splitAccount } from '../../accounts';
import type { Answer } from '../../answer';
import { errors } from '../../errors';
import { readingEvents } from '../../events/state';
import { type EventRow, findEventRow, requireSchedule, spellInterval } from '../../events/table';
import { answerQuery } from '../../execute/query';
import { beginExecution, Planner } from '../../expressions/operand';
import { planQueryOver } from '../../plan/query';
import { computedSource } from '../../plan/source';
import { shownEvents } from '../../schemas/events';
import type { Context } from '../../session/context';
import { resolveDatabase } from '../../session/names';
import { qualifyEvent } from '../events';

const STATUS_CLAUSES: Record<EventStatus, string> = {
  ENABLED: 'ENABLE',
  DISABLED: 'DISABLE',
  SLAVESIDE_DISABLED: 'DISABLE ON SLAVE',
};

function nameLike(pattern: string): Expression {
  const name: Expression = { kind: 'column', path: { name: 'Name' } };
  return { kind: 'like', escape: '\\', operands: [name, { kind: 'string', value: pattern }] };
}

export function* showEvents(
  context: Context,
  { database: named, like, where }: StatementOf<'show-events'>,
): Task<Answer> {
  const database = resolveDatabase(context, named);
  const planner = new Planner(context);
  const source = computedSource(planner, shownEvents(database));
  const items: SelectItem[] = [{ kind: 'all' }];
  const chosen = like === undefined ? where : nameLike(like);
  const query = planQueryOver(planner, source, { kind: 'select', distinct: false, items, where: chosen, orderBy: [] });
  return yield* answerQuery(query, beginExecution(planner, context));
}

function spellSchedule({ interval_field: unit, interval_value: count }: EventRow, schedule: Schedule): string {
  const wall = (instant: number): string => quoteString(formatTime(toWallTime(schedule.zone, instant)));
  if (schedule.kind === 'at') return `AT ${wall(schedule.at)}`;
  const ends = schedule.ends === null ? '' : ` ENDS ${wall(schedule.ends)}`;
  return `EVERY ${unit && count && spellInterval(unit, count)} ${unit} STARTS ${wall(schedule.starts)}${ends}`;
}

/** MariaDB: `Events::show_create_event`. */
export function* showCreateEvent(context: Context, { event }: StatementOf<'show-create-event'>): Task<Answer> {
  const row = yield* readingEvents(context.thread, findEventRow(context, qualifyEvent(context, event)));
  if (!row) throw errors.unknownEvent(event.name);
  const schedule = requireSchedule(row, context.server.systemZone);
  const { user, host } = splitAccount(row.definer);
  const statement = [
    `CREATE DEFINER=${quoteName(user)}@${quoteName(host)} EVENT ${quoteName(row.name)}`,
    `ON SCHEDULE ${spellSchedule(row, schedule)}`,
    `ON COMPLETION ${row.on_completion === 'PRESERVE' ? 'PRESERVE' : 'NOT PRESERVE'} ${STATUS_CLAUSES[row.status]}`,
    ...(row.comment ? [`COMMENT ${quoteString(row.comment)}`] : []),
    `DO ${row.body}`,
  ].join(' ');
  const shown = {
    Event: row.name,
    sql_mode: row.sql_mode,
    time_zone: schedule.zone.name,
    'Create Event': statement,
    character_set_client: row.character_set_client,
    collation_connection: row.collation_connection,
    'Database Collation': row.db_collation,
  };
  return { columns: Object.keys(shown), rows: [Object.values(shown)] };
}
