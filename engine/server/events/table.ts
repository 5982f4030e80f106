// `mysql.event`, the lasting record of each event. Its times are in UTC, and the next run is never stored.
import type { EventStatus } from '../../sql/event-tree';
import type { Task } from '../../threads/thread';
import { INTERVAL_UNITS } from '../../time/interval';
import type { Schedule } from '../../time/schedule';
import { findZone, INSTANT_MAX, type Zone } from '../../time/zone';
import { DEFAULT_COLLATION } from '../../types/collations';
import type { CatalogUser, QualifiedName } from '../catalog/catalog';
import {
  defineSystemTable,
  deleteSystemRows,
  readSystemRows,
  saveSystemRow,
  type ValuesOf,
} from '../catalog/mysql-tables';
import { integer, oneOf, orNull, seconds, text, withDefault } from '../catalog/system-columns';
import { errors } from '../errors';
import { isTooFine, stepOf } from './intervals';

const instant = orNull(seconds('datetime'));

export const EVENT_TABLE = defineSystemTable('event', 2, {
  db: text(64, 'bin'),
  name: text(64),
  body: text(undefined, 'bin'),
  definer: text(384, 'bin'),
  execute_at: instant,
  interval_value: orNull(integer()),
  interval_field: orNull(oneOf(INTERVAL_UNITS)),
  created: withDefault(seconds('timestamp'), { kind: 'now' }),
  modified: withDefault(seconds('timestamp'), { kind: 'now' }),
  last_executed: instant,
  starts: instant,
  ends: instant,
  status: oneOf<EventStatus>(['ENABLED', 'DISABLED', 'SLAVESIDE_DISABLED']),
  on_completion: oneOf(['DROP', 'PRESERVE']),
  sql_mode: text(),
  comment: text(64, 'bin'),
  originator: integer(),
  time_zone: withDefault(text(64), 'SYSTEM'),
  character_set_client: orNull(text(32, 'bin')),
  collation_connection: orNull(text(64, 'bin')),
  db_collation: orNull(text(64, 'bin')),
  body_utf8: orNull(text(undefined, 'bin')),
});

export type EventRow = ValuesOf<typeof EVENT_TABLE>;

const keyOf = ({ database, name }: QualifiedName): string[] => [database, name];

export const nameOf = ({ db, name }: EventRow): QualifiedName => ({ database: db, name });

/** The names of events ignore case and accents; those of their databases do not. */
export function isSameEvent(a: QualifiedName, b: QualifiedName): boolean {
  return a.database === b.database && DEFAULT_COLLATION.compare(a.name, b.name) === 0;
}

export function readEventRows(user: CatalogUser, database?: string): Task<EventRow[]> {
  return readSystemRows(user, EVENT_TABLE, database === undefined ? [] : [database]);
}

export function* findEventRow(user: CatalogUser, event: QualifiedName): Task<EventRow | undefined> {
  return (yield* readSystemRows(user, EVENT_TABLE, keyOf(event)))[0];
}

export function saveEventRow(user: CatalogUser, row: EventRow, formerName = nameOf(row)): Task {
  return saveSystemRow(user, EVENT_TABLE, keyOf(formerName), row);
}

export function* deleteEventRow(user: CatalogUser, event: QualifiedName): Task<boolean> {
  return (yield* deleteSystemRows(user, EVENT_TABLE, keyOf(event))) > 0;
}

/** Null for a row that was edited into nonsense. */
export function scheduleOf(row: EventRow, systemZone: Zone): Schedule | null {
  const { execute_at: at, interval_value: count, interval_field: unit, starts, ends } = row;
  const zone = findZone(row.time_zone, systemZone);
  const times = [at, starts, ends, row.last_executed];
  if (!zone || times.some((time) => time !== null && (time <= 0 || time > INSTANT_MAX))) return null;
  if (!count) return at === null ? null : { kind: 'at', zone, at };
  if (count < 0 || unit === null || isTooFine(unit) || starts === null) return null;
  return { kind: 'every', zone, step: stepOf(unit, count), starts, ends };
}

export function requireSchedule(row: EventRow, systemZone: Zone): Schedule {
  const schedule = scheduleOf(row, systemZone);
  if (!schedule) throw errors.cannotLoad('event');
  return schedule;
}
