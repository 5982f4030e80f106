import {
  addInterval,
  type Interval,
  type IntervalUnit,
  intervalOf,
  isCompound,
  movesClock,
  parseInterval,
} from '../../time/interval';
import { FRACTION_DIGITS_MAX, formatDate, formatTime } from '../../time/wall-time';
import type { Context } from '../context';
import { errors } from '../errors';
import { unitsAt } from '../values/decimal';
import { asCalendarTime, asDecimal, asInteger, asText } from './convert';
import { type Evaluate, mapped, type Operand, scaleOf, textOperand } from './operand';

/** `time + INTERVAL amount unit`. A DATETIME gives a DATETIME; anything else gives text, a date alone if that will do. */
export function shift(context: Context, operator: '+' | '-', unit: IntervalUnit, [time, amount]: Operand[]): Operand {
  const start = asCalendarTime(context, time);
  const step = asInterval(context, unit, amount);
  const stepDigits = unit.endsWith('MICROSECOND')
    ? FRACTION_DIGITS_MAX
    : unit === 'SECOND'
      ? fractionDigitsOf(amount)
      : 0;

  const shifted: typeof start = (row) => {
    const from = start(row);
    const interval = from && step(row);
    if (!from || !interval) return null;
    const to = addInterval(from.time, interval, operator === '+' ? 1 : -1);
    if (!to) return context.diagnostics.warn(errors.timeOverflow());
    return { ...from, time: to, fractionDigits: Math.max(from.fractionDigits, stepDigits) };
  };

  if (time.type === 'datetime') {
    return {
      type: 'datetime',
      scale: Math.max(time.scale, stepDigits),
      evaluate: mapped(shifted, (result) => result.time),
    };
  }
  return textOperand(
    mapped(shifted, (result) =>
      result.hasClock || movesClock(unit) ? formatTime(result.time, result.fractionDigits) : formatDate(result.time),
    ),
  );
}

/** The digits that a number of seconds may have after its point. */
export function fractionDigitsOf(seconds: Operand): number {
  const inexact = seconds.type === 'string' || seconds.type === 'double';
  return inexact ? FRACTION_DIGITS_MAX : Math.min(scaleOf(seconds), FRACTION_DIGITS_MAX);
}

function asInterval(context: Context, unit: IntervalUnit, amount: Operand): Evaluate<Interval> {
  if (isCompound(unit)) return mapped(asText(amount), (text) => parseInterval(unit, text));
  if (unit !== 'SECOND') return mapped(asInteger(context, amount), (count) => intervalOf(unit, [Number(count)]));
  return mapped(asDecimal(context, amount), (seconds) =>
    intervalOf(
      'SECOND_MICROSECOND',
      [unitsAt(seconds, 0), unitsAt(seconds, FRACTION_DIGITS_MAX) % 1_000_000n].map(Number),
    ),
  );
}
