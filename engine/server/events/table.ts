// `mysql.event`, the lasting record of each event. Its times are in UTC, and the next run is never stored. An interval
// is stored as one count of its unit's smallest field: WEEK in days, QUARTER in months. MariaDB: `Event_db_repository`.
import type { EventStatus } from '../../sql/event-tree';
import type { Task } from '../../threads/thread';
import { INTERVAL_UNITS, type Interval, type IntervalUnit, intervalOf } from '../../time/interval';
import type { Recurrence, Schedule } from '../../time/schedule';
import { findZone, INSTANT_MAX, type Zone } from '../../time/zone';
import { DEFAULT_COLLATION } from '../../types/collations';
import type { CatalogUser } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import {
  defineSystemTable,
  deleteSystemRows,
  readSystemRows,
  saveSystemRow,
  type ValuesOf,
} from '../catalog/mysql-tables';
import { integer, oneOf, orNull, seconds, text, withDefault } from '../catalog/system-columns';
import { errors } from '../errors';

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

/** The same for all spellings of one event. The names of events ignore case and accents; those of their databases do not. */
export function eventKey({ database, name }: QualifiedName): string {
  const weights = Array.from(name, (character) => DEFAULT_COLLATION.weigh(character.codePointAt(0) ?? 0));
  return `${database}\0${String.fromCodePoint(...weights).replace(/ +$/, '')}`;
}

export const isSameEvent = (a: QualifiedName, b: QualifiedName): boolean => eventKey(a) === eventKey(b);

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

export const INTERVAL_COUNT_MAX = 1_000_000_000;

/** Longer steps are cut to these, which also lead past the last instant from anywhere. */
const STEP_MAX = { seconds: INSTANT_MAX, months: 1200 };

const COUNTED_IN: Partial<Record<IntervalUnit, IntervalUnit>> = { WEEK: 'DAY', QUARTER: 'MONTH' };

/** How a compound value is spelt: each field but the first, with what stands before it and how many make the next. */
const MINUTES_OR_SECONDS = { before: ':', size: 60 };
const HOURS = { before: ' ', size: 24 };
const LOWER_FIELDS: Partial<Record<IntervalUnit, { before: string; size: number }[]>> = {
  YEAR_MONTH: [{ before: '-', size: 12 }],
  DAY_HOUR: [HOURS],
  DAY_MINUTE: [HOURS, MINUTES_OR_SECONDS],
  DAY_SECOND: [HOURS, MINUTES_OR_SECONDS, MINUTES_OR_SECONDS],
  HOUR_MINUTE: [MINUTES_OR_SECONDS],
  HOUR_SECOND: [MINUTES_OR_SECONDS, MINUTES_OR_SECONDS],
  MINUTE_SECOND: [MINUTES_OR_SECONDS],
};

export const isTooFine = (unit: IntervalUnit): boolean => unit.endsWith('MICROSECOND');

const lengthOf = ({ months, seconds }: Interval): number => months + seconds;
const counted = (unit: IntervalUnit, count: number): Interval => intervalOf(COUNTED_IN[unit] ?? unit, [count]);

export function countOf(unit: IntervalUnit, interval: Interval): number {
  return lengthOf(interval) / lengthOf(counted(unit, 1));
}

function stepOf(unit: IntervalUnit, count: number): Recurrence['step'] {
  const interval = counted(unit, count);
  const kind = interval.months > 0 ? 'months' : 'seconds';
  return { unit: kind, count: Math.min(lengthOf(interval), STEP_MAX[kind]) };
}

/**
 * Normalised and unpadded, and in quotes if the unit is compound. MariaDB: `Events::reconstruct_interval_expression`.
 */
export function spellInterval(unit: IntervalUnit, count: number): string {
  const fields = LOWER_FIELDS[unit];
  if (!fields) return String(Math.floor(count / countOf(unit, intervalOf(unit, [1]))));
  let [rest, lower] = [count, ''];
  for (const { before, size } of fields.toReversed())
    [rest, lower] = [Math.floor(rest / size), before + (rest % size) + lower];
  return `'${rest}${lower}'`;
}
