// `information_schema.EVENTS` and SHOW EVENTS. They show an event's times on the wall clock of its own zone.
import type { Task } from '../../threads/thread';
import type { Zone } from '../../time/zone';
import { integer, orNull, type SystemColumns, seconds, text } from '../catalog/system-columns';
import { errors } from '../errors';
import { isAvailable, readingEvents } from '../events/state';
import { type EventRow, readEventRows, requireSchedule, spellInterval } from '../events/table';
import { BIT } from '../grants/bits';
import { bitsOnDatabase } from '../grants/rights';
import type { Context } from '../session/context';
import { type ComputedTable, defineComputedTable } from './computed';

const wallTime = orNull(seconds('datetime'));

const COLUMNS = {
  EVENT_CATALOG: text(),
  EVENT_SCHEMA: text(),
  EVENT_NAME: text(),
  DEFINER: text(),
  TIME_ZONE: text(),
  EVENT_BODY: text(),
  EVENT_DEFINITION: text(),
  EVENT_TYPE: text(),
  EXECUTE_AT: wallTime,
  INTERVAL_VALUE: orNull(text()),
  INTERVAL_FIELD: orNull(text()),
  SQL_MODE: text(),
  STARTS: wallTime,
  ENDS: wallTime,
  STATUS: text(),
  ON_COMPLETION: text(),
  CREATED: seconds('timestamp'),
  LAST_ALTERED: seconds('timestamp'),
  LAST_EXECUTED: wallTime,
  EVENT_COMMENT: text(),
  ORIGINATOR: integer(),
  CHARACTER_SET_CLIENT: orNull(text()),
  COLLATION_CONNECTION: orNull(text()),
  DATABASE_COLLATION: orNull(text()),
};

type Information = typeof COLUMNS extends SystemColumns<infer Values> ? Values : never;

/** The column behind each heading of SHOW EVENTS. */
const SHOWN: Record<string, keyof Information> = {
  Db: 'EVENT_SCHEMA',
  Name: 'EVENT_NAME',
  Definer: 'DEFINER',
  'Time zone': 'TIME_ZONE',
  Type: 'EVENT_TYPE',
  'Execute at': 'EXECUTE_AT',
  'Interval value': 'INTERVAL_VALUE',
  'Interval field': 'INTERVAL_FIELD',
  Starts: 'STARTS',
  Ends: 'ENDS',
  Status: 'STATUS',
  Originator: 'ORIGINATOR',
  character_set_client: 'CHARACTER_SET_CLIENT',
  collation_connection: 'COLLATION_CONNECTION',
  'Database Collation': 'DATABASE_COLLATION',
};

function informationOf(row: EventRow, systemZone: Zone): Information {
  const schedule = requireSchedule(row, systemZone);
  const wall = (instant: number | null): number | null => instant && instant + schedule.zone.offsetAt(instant);
  const every = schedule.kind === 'every' ? schedule : null;
  const unit = every && row.interval_field;
  return {
    EVENT_CATALOG: 'def',
    EVENT_SCHEMA: row.db,
    EVENT_NAME: row.name,
    DEFINER: row.definer,
    TIME_ZONE: schedule.zone.name,
    EVENT_BODY: 'SQL',
    EVENT_DEFINITION: row.body_utf8 ?? '',
    EVENT_TYPE: every ? 'RECURRING' : 'ONE TIME',
    EXECUTE_AT: every ? null : wall(row.execute_at),
    INTERVAL_VALUE: unit && spellInterval(unit, row.interval_value ?? 0),
    INTERVAL_FIELD: unit,
    SQL_MODE: row.sql_mode,
    STARTS: every && wall(every.starts),
    ENDS: every && wall(every.ends),
    STATUS: row.status,
    ON_COMPLETION: row.on_completion === 'PRESERVE' ? 'PRESERVE' : 'NOT PRESERVE',
    CREATED: row.created,
    LAST_ALTERED: row.modified,
    LAST_EXECUTED: wall(row.last_executed),
    EVENT_COMMENT: row.comment,
    ORIGINATOR: row.originator,
    CHARACTER_SET_CLIENT: row.character_set_client,
    COLLATION_CONNECTION: row.collation_connection,
    DATABASE_COLLATION: row.db_collation,
  };
}

function* inform(context: Context, database?: string): Task<Information[]> {
  if (!isAvailable(context.server)) throw errors.schedulerUnavailable();
  const mayList = ({ db }: EventRow): boolean =>
    Boolean(bitsOnDatabase(context.thread.memory, context.connection, db) & BIT.EVENT);
  return (yield* readingEvents(context.thread, readEventRows(context, database)))
    .filter(mayList)
    .map((row) => informationOf(row, context.server.systemZone));
}

export const EVENTS_VIEW = defineComputedTable<Information>('EVENTS', COLUMNS, inform);

/** What SHOW EVENTS selects from. */
export function shownEvents(database: string): ComputedTable {
  const names = Object.keys(COLUMNS);
  const positions = Object.values(SHOWN).map((name) => names.indexOf(name));
  const whole = defineComputedTable<Information>('EVENTS', COLUMNS, (context) => inform(context, database));
  return {
    name: whole.name,
    columns: Object.keys(SHOWN).map((name, i) => ({ ...whole.columns[positions[i]], name })),
    *rows(context) {
      return (yield* whole.rows(context)).map((row) => positions.map((position) => row[position]));
    },
  };
}
