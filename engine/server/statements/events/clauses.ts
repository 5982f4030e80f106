// From the clauses of CREATE EVENT and ALTER EVENT to columns of `mysql.event`, with the server's errors.
import type { EventClauses, ScheduleClause } from '../../../sql/event-tree';
import type { Expression } from '../../../sql/expression-tree';
import type { TableName } from '../../../sql/statement-tree';
import type { IntervalUnit } from '../../../time/interval';
import { toInstant, toWallTime } from '../../../time/zone';
import { joinAccount, quoteAccount } from '../../accounts';
import type { QualifiedName } from '../../catalog/catalog';
import { errors } from '../../errors';
import { countOf, INTERVAL_COUNT_MAX, isTooFine } from '../../events/intervals';
import { isAvailable } from '../../events/state';
import type { EventRow } from '../../events/table';
import { compile } from '../../expressions/compile';
import { asCalendarTime, asText } from '../../expressions/convert';
import { NO_ROW, type Operand } from '../../expressions/operand';
import { asInterval } from '../../expressions/shift';
import { findAccount, grantsOf } from '../../grants/cache';
import { NO_TABLE, scopeOf } from '../../plan/source';
import type { Context } from '../../session/context';
import { isValidName, NAME_LENGTH_MAX, resolveDatabase } from '../../session/names';

export type Timing = Pick<
  EventRow,
  'time_zone' | 'execute_at' | 'interval_value' | 'interval_field' | 'starts' | 'ends'
>;

/** Every statement about one event begins with this. */
export function qualifyEvent(context: Context, { database: named, name }: TableName): QualifiedName {
  if (name.length > NAME_LENGTH_MAX) throw errors.nameTooLong(name);
  if (!isValidName(name)) throw errors.badRoutineName(name);
  const database = resolveDatabase(context, named);
  if (!isAvailable(context.server)) throw errors.schedulerUnavailable();
  context.usedTables = true;
  return { database, name };
}

export function definerOf(
  { thread, connection, diagnostics }: Context,
  { definer = connection.account }: EventClauses,
): string {
  if (!findAccount(grantsOf(thread), definer)) diagnostics.note(errors.noDefiner(quoteAccount(definer)));
  return joinAccount(definer);
}

/** A body keeps the SQL mode that it was written under. */
export function bodyColumns({ connection }: Context, body: string): Pick<EventRow, 'body' | 'body_utf8' | 'sql_mode'> {
  if (/^CREATE\s+(OR\s+REPLACE\s+)?EVENT\b/i.test(body)) throw errors.eventRecursion();
  if (/^USE\b/i.test(body)) throw errors.notInBody('USE');
  return { body, body_utf8: body, sql_mode: connection.sqlMode };
}

const operandOf = (context: Context, expression: Expression): Operand =>
  compile(scopeOf(context, NO_TABLE, 'SELECT'), expression);

function refuse(clause: string, operand: Operand): never {
  throw errors.wrongValue(clause, asText(operand)(NO_ROW) ?? 'NULL');
}

/** The expression gives a wall time, and only that is turned into an instant. */
function instantOf(context: Context, operand: Operand): number | null {
  const parsed = asCalendarTime(context, operand)(NO_ROW);
  return (parsed && toInstant(context.connection.zone, parsed.time)) || null;
}

function requireInstant(context: Context, clause: string, expression: Expression): number {
  const operand = operandOf(context, expression);
  return instantOf(context, operand) ?? refuse(clause, operand);
}

function requireCount(context: Context, unit: IntervalUnit, amount: Expression): number {
  if (isTooFine(unit)) throw errors.notYet('MICROSECOND');
  const operand = operandOf(context, amount);
  const count = countOf(unit, asInterval(context, unit, operand)(NO_ROW) ?? refuse('INTERVAL', operand));
  if (count < 1 || count > INTERVAL_COUNT_MAX) throw errors.badEventInterval();
  return count;
}

export function timingOf(context: Context, clause: ScheduleClause): Timing {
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
  const ends = clause.ends ? instantOf(context, operandOf(context, clause.ends)) : null;
  if (clause.ends && (ends ?? 0) <= (starts ?? 0)) throw errors.badEventEnd();
  return { ...none, interval_value: count, interval_field: clause.unit, starts, ends };
}

export function isPast({ now }: Context, { execute_at, ends }: Timing): boolean {
  return (execute_at ?? ends ?? Infinity) < Math.floor(now);
}
