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
import { unitsAt } from '../../types/decimal';
import { errors } from '../errors';
import type { Context } from '../session/context';
import { asCalendarTime, asDecimal, asInteger, asText, asTimeReading } from './convert';
import { type Evaluate, mapped, NO_ROW, type Operand, scaleOf, textOperand } from './operand';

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
      isDate: time.isDate && !movesClock(unit),
      evaluate: mapped(shifted, (result) => result.time),
    };
  }
  const text = mapped(shifted, (result) =>
    result.hasClock || movesClock(unit) ? formatTime(result.time, result.fractionDigits) : formatDate(result.time),
  );
  const numeric: Operand = { type: 'double', evaluate: mapped(text, (value) => Number(value.replace(/[-: ]/g, ''))) };
  return { ...textOperand(text), numeric, fractionDigits: Math.max(timeScaleOf(context, time), stepDigits) };
}

/** The digits that a number of seconds may have after its point. */
export function fractionDigitsOf(seconds: Operand): number {
  const inexact = seconds.type === 'string' || seconds.type === 'double';
  return inexact ? FRACTION_DIGITS_MAX : Math.min(scaleOf(seconds), FRACTION_DIGITS_MAX);
}

/** A constant text shows as many digits of a second as it has; other text may have six. */
export function timeScaleOf({ diagnostics }: Context, time: Operand): number {
  if (time.type !== 'string') return fractionDigitsOf(time);
  if (!time.constant) return time.fractionDigits ?? FRACTION_DIGITS_MAX;
  return diagnostics.silently(() => asTimeReading(time)(NO_ROW))?.parsed?.fractionDigits ?? 0;
}

export function asInterval(context: Context, unit: IntervalUnit, amount: Operand): Evaluate<Interval> {
  if (isCompound(unit)) return mapped(asText(amount), (text) => parseInterval(unit, text));
  if (unit !== 'SECOND') return mapped(asInteger(context, amount), (count) => intervalOf(unit, [Number(count)]));
  return mapped(asDecimal(context, amount), (seconds) =>
    intervalOf(
      'SECOND_MICROSECOND',
      [unitsAt(seconds, 0), unitsAt(seconds, FRACTION_DIGITS_MAX) % 1_000_000n].map(Number),
    ),
  );
}
